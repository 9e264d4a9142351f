import pytest
from hypothesis import given

from slscc_core import Case, solve
from slscc_core.what_if.explanation import GivenUp, explain_lots, given_up, risk_sentence
from tests.rules_oracle import ruled_cases
from tests.small_plant import small_plant


def test_names_the_scenario_behind_each_lot_and_the_one_given_up():
    case = small_plant()
    plan = solve(case).evaluation
    assert [(lot.set_by, lot.reason) for lot in explain_lots(case, plan)] == [
        ("Firm demand", "Just enough to last through Jan."),
        ("Usual", "Just enough to last through Feb."),
    ]
    assert given_up(case, plan) == [GivenUp("Promo", 0.2, 1, 120, True)]
    assert "gives up 1 of 3 scenarios, with a probability of 20%" in risk_sentence(case, plan)


@pytest.mark.parametrize(
    ("keys", "set_by", "reason"),
    [
        ({"min_lot": 120}, "Minimum lot", "20 to spare in Jan"),
        ({"lot_multiple": 30}, "Firm demand", "rounded up to a multiple of 30"),
        ({"capacity": 170}, "Usual", "Made ahead"),
        ({"capacity": 150}, "Capacity", "As much as can be made"),
        ({"unit_cost": [2, 9], "capacity": [250, 500]}, "Capacity", "As much as can be made"),
    ],
)
def test_names_the_rule_behind_a_lot(keys, set_by, reason):
    case = small_plant(**keys)
    first = explain_lots(case, solve(case).evaluation)[0]
    assert first.set_by == set_by
    assert reason in first.reason


def test_a_scenario_beyond_the_capacity_is_marked():
    case = small_plant(capacity=170)
    assert not given_up(case, solve(case).evaluation)[0].reachable


@given(ruled_cases())
def test_every_lot_has_an_explanation(data):
    case = Case.from_dict(data)
    if plan := solve(case, gap=0).evaluation:
        assert sum(lot.quantity for lot in explain_lots(case, plan)) == pytest.approx(plan.production.sum())
        short = sum(entry.probability for entry in given_up(case, plan) if entry.first_short is not None)
        assert short == pytest.approx(1 - plan.service_level, abs=1e-9)
