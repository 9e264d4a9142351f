import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.recipe import recipe_case
from slscc_core import Case, solve
from slscc_core.common.errors import MethodError
from slscc_core.methods import compact
from slscc_core.methods.compact import search
from slscc_core.methods.compact.domain import Domain
from slscc_core.model.scenarios import Scenarios
from slscc_core.runtime.progress import Watch
from tests.known import EXPECTED, RULES, load
from tests.rules_oracle import big_m_optimum, in_other_units, optimum, ruled_cases

UNITS = st.sampled_from([(1, 1), (1e6, 1e-3), (0.1, 1), (math.pi / 1000, 1e6), (1234567.891, 1)])


def only_scip(patch):
    patch.setattr(compact, "_start_from_lot_path", lambda best: None)
    patch.setattr(compact, "narrow", lambda best: Domain.whole(best.instance).tightened(best.instance))


def coarse_grids(patch):
    """Rounding is then large, and SCIP gets whatever the search has left."""
    patch.setattr(compact, "_start_from_lot_path", lambda best: None)
    patch.setattr(search, "FIRST_WIDTH", 5)
    patch.setattr(search, "MAX_WIDTH", 10)
    patch.setattr(search, "MAX_NODES", 3)


def as_shipped(patch):
    pass


def assert_optimal(result, cost, noise=0):
    if math.isinf(cost):
        assert result.status == "infeasible"
        return
    assert result.status == "optimal"
    assert result.cost == pytest.approx(cost, rel=1e-7, abs=noise)
    assert all(step.lower_bound <= cost * (1 + 1e-7) + noise for step in result.trace)


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize("stages", [as_shipped, only_scip])
def test_known_optima(name, stages, monkeypatch):
    stages(monkeypatch)
    assert_optimal(solve(load(name), "compact", gap=0), EXPECTED[name].get("cost", math.inf))


@pytest.mark.parametrize("name", RULES)
def test_auto_takes_every_case_with_rules(name):
    assert_optimal(solve(load(name), gap=0), EXPECTED[name].get("cost", math.inf))


@pytest.mark.parametrize("stages", [as_shipped, only_scip, coarse_grids])
@settings(max_examples=150)
@given(data=ruled_cases(), units=UNITS)
def test_mixtures_of_rules_in_any_units_match_brute_force(stages, data, units):
    with pytest.MonkeyPatch.context() as patch:
        stages(patch)
        result = solve(Case.from_dict(in_other_units(data, *units)), "compact", gap=0)
    assert_optimal(result, optimum(data) * units[1], 1e-9 * units[1])


@pytest.mark.parametrize("unequal", [False, True])
@pytest.mark.parametrize(
    "rules",
    [
        {"capacity": 170},
        {"capacity": 233.3, "min_lot": 171.7, "holding_basis": "all"},
        {"min_lot": 210, "lot_multiple": 35, "lead_time": 1, "initial_stock": 160.5},
    ],
)
def test_cases_that_need_a_search_match_a_big_m_model(rules, unequal):
    case = recipe_case(8, 16, 0.75, "iid", unequal, seed=3).replace(**rules)
    assert_optimal(solve(case, "compact", gap=0), big_m_optimum(case.to_dict()))


