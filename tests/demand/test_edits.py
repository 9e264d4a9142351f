import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from slscc_core.backtest.replay import backtest
from slscc_core.charts.demand import fan_chart
from slscc_core.common.errors import InputError
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.forecast import forecast_for
from slscc_core.demand.series import Series
from slscc_core.planning.working_case import WorkingCase
from slscc_core.storage.folders import ROOT
from tests.demand.made_up import COSTS, noisy, series

STEADY = series(noisy([120] * 24))
SCHEDULE = series([100, 100, 100], is_forecast=True, booked=np.array([150, 90, 0.0]))


def forecast(source=STEADY, horizon=3, **edits):
    return forecast_for(source, horizon, edits=DemandEdits(**edits))


def test_coming_periods_are_set_and_then_scaled():
    model = forecast(horizon=4, set_demand={"P25..P26": 500}, scale_demand={"P26": 0.1, "P27": 0}).model
    assert model.mean == pytest.approx([500, 50, 0, forecast(horizon=4).model.mean[3]], rel=0.002)
    paths = model.sample(2000)
    assert paths[:, 0].std() / 500 == pytest.approx(forecast().model.sample(2000)[:, 0].std() / 120, rel=0.1)
    assert (paths == paths.round()).all()


def test_demand_set_where_there_was_none_is_certain():
    paths = forecast(series([0] * 12), set_demand={"P14": 40}).model.sample(10)
    assert (paths == [0, 40, 0]).all()


def test_periods_left_out_are_not_reported_as_blanks():
    shaken = replace(STEADY, values=np.where(np.arange(24) >= 21, 200, STEADY.values))
    model = forecast(shaken, leave_out="P22..P24").model
    assert model.mean == pytest.approx(120, rel=0.04) and not model.warnings


@pytest.mark.parametrize(
    ("source", "edits", "message"),
    [
        (STEADY, {"leave_out": ["May"]}, "leave_out: the history has no period 'May'.* P1 to P24"),
        (STEADY, {"set_demand": {"P24": 5}}, "set_demand: the plan has no period 'P24'.* P25 to P27"),
        (STEADY, {"reverse": ["oneoff"]}, "or a kind: launch_fill, one_off"),
        (STEADY, {"correct": {"P3": -1}}, "correct, P3: -1 is negative"),
        (STEADY, {"scale_demand": 1.5}, "periods with numbers"),
        (STEADY, {"leave_out": "P1..P24"}, "no sales figures"),
        (SCHEDULE, {"leave_out": ["P1"]}, "for sales histories"),
    ],
)
def test_bad_edits_name_their_cure(source, edits, message):
    with pytest.raises(InputError, match=message):
        forecast(source, **edits)


def test_booked_orders_consume_the_forecast():
    made = forecast(SCHEDULE, scale_demand={"P2": 0.9})
    for paths in (made.model.sample(5000), made.case(COSTS).demand):
        assert paths.min(axis=0)[:2].tolist() == [150, 90] and paths[:, 2].min() < 70
    # A normal law cut off at its mean of 90 lies 0.4 deviations higher.
    assert made.model.mean == pytest.approx([150, 90 + 0.399 * 18, 100], rel=0.002)


@pytest.mark.parametrize("elapsed", [0.1, 0.5, 0.97])
def test_an_unfinished_period_is_planned_for_its_rest_and_never_fitted(elapsed):
    made = forecast(series([*STEADY.values, 3], elapsed=elapsed))
    assert made.periods == ("P25", "P26", "P27") and not made.model.findings
    assert made.model.mean == pytest.approx(forecast().model.mean * [1 - elapsed, 1, 1], abs=0.3)


def test_a_history_of_one_unfinished_period_keeps_its_pace():
    assert forecast(series([30], elapsed=0.25), 2).model.mean == pytest.approx([90, 120], rel=0.01)


def test_a_backtest_leaves_an_unfinished_period_out():
    (window,) = backtest([series([100] * 20 + [9], elapsed=0.1)], 4, COSTS, origins=1).windows
    assert window.periods == ("P17", "P18", "P19", "P20") and window.outcomes["slscc"].met


def messy_work():
    values = noisy([120] * 24)
    values[[4, 9, 15]] = np.nan, 1150, 0
    days = tuple(date(2024 + n // 12, n % 12 + 1, 1) for n in range(24))
    sales = Series(
        "Synthetic pegs", tuple(f"{day:%Y-%m}" for day in days), values, "month", days, elapsed=0.5
    )
    edits = {"leave_out": "2024-02", "correct": {"2024-03": 110}, "scale_demand": {"2026-01": 2}}
    made = forecast(sales, reverse="2024-10", **edits)
    return WorkingCase(made.case(COSTS, 3), made.model, source=made.source, costs_accepted=True)


def test_a_working_case_keeps_its_history_and_edits():
    work = messy_work()
    again = WorkingCase.from_dict(json.loads(json.dumps(work.to_dict(), allow_nan=False)))
    refitted = forecast_for(again.source.series, 3, edits=again.source.edits)
    assert refitted.model.to_dict() == again.model.to_dict() == work.model.to_dict()
    assert again.costs_accepted


def test_a_stored_working_case_with_demand_model_2():
    work = WorkingCase.from_dict(json.loads((ROOT / "tests" / "stored" / "demand_model_2.json").read_text()))
    assert [(found.kind, found.is_reversed) for found in work.model.findings] == [
        ("one_off", True),
        ("stock_out", False),
    ]
    # One spike of 1,150 in 22 known months adds 47 to the usual 120.
    assert work.model.mean == pytest.approx(167 * np.array([0.5, 2, 1]), rel=0.04)
    assert work.source.edits.correct == {"2024-03": 110} and work.source.series.dates[-1] == date(2025, 12, 1)


def test_edits_on_periods_that_have_gone_are_dropped():
    edits = DemandEdits(["step", "P1"], ["P1", "P2"], set_demand={"P3": 1, "P4": 2})
    assert edits.within(["P2", "P3"], ["P4"]) == DemandEdits(["step"], ["P2"], set_demand={"P4": 2})


def test_the_chart_marks_findings_and_edits_where_they_are():
    work = messy_work()
    marks = {
        trace.name: (trace.x[0], trace.y[0]) for trace in fan_chart(work.case, work.model, work.source).data
    }
    assert marks["One-off, reversed"] == (9, 1150) and marks["Stock-out"] == (15, 0)
    assert marks["Corrected"] == (2, 110) and marks["Left out"][0] == 1
