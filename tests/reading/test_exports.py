"""Synthetic tables laid out as planners' systems export them. The right answers are model-labelled."""

import calendar

import pytest

from tests.reading.helpers import read, refusal
from tests.reading.test_namesakes import SALES
from tests.reading.test_siblings import FORECAST, ORDERS, days, table

BOTH = {"A-1": 648, "B-2": 648}


def listing(headings, row):
    """Twelve weeks of two items. In `row`, `n` counts the rows and `line` the lines of an order."""
    cells = [
        {"day": day, "item": item, "qty": qty, "money": 2.5 * qty, "n": 2 * n + k, "line": k + 1}
        for n, (day, qty) in enumerate(zip(days(12, 7), SALES, strict=True))
        for k, item in enumerate(BOTH)
    ]
    return "\n".join([headings, *(row.format(size="SM"[cell["n"] % 2], **cell) for cell in cells)])


def side_by_side(headings, *columns):
    return table(headings.split(","), *zip(days(12), *columns, strict=True))


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("Day,Product title,Variant SKU,Net items sold,Gross sales", "{day},{size},{item},{qty},{money}"),
        ("Date,Billing Document,Item,Material,Billed Quantity", "{day},9{n},{line}0,{item},{qty}"),
        ("Order ID,Date,Item #,SKU,Quantity", "5{n},{day},{line},{item},{qty}"),
        ("Forecast Name,Item No.,Date,Forecast Quantity", "2027,{item},{day},{qty}"),
        ("SKU,Week,Statistical forecast,Sales override,Final forecast", "{item},{day},{n},-7,{qty}"),
        ("SKU,Week,Baseline forecast,Promo uplift,Total forecast", "{item},{day},{n},7,{qty}"),
        ("SKU,Week,Forecast,Adjusted forecast", "{item},{day},{qty},"),
        ("Item,Week,Forecast Value,Forecast Units", "{item},{day},{money},{qty}"),
        ("Item,Week,Sales ($),Sales (units)", "{item},{day},{money},{qty}"),
        ("Material,Week,Total consumption,Unplanned consumption", "{item},{day},{qty},{line}"),
        ("Item,Week,Budget Qty,Actual Qty", "{item},{day},{n},{qty}"),
        ("date,store_nbr,item_nbr,unit_sales", "{day},1,{item},{qty}"),
        ("Date,Type,Item,Qty", "{day},Purchase,{item},{qty}"),
        ("Date,Type,Item,Qty", "{day},Sales Receipt,{item},{qty}\n{day},Invoice,{item},0"),
        ("Fecha,Producto,Concepto,Entradas,Salidas", "{day},{item},Venta,,{qty}\n{day},{item},Compra,90,"),
        ("Date,Item,Values,Figure", "{day},{item},Sum of Units,{qty}\n{day},{item},Sum of Sales,{money}"),
    ],
)  # fmt: skip
def test_a_list_gives_each_item_its_quantity(headings, row):
    assert read(listing(headings, row)).totals == BOTH


@pytest.mark.parametrize(("heading", "movement"), [("Movement", "Goods receipt"), ("Movement Type", "101")])
def test_receipts_alone_are_planned_only_if_asked_for(heading, movement):
    text = listing(f"Date,Item,{heading},Quantity", f"{{day}},{{item}},{movement},{{qty}}")
    assert read(text, where=tuple(refusal(text).choices)).totals == BOTH


@pytest.mark.parametrize("heading", ["Requirement", "Net requirements", "Target", "Sales Target"])
def test_what_is_wanted_may_look_ahead(heading):
    assert refusal(side_by_side(f"Date,{heading}", SALES)).option == "kind"


def test_the_target_of_a_forecasting_library_is_a_history():
    assert read(side_by_side("timestamp,target", SALES)).kind == "history"


@pytest.mark.parametrize("name", ["Cases", "Volume", "Sum"])
def test_a_heading_that_may_be_an_item_is_asked_about(name):
    text = side_by_side(f"Date,{name},Straps,Plugs", SALES, SALES[::-1], SALES[3:] + SALES[:3])
    assert f"{name}+Straps+Plugs" in refusal(text).choices


@pytest.mark.parametrize("heading", ["wind_kmh", "Windstärke"])
def test_the_wind_is_no_item(heading):
    assert read(side_by_side(f"Date,Bread,{heading}", SALES, [n % 7 for n in SALES])).totals == {"Bread": 648}


