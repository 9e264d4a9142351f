import numpy as np
import pytest

from slscc_core.demand.forecast import Forecast
from slscc_core.demand.model import DemandModel
from slscc_core.planning.plan import plan_case
from slscc_core.planning.reorder.opening import opening_rule
from slscc_core.planning.reorder.paths import OpeningPaths
from tests import reorder_oracle as oracle

COSTS = {"setup_cost": 450, "holding_cost": 1, "policy": "reorder"}


def steady(horizon, **settings):
    model = DemandModel(np.full(horizon, 100.0), np.full(horizon, 20.0))
    case = Forecast("Synthetic", tuple(map(str, range(horizon))), model).case(COSTS | settings)
    return case, model


@pytest.mark.parametrize(
    ("horizon", "settings"),
    [
        (12, {"fill_rate": 0.98}),
        (12, {"service_level": 0.9}),
        (1, {"fill_rate": 0.95}),
        (3, {"fill_rate": 0.98, "unit_cost": 20}),
        (
            8,
            {"fill_rate": 0.97, "lead_time": 2, "initial_stock": 120, "receipts": [0, 90, 0, 0, 50, 0, 0, 0]},
        ),
        (8, {"fill_rate": 0.97, "capacity": 160, "min_lot": 60, "lot_multiple": 10, "initial_stock": -20}),
    ],
)
def test_the_promise_holds_on_demand_drawn_elsewhere(horizon, settings):
    plan = plan_case(*steady(horizon, **settings))
    data, demand = plan.to_dict(), np.random.default_rng(7).normal(100, 20, (3000, horizon)).round()
    runs = [
        oracle.simulate(COSTS | settings, data["reorder_point"], data["order_up_to"], path) for path in demand
    ]
    cost, late, short = np.mean(runs, axis=0)
    assert plan.calibration.verdict == "confirmed"
    assert cost == pytest.approx(plan.validation.expected_cost, rel=0.01)
    if "fill_rate" in settings:
        assert late / (100 * horizon) == pytest.approx(1 - settings["fill_rate"], rel=0.2)
    else:
        assert 1 - short == pytest.approx(settings["service_level"], abs=0.02)


@pytest.mark.parametrize(
    ("horizon", "settings"), [(12, {}), (12, {"unit_cost": 30}), (6, {}), (12, {"setup_cost": 2400})]
)
def test_the_fill_rate_holds_when_only_the_first_period_is_ever_used(horizon, settings):
    case, model = steady(horizon, fill_rate=0.98, **settings)
    rule = opening_rule(case.replace(initial_stock=60), OpeningPaths(case, model, 0), 0)
    demand = np.random.default_rng(7).normal(100, 20, 3000).round()
    late = oracle.simulate({}, [rule.reorder_point[0]] * 3000, [rule.order_up_to[0]] * 3000, demand)[1]
    assert 1 - late / demand.sum() == pytest.approx(0.98, abs=0.008)


@pytest.mark.parametrize("level", [0, 50])
def test_demand_without_spread_is_planned(level):
    model = DemandModel(np.full(6, float(level)), np.zeros(6))
    case = Forecast("Synthetic", tuple("abcdef"), model).case(COSTS | {"fill_rate": 0.98})
    assert sum(plan_case(case, model).production) == pytest.approx(0.98 * 6 * level, abs=3)


def test_the_forecast_learns_the_level_but_not_within_the_lead_time():
    model = DemandModel(np.full(6, 1000.0), np.full(6, 30.0), swings=np.full(6, 90.0))
    case = Forecast("Synthetic", tuple("abcdef"), model).case(COSTS | {"fill_rate": 0.98, "lead_time": 1})
    paths = OpeningPaths(case, model, 0)
    assert np.array_equal(paths.learnt[:, :2], paths.forecast[:, :2])
    # Four periods leave the level a variance of 1 / (1 / 90² + 4 / 30²).
    assert paths.learnt[:, 5].std() == pytest.approx((30**2 + 1 / (1 / 90**2 + 4 / 30**2)) ** 0.5, rel=0.06)


def test_certainty_is_too_high_a_promise_and_no_fault_of_the_plant():
    assert plan_case(*steady(3, service_level=1)).calibration.verdict == "too_high"


def test_a_late_rule_never_waits_while_something_is_owed():
    case, model = steady(10, service_level=0.9, initial_stock=-300, capacity=170, setup_cost=60)
    data = plan_case(case, model).to_dict()
    late = int(data["recovery"]["service_from"])
    assert late > 3 and min(data["recovery"]["reorder_point"][1:late]) >= 0
