import numpy as np
import pytest

from benchmarks.recipe import recipe_case
from slscc_core import Case, InputError, solve
from tests.target_oracle import by_big_m, by_enumeration, figures, random_case

SMALL = Case([10], [[10, 10], [20, 20]], setup_cost=25, holding_cost=1, fill_rate=0.9)


def check_against_brute_force(seed, multiple):
    data, oracle = random_case(seed, multiple), by_enumeration if multiple else by_big_m
    result = solve(Case.from_dict(data), gap=0)
    plan = result.shown
    late = plan.evaluation.late_periods
    for sooner in range(late):
        assert oracle(data, sooner) == np.inf or not result.case.demand[:, sooner:].any()
    if plan.evaluation.catches_up:
        cost, fill = figures(data, np.array([plan.production]), late)
        assert (plan.cost, plan.fill_rate) == pytest.approx((cost[0], fill[0]))
        assert plan.status == "optimal"
        assert plan.cost == pytest.approx(oracle(data, late), rel=1e-5, abs=1e-4)


@pytest.mark.parametrize("multiple", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_brute_force_agrees(seed, multiple):
    check_against_brute_force(seed, multiple)


def test_the_published_example_of_inventoryanalytics():
    result = solve(Case([10, 20, 30, 40], setup_cost=40, unit_cost=1, holding_cost=1, shortage_cost=2))
    assert (result.status, result.method, result.cost) == ("optimal", "backlog", 230)


def test_a_fill_rate_out_of_reach_says_what_is_within_it():
    result = solve(SMALL.replace(lead_time=1, initial_stock=2))
    # 8 of a mean demand of 40 come late, and 4 may.
    assert (result.status, result.shortfall.best_fill_rate, result.shortfall.quantity) == (
        "infeasible",
        0.8,
        4,
    )
    assert "best fill rate within reach is 80%" in result.shortfall.message
    assert (result.recovery.service_from, result.recovery.fill_rate) == ("2", pytest.approx(0.9))


def test_a_solve_that_is_stopped_at_once_has_a_plan_and_a_bound():
    result = solve(SMALL, time_limit=0)
    assert result.fill_rate >= 0.9
    assert result.lower_bound <= solve(SMALL).cost <= result.cost


@pytest.mark.parametrize(
    ("case", "method", "able"),
    [(SMALL, "lot-path", "backlog"), (SMALL.replace(service_level=0.5), "backlog", "lot-path")],
)
def test_a_method_for_another_target_names_the_right_one(case, method, able):
    with pytest.raises(InputError, match=f"Use '{able}'"):
        solve(case, method)


def test_the_node_limit_is_checked_and_can_be_lifted():
    assert solve(SMALL, node_limit=None).status == "optimal"
    for limit in (0, "many"):
        with pytest.raises(InputError, match="node_limit"):
            solve(SMALL, node_limit=limit)


def test_a_sample_gets_whole_lots_within_the_gap():
    case = recipe_case(12, 200, 1, "ar").replace(fill_rate=0.97)
    exact, usual = solve(case, gap=0), solve(case, gap=1e-3)
    assert exact.lower_bound <= usual.cost <= exact.cost / (1 - 1e-3)
    assert (usual.status, usual.production) == ("optimal", np.round(usual.production).tolist())
    assert usual.fill_rate >= 0.97
