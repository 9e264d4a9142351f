import itertools

import numpy as np
import pytest
from scipy.stats import poisson

from slscc_core import Case, solve
from slscc_core.methods.reorder.recursion import Recursion
from slscc_core.methods.reorder.simulation import Simulation
from slscc_core.runtime.progress import Watch
from tests import reorder_oracle as oracle
from tests.target_oracle import random_case

PUBLISHED = {"setup_cost": 100, "holding_cost": 1, "shortage_cost": 10}  # by inventoryanalytics 2.2
MEANS = [20, 40, 60, 40]


def poisson_masses(means):
    return [poisson.pmf(np.arange(int(mean + 7 * mean**0.5 + 3)), mean) for mean in means]


def rule_of(result):
    data = result.shown.to_dict()
    return data["reorder_point"], data["order_up_to"]


def test_the_oracle_finds_the_published_optimum():
    assert oracle.exact_cost(PUBLISHED, poisson_masses(MEANS)) == pytest.approx(332.18, abs=0.005)


def test_the_recursion_finds_the_published_rule():
    quantiles = poisson.ppf((np.arange(20_000)[:, None] + 0.5) / 20_000, MEANS)
    case = Case(MEANS, policy="reorder", **PUBLISHED)
    rule = Recursion(Simulation(case, quantiles), 1000).rule(0)
    assert rule.to_dict() == {"reorder_point": [15, 28, 55, 28], "order_up_to": [67, 49, 109, 49]}


def test_certain_demand_is_proven_at_the_published_optimum():
    costs = {"setup_cost": 40, "unit_cost": 1, "holding_cost": 1, "shortage_cost": 2}
    result = solve(Case([10, 20, 30, 40], policy="reorder", **costs))
    assert (result.status, result.cost) == ("optimal", pytest.approx(230))
    assert oracle.simulate(costs, *rule_of(result), [10, 20, 30, 40])[0] == pytest.approx(230)


@pytest.mark.parametrize("means", [MEANS, [3, 18, 9, 22, 1, 14, 14, 6, 20, 11]])
@pytest.mark.parametrize(
    "rules",
    [
        {},
        {"lead_time": 2, "initial_stock": 50},
        {"capacity": 64},
        {"min_lot": 70},
        {"lot_multiple": 25},
        {"unit_cost": 3, "shortage_cost": 2},
        {"initial_stock": -30, "shortage_cost": 1},
    ],
)
def test_a_sample_gives_a_rule_within_half_a_percent_of_any_policy(means, rules):
    data, masses = PUBLISHED | rules, poisson_masses(means)
    sample = np.random.default_rng(0).poisson(means, (1000, len(means)))
    result = solve(Case([], sample, policy="reorder", **data))
    assert (result.status, result.lower_bound) == ("feasible", None)
    assert oracle.exact_cost(data, masses, rule_of(result)) <= 1.005 * oracle.exact_cost(data, masses)


@pytest.mark.parametrize("scale", [1, 1e-3, 1234.5])
def test_every_outcome_with_its_probability_gives_the_optimum_in_any_unit(scale):
    mass, data = np.array([0.5, 0, 0.3, 0, 0, 0.2]), {"setup_cost": 9, "holding_cost": 1, "shortage_cost": 6}
    paths = np.array(list(itertools.product([0, 2, 5], repeat=5)))
    costs = data | {"setup_cost": 9 * scale}
    result = solve(Case([], paths * scale, probabilities=mass[paths].prod(axis=1), policy="reorder", **costs))
    assert result.cost / scale == pytest.approx(oracle.exact_cost(data, [mass] * 5), rel=0.005)


