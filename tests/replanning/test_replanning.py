import json
from dataclasses import replace

import numpy as np
import pytest

from slscc_core.backtest.replay import backtest
from slscc_core.charts.replanning import cost_curves_chart, stock_held_chart
from slscc_core.common.errors import Cancelled, InputError
from slscc_core.demand.forecast import Forecast, forecast_for
from slscc_core.demand.model import DemandModel
from slscc_core.planning.pipeline import plan_series
from slscc_core.replanning.policies import FixedPolicy, ReorderPolicy
from slscc_core.replanning.replay import replan, replay_item, replayed_span
from slscc_core.replanning.report import ReplanningReport
from slscc_core.replanning.result import CostCurve
from slscc_core.replanning.rivals import FACTORS, MinMax, Mrp
from slscc_core.runtime.progress import Watch
from slscc_core.storage.folders import SAMPLES
from tests.cli.test_solve import run
from tests.demand.made_up import noisy, series

STEADY = series(noisy([100] * 30, 0.2), "week")
COSTS = {"setup_cost": 450, "holding_cost": 1, "policy": "reorder"}
SETTINGS = COSTS | {"fill_rate": 0.98}
NO_SAFETY = int(np.flatnonzero(FACTORS == 0)[0])


def known(mean, spread, horizon=6):
    model = DemandModel(np.full(horizon, float(mean)), np.full(horizon, float(spread)))
    return lambda past: Forecast("Synthetic", tuple(map(str, range(horizon))), model)


def runs_of(rule, history, span, settings, fitted):
    return replay_item(history, span, settings, {"rule": rule}, fitted).runs["rule"]


def test_the_last_periods_without_a_blank_are_replayed():
    assert replayed_span(STEADY, None, 0) == range(15, 30)
    assert replayed_span(STEADY, 99, 0) == range(6, 30)
    assert replayed_span(series([1] * 20 + [np.nan] + [1] * 5 + [np.nan] * 2), None, 0) == range(21, 26)
    assert not replayed_span(STEADY, 2, 2)
    assert not replayed_span(series([1] * 6), None, 0)


@pytest.mark.parametrize(
    "settings",
    [
        {"fill_rate": 0.98, "unit_cost": 5},
        {"fill_rate": 0.95, "lead_time": 2, "initial_stock": 120, "capacity": 260, "lot_multiple": 10},
        {"service_level": 0.9},
        {"shortage_cost": 12, "min_lot": 150},
    ],
)
def test_each_order_is_the_one_that_the_plan_of_that_period_gives(settings):
    settings, lead = COSTS | settings, settings.get("lead_time", 0)
    runs = runs_of(
        ReorderPolicy(True, ()), STEADY, range(24, 30), settings, lambda past: forecast_for(past, 8)
    )
    stock, due = settings.get("initial_stock", 0), np.zeros(14)
    for t in range(6 - lead):
        now = settings | {"initial_stock": stock, "receipts": due[t : t + 8].copy()}
        due[t + lead] = plan_series(STEADY.before(24 + t), 8, now).shown.production[lead]
        stock += due[t] - STEADY.values[24 + t]
        assert runs.stock[0, t] == pytest.approx(stock)
    assert runs.lots[0] == pytest.approx(due[:6])
    assert due.any()


def test_no_rule_sees_the_demand_that_it_is_judged_on():
    surge = replace(STEADY, values=STEADY.values + 500 * (np.arange(30) >= 28))
    calm, shocked = (replan([history], 4, SETTINGS, origins=3).items[0] for history in (STEADY, surge))
    for key in calm.runs:
        assert np.array_equal(calm.runs[key].lots[:, :2], shocked.runs[key].lots[:, :2])
        assert shocked.runs[key].late.sum() > calm.runs[key].late.sum()


def test_the_rivals_on_certain_demand_can_be_worked_out_by_hand():
    flat, settings = series([100] * 12), SETTINGS | {"lead_time": 1, "receipts": [100, 0, 0, 0, 0, 0, 0]}
    mrp, min_max = (
        runs_of(rule, flat, range(5, 12), settings, known(100, 0, 7)) for rule in (Mrp(), MinMax())
    )
    assert mrp.lots[NO_SAFETY].tolist() == [0, 300, 0, 0, 300, 0, 0]
    assert (mrp.cost[NO_SAFETY], mrp.late[NO_SAFETY], mrp.asked) == (2 * 450 + 600, 0, 600)
    assert min_max.lots[NO_SAFETY].tolist() == [0, 400, 0, 0, 0, 400, 0]


