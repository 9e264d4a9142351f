import json
from dataclasses import replace

import numpy as np
import pytest

from slscc_core.catalogue.closed_periods import ClosedPeriods, closing_rows, goes_beyond
from slscc_core.catalogue.item import work_for
from slscc_core.catalogue.next_run import plans_of, with_given
from slscc_core.catalogue.plant_request import PlantRequest
from slscc_core.catalogue.plant_run import share_resources
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.runner import plan_catalogue
from slscc_core.catalogue.tables import orders_now
from slscc_core.common.errors import InputError
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.series import Series
from slscc_core.reading.meaning.resource_table import ResourceRow
from slscc_core.reading.meaning.routing import UseRow
from tests.catalogue import shop

QUICK = {"calibrate": False, "scenarios": 20}
ROWS = {"A": {"initial_stock": 30}, "B": {"initial_stock": 45, "lead_time": 1, "receipts": [10, 0, 0, 0]}}


def request(periods=20, rows=ROWS, **keys):
    demand = shop.demand(*(shop.history(item, n, periods) for n, item in enumerate(rows)))
    return Request(demand, shop.HORIZON, shop.COSTS, shop.table(rows), QUICK, **keys)


def plans(asked, production=([40, 0, 50, 0], [0, 60, 0, 25])):
    """Plans by hand, as a run of the request would hand them over."""
    made = {
        item: {
            "periods": list(asked.periods(item)),
            "opening": {k: v for k, v in asked.settings(item).items() if k not in shop.COSTS}
            | ({} if series.is_forecast else {"history_end": {"period": series.periods[-1], "sold": 0}}),
            "production": lots,
            "reorder_point": None,
            "expected_demand": [20.4] * 4,
        }
        for (item, series), lots in zip(asked.demand.series.items(), production, strict=False)
    }
    return with_given(made, asked)


def closed(asked, earlier=None, carry=True, last=None, **entered):
    last = last or plans(asked)
    rows = [replace(row, **entered.get(row.item, {})) for row in closing_rows(last, asked.demand, False)]
    stored = json.dumps(ClosedPeriods.of(last, rows, asked.demand, False, carry, earlier))
    return ClosedPeriods(*json.loads(stored)).checked()


def opening(asked, item):
    return [asked.settings(item)[key] for key in ("initial_stock", "receipts", "frozen_lots")]


def plant(asked, capacity):
    uses = [UseRow(item, "Saw", 1, 0) for item in asked.items]
    return PlantRequest(asked, [ResourceRow("Saw", None, capacity)], uses, gap=0.05)


def test_the_form_and_the_orders_start_from_the_plan():
    rows = closing_rows(plans(request()), request().demand, False)
    assert [(row.sales[0], row.made, row.released) for row in rows] == [(20, 40, None), (20, 10, 60)]
    assert orders_now(plans(request())).values.tolist() == [["A", "W21", "W21", 40], ["B", "W21", "W22", 60]]


def test_two_closings_move_stock_orders_and_history_on():
    first = closed(request(), A={"sales": (33, 0), "made": 35}, B={"released": 70})
    second = first.request(request(), freeze=2)
    assert second.periods("A") == ("W22", "W23", "W24", "W25")
    assert opening(second, "A") == [32, [0, 0, 0, 0], [0, 50]]
    assert opening(second, "B") == [35, [70, 0, 0, 0], [0, 0]]
    third = closed(second, first, last=plans(second, ([0, 50, 0, 0], [0, 0, 25, 0]))).request(request(), 0)
    assert third.demand.series["A"].values[-2:].tolist() == [33, 20]
    assert (third.settings("A")["initial_stock"], third.settings("B")["initial_stock"]) == (12, 85)


@pytest.mark.parametrize(("carry", "receipts"), [(True, 66), (False, 60)])
def test_an_order_that_did_not_come_is_overdue_or_cancelled(carry, receipts):
    moved = closed(request(), carry=carry, B={"made": 4}).request(request(), 0)
    assert opening(moved, "B") == [29, [receipts, 0, 0, 0], []]
    assert any("Overdue" in note and "6 of 'B'" in note for note in moved.notes()) == carry


