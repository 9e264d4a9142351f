import numpy as np
import pytest

from slscc_core import Case, InputError
from slscc_core.model.carry_over import carried_over
from slscc_core.model.evaluate import evaluate, replay
from slscc_core.model.reorder_rule import ReorderRule

CASE = Case([10], [[10, 10], [20, 20]], unit_cost=1, setup_cost=5, holding_cost=1, service_level=0.5)
NEVER = np.nan


@pytest.mark.parametrize("other", [{"service_level": 1}, {"shortage_cost": 2}])
def test_two_targets_are_refused(other):
    with pytest.raises(InputError, match="a case has one"):
        Case([1], fill_rate=0.9, **other)
    with pytest.raises(InputError, match="a case has one"):
        CASE.replace(fill_rate=0.9, **other)


def test_a_new_target_replaces_the_old_one():
    filled = CASE.replace(fill_rate=0.9)
    priced = filled.replace(shortage_cost=[1, 2, 3], policy="reorder")
    assert filled.replace(setup_cost=6).promise == 0.9
    assert (priced.target, priced.fill_rate, priced.promise) == ("shortage_cost", None, None)
    assert priced.replace(service_level=0.5, policy="fixed") == CASE
    for case in (filled, priced):
        assert "service_level" not in case.to_dict()
        assert Case.from_dict(case.to_dict()) == case


def test_target_and_policy_carry_over_to_another_item():
    kept = carried_over(CASE.replace(shortage_cost=[1, 2, 6], policy="reorder"), "Other", 5)
    assert (kept["shortage_cost"], kept["policy"], "service_level" in kept) == (3, "reorder", False)


def test_shortage_is_paid_while_it_stands_and_missed_once():
    plan = evaluate(CASE.replace(shortage_cost=[1, 2, 3]), np.array([35.0, 0, 0]))
    # Stock is 25, 15, 5 or 25, 5, -15.
    assert (plan.holding_cost, plan.shortage_cost, plan.cost) == (37.5, 22.5, 100)
    assert plan.fill_rate == 1 - 7.5 / 40


def test_what_was_owed_is_no_part_of_the_fill_rate():
    assert evaluate(Case([10, 10], initial_stock=-30), np.array([20.0, 30])).fill_rate == 0.5


def test_a_rule_counts_open_orders_and_obeys_the_plant():
    case = Case(
        [], [[4, 4, 4, 4], [9, 9, 9, 9]], policy="reorder", initial_stock=-2, receipts=[0, 0, 7, 0],
        lead_time=1, capacity=[99, 99, 99, 10], min_lot=5, lot_multiple=4, setup_cost=10,
    )  # fmt: skip
    rule = ReorderRule(np.array([5, 8, 12, NEVER]), np.array([6, 17, 30, NEVER]))
    # The positions are 5, 9, 5 and 5, 4, 11.
    assert replay(case, rule, case.cumulative_demand).production.tolist() == [[0, 8, 0, 8], [0, 8, 16, 8]]
    plan = evaluate(case, rule)
    assert (plan.production.tolist(), plan.setups.tolist()) == ([0, 8, 8, 8], [0, 1, 0.5, 1])
    assert plan.setup_cost == 25
    assert rule.to_dict()["order_up_to"] == [6, 17, 30, None]