@pytest.mark.parametrize("subtotals", [True, False])
def test_a_compact_pivot_has_its_years_among_the_months(subtotals):
    rows = []
    for year in (2025, 2024):
        rows.append([year, *[648 if subtotals else ""] * 2])
        for n, sold in enumerate(SALES):
            rows += [[f"Qtr{n // 3 + 1}", *[sum(SALES[n : n + 3]) if subtotals else ""] * 2]] * (n % 3 == 0)
            rows.append([calendar.month_abbr[n + 1], sold, sold])
    reading = read(table(["Row Labels", *BOTH], *rows, ["Grand Total", 1296, 1296]))
    assert (reading.kind, reading.periods[::23]) == ("history", ("2024-01", "2025-12"))
    assert reading.totals == dict.fromkeys(BOTH, 1296)


WEEKS = list(zip(days(12, 7), SALES, strict=True))


@pytest.mark.parametrize(
    "rows",
    [
        [["Row Labels", "Sum of Qty"], *(row for item in BOTH for row in ([item, 648], *WEEKS))],
        [
            ["Row Labels", "Sum of Qty"],
            *(row for day, qty in WEEKS for row in ([day, 2 * qty], ["A-1", qty], ["B-2", qty])),
            ["Grand Total", 1296],
        ],
        [
            ["Row Labels", "Sum of Qty"],
            ["Total", 1296],
            *(
                row
                for item in BOTH
                for row in ([item, 648], [2025, 648], *zip(calendar.month_abbr[1:], SALES, strict=True))
            ),
        ],
        [
            ["Item", "Date", "Qty"],
            *(row for item in BOTH for row in ([item, "", 648], *(["", *week] for week in WEEKS))),
        ],
        [
            ["", "Date", "Qty"],
            *(
                row
                for item in BOTH
                for row in ([item, "", ""], *(["", *week] for week in WEEKS), [f"Total for {item}", "", 648])
            ),
        ],
    ],
)
def test_a_label_holds_for_the_rows_under_it(rows):
    reading = read(table(*rows))
    assert (reading.totals, len(reading.periods)) == (BOTH, 12)


@pytest.mark.parametrize(
    ("heading", "old", "new"),
    [("Forecast Version", 1, 2), ("Snapshot", "2024-11-01", "2024-12-01"), ("Scenario", "Actual", "Budget")],
)
def test_versions_of_a_forecast_are_not_added_up(heading, old, new):
    rows = f"{{item}},{{day}},{old},{{n}}\n{{item}},{{day}},{new},{{qty}}"
    text = listing(f"Item,Date,{heading},Forecast Qty", rows)
    assert f"{heading}={new}" in refusal(text).choices
    assert read(text, where=(f"{heading}={new}",)).totals == BOTH


def test_measures_side_by_side_are_no_items():
    assert read(side_by_side("Date,Sales,Production", SALES, SALES[::-1])).totals == {"Sales": 648}
    assert "Qty (kg)" in refusal(side_by_side("Date,Qty (pcs),Qty (kg)", SALES, SALES[::-1])).choices


def test_weeks_called_s1_are_no_scenarios():
    weeks = [f"S{n}" for n in range(1, 7)]
    reading = read(table(["Semaine", *weeks], ["Prévisions", *FORECAST], ["Commandes fermes", *ORDERS]))
    assert reading.series["Prévisions"].booked.tolist() == ORDERS


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("No.,Description,Lead Time Calculation\nA,Desk,2W", {"lead_time": 2}),
        ("Item,Cost,Safety stock,Closing stock\nA,12,5,40", {"unit_cost": 12, "initial_stock": 40}),
        ("Variant SKU,Variant Inventory Qty,Cost per item\nA,40,12", {"unit_cost": 12, "initial_stock": 40}),
        ("Item,Average Cost,Base Price\nA,12,30", {"unit_cost": 12}),
        (
            "Material,Moving price,Price unit,Unrestricted,Rounding value\nA,1200,100,40,50",
            {"unit_cost": 12, "initial_stock": 40, "lot_multiple": 50},
        ),
    ],
)
def test_item_tables(text, settings):
    assert read(text).item_settings == {"A": settings}
