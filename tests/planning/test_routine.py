import json

import numpy as np
import pandas as pd
import pytest

from slscc_core import Case, InputError, plan
from slscc_core.api.frames import read_pandas
from slscc_core.demand.forecast import forecast_for
from slscc_core.model.reorder_rule import ReorderRule
from slscc_core.planning.routine.closing import close_period, close_with_history
from slscc_core.planning.routine.ledger import FollowedPlan
from slscc_core.planning.routine.lot_changes import LastPlan, lot_changes
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading import ReadOptions

SALES = pd.Series(
    [96, 104, 99, 110, 93, 101, 107, 95, 98, 105, 102, 97, 120, 80],
    index=pd.period_range("2025-01", periods=14, freq="M"),
    name="Bench",
)
COSTS = {"setup_cost": 150, "holding_cost": 1, "fill_rate": 0.95}
QUICK = COSTS | {"calibrate": False, "scenarios": 30}


def history(months):
    return read_pandas(SALES[:months], ReadOptions(prefer="history")).series_named(None)


def working(**settings):
    forecast = forecast_for(history(12), 4)
    return WorkingCase(forecast.case(COSTS | settings, 30), forecast.model, source=forecast.source)


def test_closing_moves_stock_orders_costs_and_history_on():
    work = working(initial_stock=150, lead_time=2, receipts=[20, 30, 0, 0], unit_cost=[1, 2, 3, 4])
    moved = close_period(work, FollowedPlan(work.case, np.array([0, 0, 200.0, 70])), 180, 20)
    case = moved.case
    assert case.periods == ("2026-02", "2026-03", "2026-04", "2026-05")
    assert (case.initial_stock, case.receipts.tolist()) == (-10, [30, 200, 0, 0])
    assert (case.unit_cost.tolist(), case.fill_rate) == ([2, 3, 4, 4], 0.95)
    assert (moved.source.series.values[-1], moved.last_plan.lots) == (180, (0, 0, 70))
    assert WorkingCase.from_dict(json.loads(json.dumps(moved.to_dict()))).last_plan == moved.last_plan


def test_a_longer_history_replays_the_rule_on_what_was_sold():
    work = working(policy="reorder", initial_stock=10)
    rule = ReorderRule(np.full(4, 90.0), np.full(4, 200.0))
    moved = close_with_history(work, FollowedPlan(work.case, np.zeros(4), rule), history(14))
    # It makes 190, is down to 80 after a month, makes 120, and sells 80.
    assert (moved.case.periods[0], moved.case.initial_stock) == ("2026-03", 120)
    with pytest.raises(InputError, match="Give a longer one"):
        close_with_history(work, FollowedPlan(work.case, np.zeros(4)), history(12))


@pytest.mark.parametrize(
    ("periods", "following"),
    [(None, "4"), (["2026-10", "2026-11", "2026-12"], "2027-01"), (["Oct", "Nov", "Dec"], "Jan")],
)
def test_a_table_of_scenarios_moves_on_and_stays_frozen(periods, following):
    case = Case([5], [[6, 7], [8, 9]], periods=periods, frozen_lots=[5], capacity=[50, 50, 0])
    moved = close_period(WorkingCase(case), FollowedPlan(case, np.array([5.0, 17, 0])), 4, 5).case
    assert (moved.periods[-1], moved.demand.tolist()) == (following, [[6, 7, 7], [8, 9, 9]])
    assert (moved.initial_stock, moved.frozen_lots.tolist(), moved.capacity.tolist()) == (
        1,
        [17],
        [50, 0, 50],
    )


def test_each_kind_of_change_is_named():
    last = LastPlan(tuple("123456789"), (50, 80, 0, 60, 0, 0, 0, 0, 30))
    found = lot_changes(last, Case([0] * 10), [50, 0, 90, 65, 0, 0, 0, 0, 0, 200])
    assert list(map(str, found)) == [
        "Moved: 90 in period 3, was 80 in period 2",
        "Resized: 65 in period 4, was 60",
        "Cancelled: 30 in period 9",
        "New: 200 in period 10",
    ]


def test_a_run_goes_on_from_the_one_before(tmp_path):
    path = tmp_path / "last.json"
    first = plan(SALES[:12], 4, initial_stock=40, out=path, **QUICK)
    second = plan(SALES[:13], 4, initial_stock=40, previous=path, freeze=2, **QUICK)
    assert second.case.initial_stock == pytest.approx(40 + first.production[0] - 120)
    assert second.shown.production[:2] == first.production[1:3]
    third = plan(SALES, 4, initial_stock=40, previous=second, **QUICK)
    assert third.case.initial_stock == pytest.approx(40 + sum(first.production[:2]) - 200)
    assert plan(SALES, 4, initial_stock=7, previous=second, **QUICK).case.initial_stock == 7
    assert plan(SALES, 4, initial_stock=40, previous=second, counted=True, **QUICK).case.initial_stock == 40


@pytest.mark.parametrize(
    ("text", "said"),
    [("a,b", "not JSON"), ("[1]", "no item's plan"), ('{"name": "Bench", "opening": {}}', "damaged")],
)
def test_another_file_is_no_previous_run(tmp_path, text, said):
    (path := tmp_path / "last.json").write_text(text)
    with pytest.raises(InputError, match=said):
        plan(SALES, 4, previous=path, **QUICK)


@pytest.mark.parametrize(("carry", "receipts"), [(True, [45, 0, 0, 0]), (False, [30, 0, 0, 0])])
def test_an_open_order_that_did_not_come_is_still_expected_unless_cancelled(carry, receipts):
    work = working(receipts=[20, 30, 0, 0])
    moved = close_period(work, FollowedPlan(work.case, np.array([90.0, 0, 0, 0])), 0, 5, None, carry)
    assert (moved.case.initial_stock, moved.case.receipts.tolist()) == (5, receipts)