def test_mrp_builds_ahead_of_a_shutdown():
    settings = SETTINGS | {"setup_cost": 0, "capacity": [250, 250, 0, 0, 250, 250]}
    runs = runs_of(Mrp(), series([100] * 12), range(6, 12), settings, known(100, 0))
    assert runs.lots[NO_SAFETY].tolist() == [150, 250, 0, 0, 100, 100]


def test_fixed_plans_follow_one_another_without_a_gap():
    settings = SETTINGS | {"lead_time": 2, "initial_stock": 200}
    runs = runs_of(FixedPolicy(False, [1.0]), series([100] * 20), range(6, 20), settings, known(100, 0))
    assert (runs.late[0], runs.met[0], runs.lots.sum()) == (0, 1, 1200)


def test_a_rival_is_charged_its_cheapest_way_to_the_fill_rate():
    fill, cost = np.array([0.9, 0.95, 0.96, 1.0, 0.93]), np.array([10, 19, 16, 40, 30.0])
    curve = CostCurve(tuple("abcde"), fill, fill, cost, 0 * cost)
    assert curve.efficient.tolist() == [0, 2, 3]
    assert [curve.cost_at(rate) for rate in (0.5, 0.95, 0.98)] == pytest.approx([10, 15, 28])
    assert curve.nearest(0.95) == 2
    assert replace(curve, fill_rate=fill - 0.1).cost_at(0.95) is None


def test_items_are_pooled_by_their_units_and_short_ones_are_named():
    double = replace(STEADY, item="<b>Double", values=2 * STEADY.values)
    found = replan([STEADY, double, replace(series([5] * 4), item="New")], 4, SETTINGS, origins=4)
    runs = [item.runs["reorder"] for item in found.items]
    late = sum(
        np.clip(-each.stock[0], 0, item.demand).sum() for each, item in zip(runs, found.items, strict=True)
    )
    assert found.delivered == pytest.approx(1 - late / (3 * STEADY.values[-4:].sum()))
    assert "too little history: New" in ReplanningReport(found).remarks()[-1]
    assert [trace.name for trace in cost_curves_chart(found).data] == [
        "Reorder rule",
        "Fixed plan",
        "MRP",
        "Min-max",
    ]
    assert list(stock_held_chart(found, found.items[1]).data[0].y) == runs[1].stock[0].tolist()


def test_a_history_without_demand_costs_nothing():
    found = replan([series([0] * 14)], 3, SETTINGS, origins=2)
    assert (found.delivered, found.standing("mrp").cost, found.standing("mrp").saving) == (1, 0, None)


def test_what_cannot_be_replayed_is_refused_with_its_cure():
    with pytest.raises(InputError, match="Lengthen the horizon"):
        replan([STEADY], 3, SETTINGS | {"lead_time": 3})
    with pytest.raises(InputError, match="longer history"):
        replan([series([5] * 6)], 3, SETTINGS)
    with pytest.raises(InputError, match="replan"):
        backtest([STEADY], 3, SETTINGS)
    with pytest.raises(Cancelled):
        replan([STEADY], 3, SETTINGS, watch=Watch(cancelled=lambda: True))


def test_the_command_tests_the_policy_that_is_asked_for(capfd, tmp_path):
    flags = [SAMPLES / "history.csv", "--item", "Garden bench", "--horizon", "4", "--origins", "2"]
    flags += ["--setup-cost", "900", "--holding-cost", "1", "--fill-rate", "98%"]
    status, text, _ = run(
        capfd, "backtest", *flags, "--policy", "reorder", "--json", "--out", tmp_path / "a.csv"
    )
    data = json.loads(text)
    assert (status, data["plans"], data["promised_fill_rate"]) == (0, 2, 0.98)
    assert list(data["rules"]) == ["reorder", "fixed", "mrp", "min_max"]
    assert len((tmp_path / "a.csv").read_text().splitlines()) == 1 + 4 * 2
    assert "Over 2 periods, the fixed plan met" in run(capfd, "backtest", *flags)[1]


def test_the_sales_beside_a_forecast_are_what_is_replayed(capfd, tmp_path):
    months = [f"{2024 + n // 12}-{n % 12 + 1:02}" for n in range(18)]
    rows = [f"{month},{90 + n if n < 14 else ''},100" for n, month in enumerate(months)]
    (file := tmp_path / "both.csv").write_text("\n".join(["Month,Actual,Forecast", *rows]))
    flags = ["--horizon", "3", "--origins", "1", "--holding-cost", "1", "--fill-rate", "0.9", "--json"]
    status, text, _ = run(capfd, "backtest", file, *flags)
    assert (status, json.loads(text)["replays"][0]["demand"]) == (0, 103)
