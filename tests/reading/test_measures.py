"""Synthetic tables in which a price, a stock or a receipt could pass for demand."""

from datetime import date

import numpy as np
import pytest

from slscc_core.reading import Question
from slscc_core.reading.cells.workbook import Workbook
from tests.reading.helpers import noted, read, refusal, workbook
from tests.reading.test_structure import (
    DAYS,
    ITEMS,
    MONTHS,
    SOLD,
    TOTALS,
    YEAR_TOTALS,
    answered,
    lines,
    table,
)

PRICES = [120, 45, 300]
STOCK = np.random.default_rng(2).integers(200, 900, 63)


def joined(sold, price):
    rows = [[sold.format(item), *SOLD[i, :12]] for i, item in enumerate(ITEMS)]
    rows += [[price.format(item), *[PRICES[i]] * 12] for i, item in enumerate(ITEMS)]
    return table(",".join(["Item", *MONTHS]), rows)


@pytest.mark.parametrize(
    "names", [("{} qty", "{} price"), ("{} (units)", "{} (unit price)"), ("Menge_{}", "Preis_{}")]
)
def test_a_measure_in_a_name_makes_no_item(names):
    assert read(joined(*names)).totals == YEAR_TOTALS
    assert len(read(joined(*names), item_column="Item").totals) == 6


def test_unknown_words_in_names_are_measures_only_if_one_is_like_a_price():
    assert answered(joined("{} - idadi", "{} - bei"), "idadi").totals == YEAR_TOTALS
    sizes = [
        [f"{item} {size}", *SOLD[i, :12] * k]
        for i, item in enumerate(ITEMS)
        for size, k in (("small", 9), ("large", 1))
    ]
    assert len(read(table(",".join(["Item", *MONTHS]), sizes)).totals) == 6


WHOLE = {
    "a running stock": ("Siku,Idadi,Akiba", lambda t: (SOLD[0, t], 2000 - SOLD[0, : t + 1].sum())),
    "a price that steps": ("Siku,Idadi,Bei", lambda t: (SOLD[0, t], 40 + 5 * (t > 9))),
    "one name": ("Siku,Bidhaa,Idadi,Akiba", lambda t: ("Awl", SOLD[0, t], STOCK[t])),
    "names in turn": ("Siku,Bidhaa,Idadi,Bei", lambda t: (ITEMS[t % 3], SOLD[0, t], PRICES[t % 3])),
}


@pytest.mark.parametrize(("header", "row"), WHOLE.values(), ids=WHOLE)
def test_whole_numbers_in_an_unknown_language_are_not_all_items(header, row):
    text = table(header, ((day, *row(t)) for t, day in enumerate(DAYS)))
    assert sum(answered(text, "Idadi").totals.values()) == SOLD[0].sum()


def test_a_price_for_each_shop_is_no_item():
    text = lines("Siku,Store,Idadi,Bei,Akiba", lambda n, d, i, q: (d, ITEMS[i], q, PRICES[i], STOCK[n]))
    assert answered(text, "Idadi").totals == TOTALS


def test_a_standing_order_is_an_item():
    assert (
        len(read(table("Date,Rye,Spelt", ((day, SOLD[0, t], 20) for t, day in enumerate(DAYS)))).totals) == 2
    )


PLAIN = {
    "a revenue": (
        "Siku,Bidhaa,Jumla,Bei,Idadi",
        lambda n, d, i, q: (d, ITEMS[i], q * PRICES[i], PRICES[i], q),
    ),
    "a demand's name": ("Date,Demand name,Item,Qty", lambda n, d, i, q: (d, "Spring", ITEMS[i], q)),
    "a family": ("Date,Famille article,Libellé article,Qté", lambda n, d, i, q: (d, "XXY"[i], ITEMS[i], q)),
    "a work order": ("Date,Item ID,Reference ID,Qty", lambda n, d, i, q: (d, ITEMS[i], f"W{n % 12}", q)),
    "orders to a supplier": (
        "Date,Item,Units Sold,Units Ordered,Inventory Level",
        lambda n, d, i, q: (d, ITEMS[i], q, 50, STOCK[n]),
    ),
    "a channel": (
        "Date,Item,Order type,Qty",
        lambda n, d, i, q: (d, ITEMS[i], ["Web sale", "Shop purchase"][n % 2], q),
    ),
}


@pytest.mark.parametrize(("header", "row"), PLAIN.values(), ids=PLAIN)
def test_lists_that_need_no_question(header, row):
    assert read(lines(header, row)).totals == TOTALS


def typed(usual, other):
    return (
        lines("Date,Item,Entry kind,Qty", lambda n, d, i, q: (d, ITEMS[i], usual, q))
        + f"\n{DAYS[3]},Awl,{other},4"
    )


@pytest.mark.parametrize(
    "types", [("Sales shipment", "Purchase receipt"), ("sale", "restock"), ("keluar", "masuk")]
)
def test_a_ledger_without_signs_asks(types):
    assert answered(typed(*types), types[0]).totals == TOTALS


@pytest.mark.parametrize("types", [("Sale", "Return"), ("Invoice", "Credit note")])
def test_returns_without_a_minus_are_subtracted(types):
    assert read(typed(*types)).totals == TOTALS | {"Awl": TOTALS["Awl"] - 4}
    assert read(typed(*types), returns="ignore").totals == TOTALS


def test_several_placeholder_dates_are_left_out():
    text = lines("Date,Item,Qty", lambda n, d, i, q: (d, ITEMS[i], q))
    assert read(text + "\n2099-01-01,Awl,9\n2099-12-31,Awl,9\n2100-12-31,Awl,9").totals == TOTALS


def test_dates_under_a_month_heading_are_the_first_of_each():
    rows = [(f"{date(2025, n, 1):%d/%m/%Y}", n) for n in range(1, 7)]
    assert read(table("Month,Qty", rows)).periods == tuple(MONTHS[:6])
    assert isinstance(refusal(table("Date,Qty", rows)), Question)


def test_a_date_does_not_make_an_item_table_a_history():
    header = "Item,Stock quantity,Days on hand,Reorder level,LT (days),Last order date"
    reading = read(table(header, [("A", 250, 9, 12, 25, DAYS[0]), ("B", 40, 3, 30, 20, DAYS[8])]))
    assert reading.item_settings["A"] == {"initial_stock": 250, "lead_time": 25}


def test_a_column_of_errors_saved_as_text_stops_its_items():
    assert set(read("Item,Setup cost,Max capacity\nA,5,#REF!\nB,3,#REF!").faults) == {"A", "B"}


def test_a_format_that_hides_errors_says_so_where_a_cost_is_blank(monkeypatch):
    monkeypatch.setattr(Workbook, "hides_errors", True)
    rows = [["Item", "Setup cost", "Capacity"], ["A", 5, 9]]
    assert noted(read(workbook(Items=[*rows, ["B", 4]])), "Save as XLSX")
    assert not noted(read(workbook(Items=rows)), "Save as XLSX")
