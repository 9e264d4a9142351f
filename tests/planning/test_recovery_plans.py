"""Recovery plans from a demand model, judged on paths that no plan has seen."""

import pickle

import numpy as np
import pandas as pd
import pytest

import slscc_core
from slscc_core.planning.calibration import Verdict
from slscc_core.planning.cross_validation import cross_validate
from slscc_core.planning.plan import plan_case
from slscc_core.planning.service_text import service_sentences
from tests.planning.test_plan import SHORT, sampled


def true_stock(case, production):
    demand = SHORT.paths(case, 50_000, 12345).cumsum(axis=1)
    return case.initial_stock + np.cumsum(production) - demand


@pytest.mark.parametrize(
    ("rules", "late"),
    [
        ({"lead_time": 2, "initial_stock": 40}, 2),
        ({"capacity": 170, "initial_stock": -130, "min_lot": 50}, 2),
    ],
)
def test_the_recovery_is_calibrated_from_the_period_in_which_it_catches_up(rules, late):
    case = sampled(SHORT, 0.8, **rules)
    plan = pickle.loads(pickle.dumps(plan_case(case, SHORT)))
    assert (plan.status, plan.production, plan.validation) == ("infeasible", None, None)
    recovery, stock = plan.recovery, true_stock(case, plan.recovery.production)
    assert recovery.service_from == case.periods[late]
    delivered = (stock[:, late:] >= 0).all(axis=1).mean()
    assert 0.795 < delivered < 0.83
    data = plan.to_dict()["recovery"]
    assert data["validation"]["service_level"] == pytest.approx(delivered, abs=0.01)
    assert f"service from period {late + 1} on" in " ".join(service_sentences(plan))
    assert plan.to_frame()["Late"].tolist() == [1, 1, 0, 0, 0]
    assert "Late plan" in plan._repr_html_()


def test_a_plan_that_never_catches_up_makes_all_it_can_and_says_so():
    plan = plan_case(sampled(SHORT, capacity=105), SHORT)
    assert (plan.recovery.production, plan.recovery.service_from) == ([105] * 5, None)
    delivered = (true_stock(plan.case, [105] * 5) >= 0).all(axis=1).mean()
    assert plan.recovery.validation.service_level == pytest.approx(delivered, abs=0.01)
    assert "No plan catches up" in plan._repr_html_()


def with_lucky_or_unlucky_sample(stock, feasible):
    cases = (sampled(SHORT, 0.9, 40, seed, lead_time=1, initial_stock=stock) for seed in range(50))
    return next(case for case in cases if ((case.demand[:, 0] > stock).sum() <= 4) == feasible)


def test_an_unlucky_sample_does_not_make_a_plan_late():
    case = with_lucky_or_unlucky_sample(150, feasible=False)
    plan = plan_case(case, SHORT)
    assert (plan.status, plan.recovery, plan.promised) == ("optimal", None, 0.9)
    assert (true_stock(case, plan.production) >= 0).all(axis=1).mean() > 0.895


def test_a_lucky_sample_does_not_hide_when_the_promise_starts_to_hold():
    plan = plan_case(with_lucky_or_unlucky_sample(130, feasible=True), SHORT)
    assert (plan.calibration.verdict, plan.calibration.holds_from) == (Verdict.OUT_OF_REACH, "2")
    assert (true_stock(plan.case, plan.production)[:, 1:] >= 0).all(axis=1).mean() > 0.9


def test_cross_validation_leaves_out_the_late_periods():
    assert 0.75 < cross_validate(sampled(SHORT, 0.9, 100, lead_time=1), 1).service_level < 0.92


def test_a_history_that_is_short_within_its_lead_time_gets_its_orders():
    sales = [123, 133, 105, 134, 120, 113, 113, 111, 118, 127, 125, 125]
    sales += [106, 107, 133, 128, 138, 130, 111, 131, 125, 122, 113, 120]
    history = pd.Series(sales, pd.period_range(end="2026-10", periods=len(sales), freq="M"))  # synthetic
    answer = slscc_core.plan(history, 6, setup_cost=250, holding_cost=1, lead_time=1, initial_stock=40)
    recovery = answer.to_dict()["recovery"]
    lots = recovery["production"]
    assert lots[0] == 0 and lots[1] >= 200 and 680 <= sum(lots) <= 1000
    assert recovery["service_from"] == "2026-12"
    assert recovery["expected_shortage"] == pytest.approx(np.mean(sales) - 40, abs=5)
