"""Synthetic tables whose headings are unknown or misleading. The right answers are model-labelled."""

import math

import pytest

from slscc_core.model.keys import SETTINGS
from slscc_core.reading.spelling import spelt_alike
from slscc_core.reading.values.units import time_units
from tests.reading.helpers import noted, read, refusal
from tests.reading.test_siblings import FORECAST, MONTHS, ORDERS, days, table

SALES = [52, 31, 77, 40, 68, 25, 59, 83, 36, 71, 44, 62]
CODED = table(
    ["Date", "Product name", "SKU", "Qty"],
    *([day, name, code, 2] for day in days(6) for name, code in (("Awl", "T-1"), ("Saw", "T-2"))),
)


@pytest.mark.parametrize("name", ["Bucket", "Lager", "Ticket", "Max", "Dates"])
def test_an_item_named_like_a_heading_is_kept(name):
    columns = [["Day", *days(12)], ["Awl", *SALES[::-1]], [name, *SALES], ["Saw", *SALES[3:], *SALES[:3]]]
    totals = dict.fromkeys(["Awl", name, "Saw"], 648)
    assert read(table(*zip(*columns, strict=True))).totals == totals
    assert read(table(*columns)).totals == totals


def test_a_count_of_the_periods_is_no_item():
    rows = [[day, n + 1, SALES[n], SALES[-n]] for n, day in enumerate(days(12))]
    assert list(read(table(["Date", "Step", "Awl", "Saw"], *rows)).totals) == ["Awl", "Saw"]


def test_lags_and_averages_are_no_items():
    rows = [[day, SALES[n], SALES[n - 1], 50 + n % 5] for n, day in enumerate(days(12))]
    assert read(table(["date", "sales", "sales_lag_1", "sales_rolling_7"], *rows)).totals == {"sales": 648}


@pytest.mark.parametrize(
    ("heading", "figures"),
    [
        ("Oras", [round(15 + 8 * math.sin(n / 5)) for n in range(36)]),
        ("Krituliai (mm)", [n * n % 11 for n in range(36)]),
    ],
)
def test_whole_numbers_like_the_weather_are_asked_about(heading, figures):
    rows = zip(days(36), figures, [3 * sold for sold in SALES * 3], strict=True)
    assert refusal(table(["Diena", heading, "Ledai"], *rows)).option == "quantity_column"


def test_a_code_goes_before_its_name_which_still_finds_it():
    reading = read(CODED)
    assert reading.totals == {"T-1": 12, "T-2": 12}
    assert reading.series_named("Saw").item == "T-2"


@pytest.mark.parametrize(
    ("sales", "items"),
    [
        (CODED, "Product,Setup cost\nAwl,5\nSaw,7"),
        (CODED, "SKU,Setup cost\nT-1,5\nT-2,7"),
        (CODED.replace("SKU", "Note"), "Product,SKU,Setup cost\nAwl,T-1,5\nSaw,T-2,7"),
    ],
)
def test_two_files_match_by_the_column_that_both_have(sales, items):
    demand, costs = spelt_alike(read(sales), read(items))
    assert [costs.item_settings[item]["setup_cost"] for item in demand.series] == [5, 7]
    assert spelt_alike(demand, costs) == (demand, costs)


def test_a_reference_that_never_recurs_is_no_item():
    rows = [[day, name, 3, f"pi_{day:%j}{name}"] for day in days(12) for name in ("Yla", "Pjūklas")]
    assert read(table(["Data", "Prekė", "Kiekis", "Ref"], *rows)).totals == {"Yla": 36, "Pjūklas": 36}


def test_periods_show_by_their_figures():
    rows = [[year, n + 1, sold] for year in (2024, 2025) for n, sold in enumerate(SALES)]
    assert read(table(["Év", "Hónap", "Darab"], *rows)).periods[::23] == ("2024-01", "2025-12")
    counted = read(table(["Savaitė", "Forecast"], *enumerate(FORECAST, 1)))
    assert (counted.kind, counted.totals) == ("forecast", {"Forecast": 608})


def test_twelve_figures_after_a_year_are_its_months():
    reading = read(table([2024, *SALES], [2025, *SALES]))
    assert (reading.periods[-1], sum(reading.totals.values())) == ("2025-12", 1296)


def test_unmarked_series_with_gaps_are_no_scenarios():
    assert (
        read(table(*([n + 1, sold, sold if n > 3 else ""] for n, sold in enumerate(SALES)))).kind == "history"
    )


