import json
import math
from pathlib import Path

import numpy as np
import pytest

from benchmarks.plant_recipe import recipe_plant
from slscc_core import Case, InputError, Plant, read_plant, solve
from slscc_core.common.errors import SolverError
from slscc_core.methods.base import Monitor
from slscc_core.model.evaluate import evaluate, violations
from slscc_core.plant import solving, summary
from slscc_core.plant.evaluate import evaluate_plant
from slscc_core.plant.result import PlantResult
from slscc_core.plant.search import annealing, exact
from slscc_core.plant.search.arrays import PlantArrays
from slscc_core.plant.search.incumbent import PlantIncumbent
from slscc_core.plant.search.stages import PlantSolution
from slscc_core.runtime.progress import Progress, Watch
from tests.plant import oracle

GENERATED = Path(__file__).with_name("generated")
# From a separate big-M model.
OPTIMA = {
    "one_line": 5423.3333,
    "tight": 6421.72,
    "overtime": 6190.12,
    "two_lines": 5754.653,
    "min_lot": 6865.6,
}


def exactly(plant, **options):
    return solve(plant, gap=0, time_limit=math.inf, **options)


def item(name, demand, unit_time=1, setup_time=0, **keys):
    uses = [{"resource": "Saw", "unit_time": unit_time, "setup_time": setup_time}]
    return {"name": name, "firm_demand": demand, "holding_cost": 1, "uses": uses, **keys}


def saw(capacity, **keys):
    return [{"name": "Saw", "capacity": capacity, **keys}]


@pytest.mark.parametrize("name", OPTIMA)
def test_generated_plants_are_proven(name):
    result = exactly(read_plant(GENERATED / f"{name}.json"))
    assert result.status == "optimal"
    assert result.cost == pytest.approx(OPTIMA[name], abs=1e-3)
    assert result.lower_bound == pytest.approx(result.cost, rel=1e-6)


@pytest.mark.parametrize("seed", range(30))
def test_random_plants_against_brute_force(seed):
    data = oracle.random_plant(seed)
    overload, cost = oracle.optimum(data)
    result = exactly(Plant.from_dict(data))
    loads = np.sum(
        [
            oracle.load(i, r.production, data["resources"])
            for i, r in zip(data["items"], result.items, strict=True)
        ],
        axis=0,
    )
    assert np.ravel([resource.load for resource in result.resources]) == pytest.approx(loads)
    assert np.sum([resource.overload for resource in result.resources]) == pytest.approx(overload, abs=1e-6)
    if overload:
        assert (result.status, result.cost) == ("infeasible", None)
        assert result.least_overload == pytest.approx(overload, abs=1e-4)
    else:
        assert result.status == "optimal"
        assert result.cost == pytest.approx(cost, abs=1e-6)
        assert all(event.lower_bound <= cost + 1e-5 for event in result.trace)


def test_a_plant_that_cannot_fit_says_what_it_lacks():
    result = exactly(Plant([item("A", [5, 30, 0], setup_time=2), item("B", [0, 10, 5])], saw(20)))
    assert (result.status, result.cost, result.fits) == ("infeasible", None, False)
    # By period 2, 45 units and two set-ups of A meet 40 hours.
    (shortfall,) = result.shortfalls
    assert (shortfall.resource, shortfall.time) == ("Saw", pytest.approx(9))
    text = summary.plant_text(result)
    assert "Saw lacks 9 hours by period" in text and "overloaded" in text and "No plan has less." in text


def test_the_generated_overloaded_plant():
    result = solve(read_plant(GENERATED / "overloaded.json"), time_limit=math.inf)
    assert result.status == "infeasible"
    assert 0 < result.least_overload <= result.shortfalls[0].time


def test_without_proof_a_plant_is_not_called_infeasible(monkeypatch):
    # Three whole lots of 6 do not pack into two periods of 10, though their time and any mix of plans do.
    plant = Plant([item(name, [0, 6], min_lot=6) for name in "ABC"], saw(10))
    assert exactly(plant).status == "infeasible"
    monkeypatch.setattr(exact, "MOST_ITEM_PERIODS", 0)
    monkeypatch.setattr("slscc_core.plant.search.improvement.HOPELESS", 3)
    result = exactly(plant)
    assert (result.status, result.fits, result.cost) == ("feasible", False, None)
    assert "not proven" in summary.plant_text(result)


def test_an_hour_is_priced_at_what_it_saves():
    plant = Plant([item("A", [0, 10, 30], unit_time=0.5)], saw([20, 20, 10]))
    result = exactly(plant)
    assert result.resources[0].price == pytest.approx([0, 0, 2])
    assert result.cost - exactly(plant.with_resource("Saw", capacity=[20, 20, 11])).cost == pytest.approx(2)
    assert (result.cost_alone, result.items[0].production_alone) == (0, [0, 10, 30])


def test_a_closed_period_has_the_price_of_its_first_hour():
    result = exactly(Plant([item("A", [0, 10])], saw([20, 0])))
    assert (result.items[0].production, result.resources[0].price) == ([10, 0], pytest.approx([0, 1]))


