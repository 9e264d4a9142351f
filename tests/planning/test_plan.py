import json
import pickle

import numpy as np
import pytest
from scipy.stats import norm

from slscc_core.demand.forecast import Forecast
from slscc_core.demand.labels import numbered
from slscc_core.demand.model import DemandModel
from slscc_core.demand.supplied import from_form
from slscc_core.model.result import Status
from slscc_core.planning.calibration import Verdict
from slscc_core.planning.pipeline import plan_series
from slscc_core.planning.plan import plan_case
from slscc_core.planning.service_text import falls_short, service_sentences
from slscc_core.planning.validation import Basis
from slscc_core.runtime.progress import Progress, Watch
from tests.demand.made_up import COSTS, YEAR, noisy, series

LONG = from_form(24, 100, variability=0.3, correlation=0)
SHORT = from_form(5, 100, variability=0.3, correlation=0)


def sampled(model, level=0.95, count=200, seed=0, **keys):
    forecast = Forecast("Item", numbered(model.horizon), model)
    return forecast.case(COSTS | {"service_level": level} | keys, count, seed)


def true_service(plan, model):
    demand = model.paths(plan.case, 50_000, 12345).cumsum(axis=1)
    return (demand <= plan.case.initial_stock + np.cumsum(plan.result.production)).all(axis=1).mean()


@pytest.mark.parametrize("level", [0.9, 0.95])
def test_calibrated_plans_keep_the_promise_that_uncalibrated_ones_break(level):
    plans = [plan_case(sampled(LONG, level, seed=seed), LONG, seed=seed) for seed in range(6)]
    delivered = [true_service(plan, LONG) for plan in plans]
    assert np.mean(delivered) == pytest.approx(level, abs=0.01) and min(delivered) > level - 0.005
    assert np.mean([plan.calibration.service_before for plan in plans]) < level - 0.02
    assert np.mean([plan.calibration.extra_cost for plan in plans]) > 0
    for plan, truth in zip(plans, delivered, strict=True):
        assert plan.promised == level <= plan.case.service_level <= plan.result.service_level
        assert plan.result.status is Status.OPTIMAL
        assert plan.validation.service_level == pytest.approx(truth, abs=0.008)


def test_one_period_gives_the_newsvendors_quantile():
    model = DemandModel(np.array([1000.0]), np.array([100.0]))
    plan = plan_case(sampled(model), model)
    assert plan.result.production[0] == pytest.approx(norm.ppf(0.955, 1000, 100), abs=6)


def test_fitting_tuning_and_reporting_use_separate_paths():
    drawn = []

    class Spy(DemandModel):
        def sample(self, count, seed=0):
            drawn.append((count, super().sample(count, seed)))
            return drawn[-1][1]

    model = Spy(LONG.centre, LONG.spread, power=0, decimals=3)
    plan = plan_case(sampled(model), model)
    assert len(drawn) == len({paths[:50].tobytes() for _, paths in drawn}) == 4
    assert plan.validation.paths >= 20_000
    reported = [(paths.cumsum(1) <= plan.result.evaluation.supply).all(1).mean() for _, paths in drawn]
    assert reported[1] == pytest.approx(plan.validation.service_level)  # drawn before the search began


def test_without_calibration_the_miss_is_shown():
    case = sampled(LONG, count=60)
    plan = plan_case(case, LONG, calibrate=False)
    assert plan.case is case and falls_short(plan, plan.validation)
    assert "Calibration is off" in " ".join(service_sentences(plan))


def test_a_high_level_is_reached_by_drawing_more_scenarios():
    plan = plan_case(sampled(LONG, 0.995), LONG)
    assert plan.calibration.verdict is Verdict.CONFIRMED and plan.calibration.scenarios > 2000
    assert true_service(plan, LONG) > 0.994


@pytest.mark.parametrize(("level", "words"), [(1, "No plan can promise 100%"), (0.99999, "do not confirm")])
def test_a_level_that_cannot_be_confirmed_says_so(level, words):
    plan = plan_case(sampled(SHORT, level), SHORT)
    assert plan.calibration.verdict is Verdict.TOO_HIGH and plan.result.service_level == 1
    assert words in " ".join(service_sentences(plan))


def test_plant_rules_hold_in_the_calibrated_plan():
    plan = plan_case(sampled(SHORT, 0.9, count=30, seed=1, capacity=250, min_lot=150), SHORT)
    assert plan.result.status is Status.OPTIMAL and plan.result.gap <= 1e-4
    assert all(lot == 0 or 150 <= lot <= 250 for lot in plan.result.production)
    assert true_service(plan, SHORT) > 0.897


def test_a_promise_that_only_the_sample_can_keep_gives_the_safest_plan():
    stock = sampled(SHORT, count=10).demand[:, 0].max()
    plan = plan_case(sampled(SHORT, 0.99, count=10, lead_time=1, initial_stock=stock), SHORT)
    reachable = np.mean(SHORT.sample(50_000, 9)[:, 0] <= stock)
    assert plan.calibration.verdict is Verdict.OUT_OF_REACH and falls_short(plan, plan.validation)
    assert plan.validation.service_level == pytest.approx(reachable, abs=0.015)
    assert "plant rules" in " ".join(service_sentences(plan))


def test_an_infeasible_case_has_no_validation():
    plan = plan_case(sampled(SHORT, capacity=50), SHORT)
    assert plan.to_dict()["status"] == "infeasible" and plan.validation is plan.calibration is None


def test_firm_demand_needs_no_validation():
    plan = plan_case(sampled(SHORT, firm_demand=[1, 2, 3, 4, 5]), SHORT)
    assert plan.validation.basis is Basis.FIRM and plan.validation.service_level == 1


def test_a_method_with_a_size_limit_is_kept():
    plan = plan_case(sampled(SHORT, 0.8, count=10), SHORT, method="enumerate")
    assert plan.result.method == "enumerate" and true_service(plan, SHORT) > 0.797


def test_cancel_and_time_limit_return_the_plan_so_far():
    events = []
    case = sampled(LONG, count=60)
    cancelled = plan_case(case, LONG, watch=Watch(events.append, lambda: bool(events)))
    assert isinstance(events[0], Progress)
    for plan, status in (
        (cancelled, Status.CANCELLED),
        (plan_case(case, LONG, time_limit=0), Status.TIME_LIMIT),
    ):
        assert plan.result.status is status and plan.calibration.verdict is Verdict.STOPPED
        assert plan.result.service_level >= 0.95 > plan.validation.service_level


def test_a_series_gives_the_same_plan_for_the_same_seed():
    history = series(noisy(np.tile(YEAR, 3)))
    one, again, other = (plan_series(history, 6, COSTS, seed=seed) for seed in (1, 1, 2))
    data = json.loads(json.dumps(pickle.loads(pickle.dumps(one)).to_dict(), allow_nan=False))
    assert data | {"seconds": 0} == again.to_dict() | {"seconds": 0}
    assert data["validation"] != other.to_dict()["validation"]
    assert data["periods"][0] == "P37" and data["promised_service_level"] == 0.95


def test_an_item_that_never_sold_is_not_made():
    plan = plan_series(series([0] * 20), 4, COSTS)
    assert plan.result.production == [0] * 4 and plan.warnings


def test_a_plan_without_costs_says_that_it_is_arbitrary():
    assert "Give a holding cost" in plan_series(series([9, 11]), 4, {}).warnings[0]
