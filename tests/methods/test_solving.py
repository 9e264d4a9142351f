import numpy as np
import pytest

import slscc_core
from slscc_core import Case, InputError, solve
from slscc_core.common.errors import MethodError, SolverError
from slscc_core.methods import enumeration
from slscc_core.methods.base import Solution
from slscc_core.methods.registry import FOR_SERVICE_LEVEL
from slscc_core.model.evaluate import broken_rules, evaluate
from slscc_core.runtime.progress import Watch
from tests import known

LOW_HIGH = Case(
    [10],
    [{"name": "low", "demand": [10, 10]}, {"name": "high", "demand": [30, 0]}],
    unit_cost=2,
    setup_cost=5,
    holding_cost=1,
    service_level=0.5,
)


def test_promised_names():
    assert slscc_core.__all__ == [
        "Case",
        "InputError",
        "Plant",
        "Result",
        "plan",
        "read_case",
        "read_plant",
        "solve",
        "solve_file",
    ]
    assert all(callable(getattr(slscc_core, name)) for name in slscc_core.__all__)


def test_evaluation_by_hand():
    plan = evaluate(LOW_HIGH, np.array([35.0, 0, 0]))
    assert plan.stock.tolist() == [[25, 15, 5], [25, -5, -5]]
    assert (plan.unit_cost, plan.setup_cost, plan.holding_cost, plan.service_level) == (70, 5, 35, 0.5)


def test_service_comes_from_the_plan_and_expected_cost_from_all_scenarios():
    plan = evaluate(LOW_HIGH, np.array([45.0, 0, 0]), np.array([True, False]))
    assert (plan.service_level, plan.cost, plan.expected_cost) == (1, 150, 155)
    assert evaluate(LOW_HIGH.replace(holding_basis="all"), plan.production, plan.covered).cost == 155


def test_one_unit_short_in_a_billion_is_short():
    assert evaluate(Case([1e9, 1]), np.array([1e9, 0])).service_level == 0


def test_each_broken_rule_is_named():
    case = Case([0] * 4, lead_time=1, capacity=50, min_lot=20, lot_multiple=10)
    found = broken_rules(case, np.array([20.0, 60, 10, 25]))
    assert [text.split(":")[0] for text in found] == ["Period 1", "Period 2", "Period 3", "Period 4"]


@pytest.mark.parametrize(
    ("production", "covered", "bound", "fault"),
    [
        ([30, 0, 0], [True, True], 0, "covered scenario runs short"),
        ([30, 0, 0], [False, False], 0, "short of the service level"),
        ([40, -10, 0], [True, False], 0, "not a quantity"),
        ([30, 0, 0], [True, False], 500, "bound is above its cost"),
    ],
)
def test_a_wrong_answer_never_leaves_solve(monkeypatch, production, covered, bound, fault):
    monkeypatch.setattr(
        enumeration, "run", lambda *_: Solution(np.array(production), np.array(covered), bound)
    )
    with pytest.raises(SolverError, match=fault):
        solve(LOW_HIGH, "enumerate")


def test_no_bound_no_optimal(monkeypatch):
    outcome = Solution(np.array([30, 0, 0]), np.array([True, False]), 45)
    monkeypatch.setattr(enumeration, "run", lambda *_: outcome)
    result = solve(LOW_HIGH, "enumerate")
    assert (result.status, result.gap) == ("feasible", 0.5)


@pytest.mark.parametrize("method", ["auto", *FOR_SERVICE_LEVEL])
@pytest.mark.parametrize(
    ("stop", "status"),
    [({"time_limit": 0}, "time_limit"), ({"watch": Watch(cancelled=lambda: True)}, "cancelled")],
)
def test_stopped_at_once_there_is_still_a_plan_and_a_true_bound(method, stop, status):
    result = solve(known.load("unequal_1.json"), method, **stop)
    best = known.EXPECTED["unequal_1.json"]["cost"]
    assert result.status == (status if result.gap > 1e-4 else "optimal")
    assert result.lower_bound - 1e-3 <= best <= result.cost + 1e-3


@pytest.mark.parametrize("method", ["n-slscc", "textbook", "branch-and-bound", "enumerate", "lot-path"])
def test_a_rule_is_refused_never_ignored(method):
    with pytest.raises(MethodError, match=r"capacity.*Use 'compact'"):
        solve(LOW_HIGH.replace(capacity=25), method)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "lotpath"}, "Did you mean 'lot-path'"),
        ({"gap": -1}, "gap"),
        ({"time_limit": "1"}, "time_limit"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(LOW_HIGH, **arguments)


def test_says_where_assumption_1_fails():
    (note,) = solve(LOW_HIGH.replace(unit_cost=[2, 2, 2.6]), "enumerate").notes
    assert "period 2" in note and "Assumption 1" in note
    assert not solve(LOW_HIGH.replace(unit_cost=[2, 2, 2.5]), "enumerate").notes