@pytest.mark.parametrize("seed", [22, 24, 25, 28, 36, 58, 59, 91, 97])
def test_a_few_scenarios_get_the_best_of_all_rules(seed):
    rng = np.random.default_rng(seed)
    count, firm = int(rng.integers(2, 4)), int(rng.integers(0, 2))
    data = {
        "format": 1,
        "policy": "reorder",
        "firm_demand": rng.integers(0, 5, firm).tolist(),
        "scenarios": [
            {"probability": p, "demand": rng.integers(0, 6, 3 - firm).tolist()}
            for p in rng.dirichlet(np.full(count, 2))
        ],
        "setup_cost": rng.integers(0, 12, 3).tolist(),
        "holding_cost": rng.integers(1, 3, 3).tolist(),
        "unit_cost": int(rng.integers(0, 3)),
    } | [{"service_level": 1}, {"service_level": 0.7}, {"fill_rate": 0.85}, {"shortage_cost": 6}][seed % 4]
    optional = {"initial_stock": int(rng.integers(-2, 4)), "capacity": 7, "min_lot": 4, "lot_multiple": 2}
    data |= {key: value for key, value in optional.items() if rng.random() < 0.25}
    assert solve(Case.from_dict(data)).cost == pytest.approx(oracle.best_by_enumeration(data, 13))


@pytest.mark.parametrize("seed", range(40))
def test_any_rules_and_target_give_the_figures_of_a_plain_simulation(seed):
    data = random_case(seed, multiple=seed % 2) | {"policy": "reorder"}
    if seed % 3 == 0 and "fill_rate" in data:
        data["service_level"] = data.pop("fill_rate")
    result = solve(Case.from_dict(data))
    if result.shown.evaluation.rule is None:
        assert result.recovery.service_from is None
        return
    cost, fill_rate, service_level = oracle.figures(data, *rule_of(result))
    assert result.shown.cost == pytest.approx(cost)
    reached = (
        fill_rate >= data.get("fill_rate", 0) - 1e-9 and service_level >= data.get("service_level", 0) - 1e-9
    )
    assert reached == (result.status != "infeasible")


def correlated(count=300, periods=12):
    rng = np.random.default_rng(1)
    return 100 * rng.lognormal(0, 0.3, (count, 1)) * rng.lognormal(0, 0.1, (count, periods))


@pytest.mark.parametrize("target", [{"service_level": 0.9}, {"fill_rate": 0.97}, {"shortage_cost": 15}])
def test_adapting_to_a_level_that_lasts_beats_the_fixed_plan(target):
    case = Case([], correlated(), setup_cost=450, holding_cost=1, holding_basis="all", **target)
    assert solve(case.replace(policy="reorder")).cost < 0.8 * solve(case, gap=0.05).cost


@pytest.mark.parametrize("target", [{"service_level": 0.9}, {"fill_rate": 0.97}])
def test_the_target_is_met_without_needless_safety(target):
    plan = solve(
        Case([], correlated(), setup_cost=450, holding_cost=1, policy="reorder", **target)
    ).evaluation
    [(key, promised)] = target.items()
    assert promised <= getattr(plan, key) + 1e-9 < promised + 0.005


def test_a_target_out_of_reach_gets_a_rule_that_holds_it_after_the_lead_time():
    case = Case(
        [], correlated(), setup_cost=450, holding_cost=1, policy="reorder", fill_rate=0.97, lead_time=3
    )
    result = solve(case)
    points, levels = rule_of(result)
    assert (result.status, result.recovery.service_from) == ("infeasible", "4")
    assert result.recovery.evaluation.fill_rate == pytest.approx(0.97, abs=0.002)
    assert points[-3:] == levels[-3:] == [None] * 3


def test_a_cancelled_search_still_meets_the_target():
    case = Case([], correlated(), setup_cost=450, holding_cost=1, policy="reorder", service_level=0.9)
    result = solve(case, watch=Watch(cancelled=lambda: True))
    assert result.status == "cancelled"
    assert result.service_level >= 0.9


@pytest.mark.parametrize("target", [{"shortage_cost": 5}, {"fill_rate": 0.9, "initial_stock": 40}])
def test_a_lead_time_as_long_as_the_horizon_leaves_nothing_to_order(target):
    result = solve(Case([], [[10, 20], [15, 5]], holding_cost=1, policy="reorder", lead_time=2, **target))
    assert rule_of(result) == ([None, None], [None, None])


def test_covering_every_scenario_builds_ahead_only_what_they_need():
    demand = np.random.default_rng(2).integers(0, 200, (100, 12))
    case = Case(
        [], demand, setup_cost=50, holding_cost=1, capacity=150, initial_stock=260, holding_basis="all"
    )
    result = solve(case.replace(policy="reorder"))
    assert result.service_level == 1
    assert result.cost < 0.8 * solve(case, gap=0.02).cost