@pytest.mark.parametrize("stages", [as_shipped, only_scip])
class TestTolerances:
    @pytest.fixture(autouse=True)
    def staged(self, stages, monkeypatch):
        stages(monkeypatch)

    def test_a_tiny_lot_beside_a_huge_one_pays_its_setup(self):
        case = Case([0.01, 0, 1e8], setup_cost=100, holding_cost=1, capacity=2e8)
        result = solve(case, "compact", gap=0)
        assert_optimal(result, 200)
        assert result.production == pytest.approx([0.01, 0, 1e8])

    def test_a_hair_over_capacity_takes_another_setup(self):
        case = Case([0, 1e7 + 0.01], setup_cost=100, holding_cost=1, capacity=1e7)
        assert_optimal(solve(case, "compact", gap=0), 200.01, 1e-6)

    def test_a_hair_over_the_risk_budget_stays_covered(self):
        scenarios = Scenarios([[90], [80], [10]], probability=[0.05, 0.05 + 2e-8, 0.9 - 2e-8])
        case = Case([], scenarios, unit_cost=1, service_level=0.9, capacity=100)
        assert_optimal(solve(case, "compact", gap=0), 80)

    def test_decimal_capacity_that_is_just_enough(self):
        case = Case([0, 0, 0.1 + 0.2], setup_cost=1, capacity=0.1, lot_multiple=0.1)
        assert solve(case, "compact", gap=0).production == [0.1, 0.1, 0.1]


@pytest.mark.parametrize("scale", [1, math.pi])
def test_splits_on_levels_lose_no_optimum(scale, monkeypatch):
    monkeypatch.setattr(search, "ROOT_ROUNDS", 2)  # so that it has to branch
    case = recipe_case(10, 24, 0.7, "ar").replace(unit_cost=0, capacity=230)
    scaled = case.with_demand(scale * case.demand)
    scaled = scaled.replace(capacity=scale * 230, holding_cost=case.holding_cost / scale)
    result = solve(scaled, gap=0, record_tree=True)
    assert any(node.decision.variable == "supply" for node in result.tree.nodes[1:])
    assert_optimal(result, 3088.50833)  # from `big_m_optimum`, which takes seconds here


def test_rules_that_do_not_bind_need_no_search(monkeypatch):
    monkeypatch.delattr(compact, "narrow")
    case = recipe_case(12, 50, 0.9)
    assert solve(case.replace(capacity=5000, min_lot=2), gap=0).cost == pytest.approx(solve(case, gap=0).cost)


def test_one_absurd_scenario_does_not_blunt_the_grid(monkeypatch):
    monkeypatch.setattr(search, "MAX_NODES", 200)
    monkeypatch.setattr("slscc_core.methods.compact.proof.prove", lambda best, domain: None)
    case = recipe_case(12, 40, 0.9).replace(min_lot=250)
    results = []
    for factor in (10, 1e9):
        demand = case.scenarios.demand * np.where(np.arange(40) == 3, factor, 1)[:, None]
        results.append(solve(case.replace(scenarios=Scenarios(demand)), gap=0))
    assert_optimal(results[1], results[0].cost)


def test_no_time_still_gives_a_plan_that_obeys_the_rules():
    result = solve(recipe_case(24, 200, 0.95).replace(capacity=180, lot_multiple=20), time_limit=0)
    assert result.status == "time_limit"
    assert set(result.production) <= set(range(0, 181, 20))
    assert result.service_level >= 0.95


@pytest.mark.parametrize("stages", [as_shipped, only_scip])
def test_cancel_keeps_the_plan_and_a_true_bound(stages, monkeypatch):
    case = recipe_case(24, 200, 0.9, "ar").replace(capacity=190)
    best, seen = solve(case, gap=0.005), []
    stages(monkeypatch)
    watch = Watch(seen.append, lambda: any(step.lower_bound > 0 for step in seen))
    result = solve(case, gap=0, watch=watch)
    assert result.status == "cancelled"
    assert 0 < result.lower_bound <= best.cost
    assert result.cost >= best.lower_bound


@pytest.mark.parametrize(
    ("scenarios", "periods", "level", "reason"),
    [(1, 401, 1, "400 periods"), (30_000, 52, 1, "21,153 scenarios"), (10_000, 52, 0.5, "give up at most")],
)
def test_too_large_is_refused(scenarios, periods, level, reason):
    case = Case([], Scenarios(np.ones((scenarios, periods))), service_level=level, capacity=5)
    with pytest.raises(MethodError, match=reason):
        solve(case)
    assert "demand" not in vars(case)
