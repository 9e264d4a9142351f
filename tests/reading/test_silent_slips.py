"""Words and cells that could pass for something else without a sign."""

import pytest

from tests.reading.helpers import noted, read
from tests.reading.test_siblings import days, table


@pytest.mark.parametrize("total", ["Total", "Итого", "Toplam", "Summa", "Yhteensä", "合计", "All products"])
def test_a_total_row_is_no_item(total):
    reading = read(f"Item,2025-01,2025-02\nBran,1,2\nAll Bran,4,5\n{total},5,7")
    assert reading.totals == {"Bran": 3, "All Bran": 9}


def test_a_percentage_over_100_is_a_fault_and_not_divided_again():
    reading = read("Item,Service level\nA,150%\nB,95\nC,90%")
    assert list(reading.faults) == ["A"]
    assert [reading.item_settings[item]["service_level"] for item in "BC"] == [0.95, 0.9]


def test_a_lead_time_may_be_written_in_periods():
    reading = read("Item,Lead time\nA,2 periods\nB,1 period\nC,3")
    assert [row["lead_time"] for row in reading.item_settings.values()] == [2, 1, 3]
    assert list(read("Item,Lead time\nA,2 periods\nB,14 days").faults) == ["A"]


@pytest.mark.parametrize("heading", ["Overtime €/h", "Overtime (CHF/h)", "Overtime ¥/h", "Overtime dollars"])
def test_overtime_in_a_currency_is_its_cost(heading):
    (row,) = read(f"Resource,Capacity,{heading}\nSaw,160,45", prefer="resources").resources.rows
    assert (row.overtime, row.overtime_cost) == (None, 45)


@pytest.mark.parametrize(("unit", "hours"), [("std min", 0.5), ("Std", 30)])
def test_standard_minutes_are_not_german_hours(unit, hours):
    (row,) = read(f"Item,Resource,Run time ({unit})\nA,Saw,30", prefer="costs").routing.rows
    assert row.unit_time == hours


def test_a_best_sellers_description_is_no_type_of_movement():
    sold = {"Bolt": 200, "Nut": 30, "Pin": 31, "Clip": 32, "Hook": 33}
    rows = [(day, f"A-{qty}", name, qty) for day in days(6, 7) for name, qty in sold.items()]
    reading = read(table(["Date", "Article no", "Description", "Qty"], *rows))
    assert reading.totals == {f"A-{qty}": 6 * qty for qty in sold.values()}
    assert reading.other_names == {f"A-{qty}": name for name, qty in sold.items()}


def test_cancelled_lines_are_pointed_out_though_no_date_repeats():
    reading = read("Date,Qty,Status\n2025-01-13,5,Shipped\n2025-01-14,4,Cancelled\n2025-01-15,3,Shipped")
    assert noted(reading, "Rows count whatever their 'Status'")


@pytest.mark.parametrize("units", [",,min,EUR", "-,-,min/unit,EUR"])
def test_run_times_take_their_unit_from_a_row_under_the_headings_and_a_total_is_no_fault(units):
    routing = read(f"Item,Resource,Run time,Unit cost\n{units}\nA,Saw,30,2\nB,Saw,6,3\nTotal,,36,5").routing
    assert [row.unit_time for row in routing.rows] == pytest.approx([0.5, 0.1])
    assert not routing.faults


def test_capacities_take_their_unit_from_a_row_under_the_headings():
    reading = read("Resource,Capacity,Overtime\n,min,h\nSaw,600,2\nPress,120,0", prefer="resources")
    assert [(row.capacity, row.overtime) for row in reading.resources.rows] == [(10, 2), (2, 0)]


@pytest.mark.parametrize("first", ["10.91", "Mar-25"])
def test_a_first_column_with_some_cells_like_months_is_no_outline(first):
    items = {"Anvil": first, "Bucket": "23.88", "Drill": "27.48", "Easel": "31.50", "Funnel": "44.20"}
    rows = [(cell, item, day, 30 + n) for n, day in enumerate(days(8, 7)) for item, cell in items.items()]
    reading = read(table(["Price", "Item", "Date", "Qty"], *rows))
    assert reading.totals == dict.fromkeys(items, 268)