def test_a_schedule_in_rows_keeps_its_orders_in_any_language():
    rows = [
        row for item in ("Syl", "Såg") for row in ([item, "Prognos", *FORECAST], ["", "Kundorder", *ORDERS])
    ]
    reading = read(table(["Benämning", "", *MONTHS], *rows))
    assert [series.booked.tolist() for series in reading.series.values()] == [ORDERS, ORDERS]


def test_few_large_figures_that_balance_the_rest_may_be_receipts():
    rows = [[day, "Awl", "WZ", 20 + n % 7] for n, day in enumerate(days(28))]
    rows += [[day, "Awl", "PZ", 160] for day in days(4, 7)]
    assert "Dokument=WZ" in refusal(table(["Data", "Towar", "Dokument", "Ilość"], *rows)).choices


def test_a_forecast_among_columns_about_it():
    heading = ["item", "date", "forecast_horizon_day", "point_forecast", "lower", "upper", "interval_level"]
    rows = [["A|north", day, n + 1, 100, 80, 120, 0.9] for n, day in enumerate(days(7))]
    reading = read(table(heading, *rows))
    assert (reading.totals, reading.choices["interval"].value) == ({"A|north": 700}, 0.9)


def test_the_only_price_is_the_unit_cost_unless_it_is_for_selling():
    assert read("Item,Unit Price,Setup cost\nA,4,50").item_settings["A"]["unit_cost"] == 4
    selling = read("Item,Selling price,Setup cost\nA,4,50")
    assert selling.item_settings == {"A": {"setup_cost": 50}}
    assert noted(selling, "There is no unit cost")


def test_a_type_with_one_row_in_each_period_may_name_the_items():
    rows = [[2020 + n // 2, "AB"[n % 2], sold] for n, sold in enumerate(SALES)]
    text = table(["Year", "Type", "Quantity"], *rows)
    assert list(refusal(text).choices) == ["Type", "none"]
    assert read(text, item_column="none").totals == {"Quantity": 648}


def test_line_numbers_are_not_taken_for_items():
    rows = [[day, 10 * (k + 1), "ABC"[(n + k) % 3], 4] for n, day in enumerate(days(9)) for k in (0, 1)]
    assert list(refusal(table(["Date", "Item", "Description", "Qty"], *rows)).choices)[:2] == [
        "Description",
        "Item",
    ]


def test_a_variant_is_finer_than_its_product():
    rows = [[day, "Saw", name, 2] for day in days(6) for name in ("Fret saw", "Bow saw")]
    assert read(table(["Date", "Product", "Variant", "Units"], *rows)).totals == {
        "Fret saw": 12,
        "Bow saw": 12,
    }


def test_rows_are_not_counted_beside_a_column_of_issues():
    rows = [[day, name, 0, 7] for day in days(6) for name in ("Awl", "Saw")]
    assert "Stock Out" in refusal(table(["Date", "Item", "Stock In", "Stock Out"], *rows)).choices


@pytest.mark.parametrize("heading", ["Sales plan", "Planmenge", "План продаж"])
def test_a_lone_plan_may_look_ahead(heading):
    assert refusal(table(["Date", heading], *zip(days(6, 7), FORECAST, strict=True))).option == "kind"


def test_each_forecast_side_by_side_has_its_own_orders():
    rows = zip(MONTHS, FORECAST, ORDERS, FORECAST, [90, 60, 20, 0, 0, 0], strict=True)
    text = table(["Month", "Forecast Awl", "Orders Awl", "Forecast Saw", "Orders Saw"], *rows)
    assert list(refusal(text).choices) == ["Forecast Awl", "Forecast Saw"]
    assert read(text, quantity_column=("Forecast Saw",)).series["Forecast Saw"].booked.sum() == 170


def test_a_cost_that_is_not_understood_is_pointed_out():
    assert noted(read("Item,Setup cost,Interest rate\nA,50,0.2"), "Check this: 'Interest rate' is not used")


def test_a_price_list_is_an_item_table():
    assert read("sku,unit_price\nA,4\nB,5").item_settings == {"A": {"unit_cost": 4}, "B": {"unit_cost": 5}}


def test_no_setting_names_a_unit_of_time_by_chance():
    texts = [text for name, key in SETTINGS.items() for text in (name, key.label)]
    assert not {unit for text in [*texts, "Cost of holding an item"] for unit in time_units(text)} - {
        "period"
    }


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Shortage cost per week", "week"),
        ("Holding cost (percentage per year)", "year"),
        ("Coût de stockage/an", "year"),
        ("Lieferzeit (Kalendertage)", "day"),
        ("Wiederbeschaffungstage", "day"),
    ],
)
def test_a_heading_names_only_its_own_unit(heading, unit):
    assert time_units(heading) == [unit]