def test_items_without_resources_get_their_own_plans():
    case = json.loads((GENERATED / "tight.json").read_text())["items"][0]
    del case["uses"]
    alone = solve(Case.from_dict({"format": 1, **case}), gap=0)
    for resources in ([], saw(0)):
        assert exactly(Plant([case], resources)).cost == pytest.approx(alone.cost)


def test_a_late_item_joins_with_its_recovery_plan():
    result = exactly(Plant([item("Late", [10, 10, 10], lead_time=1), item("Other", [0, 10, 0])], saw(25)))
    late, other = result.items
    assert (late.production, other.production) == ([0, 20, 10], [5, 5, 0])
    assert late.recovery == {"service_from": "2", "expected_shortage": 10}
    assert other.recovery is None and "Late is late by itself" in result.notes[0]


def test_a_setting_that_is_not_modelled_is_refused():
    with pytest.raises(InputError, match=r"item 'A'.*fill_rate.*plan it on its own"):
        solve(Plant([item("A", [1, 2], fill_rate=0.9)], saw(5)))
    with pytest.raises(InputError, match="only 'auto'"):
        solve(Plant([item("A", [1, 2])], saw(5)), "textbook")


@pytest.fixture(scope="module")
def larger():
    plant = recipe_plant(12, 8, 20, 0.8, overtime=True)
    return plant, solve(plant, gap=0.02, time_limit=math.inf)


def test_a_larger_plant_fits_and_keeps_every_service_level(larger):
    plant, result = larger
    assert result.status == "optimal" and result.cost_alone <= result.lower_bound * 1.01 < result.cost * 1.01
    assert (np.array(result.resources[0].load) <= (plant.capacity + plant.overtime)[0] + 1e-6).all()
    for case, own in zip(plant.cases, result.items, strict=True):
        stock = case.initial_stock + np.cumsum(own.production) - case.demand.cumsum(axis=1)
        assert (stock.min(axis=1) >= -1e-6).mean() >= 0.95
    assert PlantResult.from_dict(json.loads(json.dumps(result.to_dict()))).to_dict() == result.to_dict()


def test_a_warm_start_keeps_a_plan_that_is_still_good_and_follows_a_change(larger):
    plant, result = larger
    assert solve(plant, gap=0.05, start=result).cost <= result.cost
    capacity = plant.capacity[0] * 1.3 * (np.arange(plant.horizon) != 5)
    closed = plant.with_resource("line", capacity=capacity, overtime=0)
    again = solve(closed, gap=0.05, time_limit=math.inf, start=result)
    assert again.status == "optimal" and not again.production[:, 5].any()


def test_cancelling_returns_the_best_plan_and_its_bound(larger):
    events = []

    def has_both():
        return any(isinstance(e, Progress) and e.lower_bound > 0 and e.cost < math.inf for e in events)

    result = exactly(larger[0], watch=Watch(events.append, has_both))
    assert result.status == "cancelled"
    assert 0 < result.lower_bound <= larger[1].cost and result.cost >= larger[1].lower_bound


def test_no_time_gives_a_marked_plan_and_no_claim(larger):
    result = solve(larger[0], time_limit=0)
    assert result.status == "time_limit" and (result.cost is None) == (not result.fits)


def test_annealing_keeps_the_items_rules_and_removes_overload():
    rules = [{"min_lot": 25}, {"capacity": 30}, {"lot_multiple": 5}, {"lead_time": 1, "initial_stock": 12}]
    items = [
        item(str(n), [4, 12, 9, 14, 8, 11], setup_cost=60, setup_time=2, **rule)
        for n, rule in enumerate(rules)
    ]
    arrays = PlantArrays(Plant(items, saw(60)))
    found = annealing.anneal(arrays, arrays.first_plans, [], np.zeros((1, 6)), 3_000, 0.02, 1, lambda: False)
    for case, plan in zip(arrays.cases, found[-1], strict=True):
        assert not violations(case, evaluate(case, plan.production))
    best = PlantIncumbent(arrays, Monitor())
    assert not best.plan.fits and best.rival(found, lambda: False).plan.fits


def test_a_plan_that_breaks_a_rule_is_never_shown(monkeypatch):
    plant = Plant([item("A", [5, 5], min_lot=10)], saw(20))
    wrong = evaluate_plant(plant, [evaluate(plant.cases[0], np.array([5.0, 5.0]))])
    monkeypatch.setattr(solving, "search", lambda *_: PlantSolution(wrong, 0, 0, None, {}))
    with pytest.raises(SolverError, match="below the minimum lot"):
        solve(plant)


@pytest.mark.parametrize("seed", range(16))
def test_frozen_lots_take_their_time_against_brute_force(seed):
    data = oracle.random_plant(seed)
    data["items"][0] |= {"frozen_lots": [[4], [4, 0], [3, 2]][seed % 3], "initial_stock": 2}
    overload, cost = oracle.optimum(data)
    result = exactly(Plant.from_dict(data))
    frozen = data["items"][0]["frozen_lots"]
    assert result.items[0].production[: len(frozen)] == frozen
    assert result.least_overload == pytest.approx(overload, abs=1e-4)
    assert result.status == ("infeasible" if overload else "optimal")
    assert result.cost == (None if overload else pytest.approx(cost, abs=1e-6))