def test_a_longer_history_closes_its_periods_and_waits_until_then():
    longer = request(22)
    assert goes_beyond(plans(request()), longer.demand) and not goes_beyond(plans(longer), longer.demand)
    assert closed(request()).request(longer, 0).periods("A")[0] == "W22"
    rows = closing_rows(plans(request()), longer.demand, True)
    moved = ClosedPeriods.of(plans(request()), rows, longer.demand, True).request(longer, 0)
    assert moved.periods("A")[0] == "W23"
    assert moved.settings("B")["initial_stock"] == 45 + 10 + 60 - longer.demand.series["B"].values[-2:].sum()
    with pytest.raises(InputError, match="adds no finished period"):
        closing_rows(plans(request()), request().demand, True)


def test_a_count_since_the_closing_is_used_and_one_before_it_moves_on():
    last = closed(request(edits={"A": {"initial_stock": 100}}))
    assert last.request(request(), 0).settings("A")["initial_stock"] == 120
    assert last.request(request(edits={"A": {"initial_stock": 30}}), 0).settings("A")["initial_stock"] == 30
    assert (
        last.request(request(rows=ROWS | {"A": {"initial_stock": 7}}), 0).settings("A")["initial_stock"] == 7
    )


def test_a_table_by_period_that_moves_on_keeps_the_released_lot():
    later = request(rows=ROWS | {"B": ROWS["B"] | {"receipts": [0, 0, 0, 5]}})
    assert closed(request()).request(later, 0).settings("B")["receipts"] == [60, 0, 0, 5]


def test_a_forecast_starts_a_period_later():
    forecast = Series("A", tuple("123456"), np.full(6, 20.0), is_forecast=True)
    asked = replace(request(), demand=shop.demand(forecast))
    moved = closed(asked, A={"sales": (25, 0)}).request(asked, 0)
    assert (moved.periods("A"), moved.settings("A")["initial_stock"]) == (tuple("2345"), 45)


def test_released_and_frozen_lots_take_the_machines_time():
    def solved(freeze, capacity):
        wanted = plant(closed(request()).request(request(), freeze), capacity)
        return share_resources(
            wanted, plan_catalogue(wanted.request, shop.InlineExecutor(), for_plant=True), workers=1
        )

    result = solved(0, 60)
    assert result.fits and result.production[:, 0].tolist() == [0, 60]
    assert result.resources[0].load[0] == 60
    assert ["B", "W22"] not in result.to_frame("orders")[["Item", "Arrival"]].values.tolist()
    assert all(change["period"] != "W22" for change in result.since_last_plan[1]["changes"])
    assert plans_of(result)["B"]["opening"]["frozen_lots"] == [60]

    result = solved(2, 55)
    assert (result.status, result.resources[0].overload[0]) == ("infeasible", 5)
    assert result.production[0, :2].tolist() == [0, 50]
    assert any("frozen or already released" in note for note in result.notes)


def test_a_plants_item_opens_with_its_released_lot_on_order():
    case = work_for(plant(closed(request()).request(request(), 0), 60).request.task("B")).case
    assert (case.receipts.tolist(), case.frozen_lots.tolist()) == ([60, 0, 0, 0], [])


def test_an_items_finding_can_be_reversed():
    history = shop.history("A", periods=30)
    history.values[12] = 400
    asked = Request(shop.demand(history), 4, shop.COSTS, options=QUICK)
    for edits in ({}, {"A": DemandEdits(reverse=("W13", "no longer there"))}):
        (result,) = plan_catalogue(replace(asked, demand_edits=edits), shop.InlineExecutor()).outcomes()
        assert [(one["kind"], one["is_reversed"]) for one in result.findings] == [("one_off", bool(edits))]


def test_a_longer_history_shows_where_the_entries_were_wrong():
    longer = request(22).demand
    sold = {item: series.values[20] for item, series in longer.series.items()}
    closing = closed(request(), A={"sales": (333, 0)}, B={"sales": (sold["B"], 0)})
    assert closing.differences(longer) == [f"A sold {sold['A']:g} in W21, not 333"]
    assert closing.differences(request().demand) == []
