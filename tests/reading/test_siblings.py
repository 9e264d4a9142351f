"""Synthetic tables that were once misread in silence. The right answers are model-labelled."""

import json
from datetime import date, timedelta

import pytest

from slscc_core.cli import main
from slscc_core.reading import Question
from slscc_core.reading.meaning.conversion import for_plan
from tests.reading.helpers import noted, read, refusal, values, workbook

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun"]
FORECAST, ORDERS = [100, 110, 95, 105, 100, 98], [105, 80, 50, 30, 0, 0]


def table(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def days(count, step=1):
    return [date(2025, 1, 5) + timedelta(n * step) for n in range(count)]


def months(count):
    return [date(2023 + n // 12, n % 12 + 1, 1) for n in range(count)]


def sales(count):
    return [100 + n * 7 % 23 for n in range(count)]


@pytest.mark.parametrize(
    "headings",
    [
        [["Item", *(f"{m} 25 Actual" for m in MONTHS[:4]), "May 25 Forecast", "Jun 25 Forecast"]],
        [["Item", *(f"{m}-25" for m in MONTHS[:4]), "May-25 (F)", "Jun-25 (F)"]],
        [["", "Ist", "", "", "", "Plan", ""], ["Artikel", *(f"{m} 2025" for m in MONTHS)]],
    ],
)
def test_periods_marked_as_forecast_are_planned(headings):
    text = table(*headings, ["Awl", 1, 2, 3, 4, 50, 60], ["Saw", 5, 5, 5, 5, 70, 80])
    reading = read(text)
    assert (reading.kind, values(reading)) == ("forecast", {"Awl": [50, 60], "Saw": [70, 80]})
    for told in ((), (reading.actual_column,)):
        assert read(text, kind="history", quantity_column=told).totals == {"Awl": 10, "Saw": 20}


def test_first_figures_that_count_on_are_no_periods():
    assert read("Month,Actual,Forecast\n2025-01,5,6\n2025-02,7,6\n2025-03,8,8").totals == {"Actual": 20}


@pytest.mark.parametrize(
    "headings",
    ["Month,预测需求量", "Monat,Vorhersage", "Month,Projected units", "Forecast month,Quantity"],
)
def test_further_signs_of_a_forecast(headings):
    assert read(table([headings], *zip(months(6), FORECAST, strict=True))).kind == "forecast"


@pytest.mark.parametrize(
    "headings", ["Week,Forecast,Open SO Qty", "Viikko,Ennuste,Tilaukset", "Week,Requirement,Customer orders"]
)
def test_fading_orders_show_a_master_schedule(headings):
    (series,) = read(table([headings], *zip(range(1, 7), FORECAST, ORDERS, strict=True))).series.values()
    assert (series.values.tolist(), series.booked.tolist()) == (FORECAST, ORDERS)


def test_rows_of_fading_orders_are_no_past_sales():
    rows = [[item, *row] for item in ("Awl", "Saw") for row in (["Forecast", *FORECAST], ["Orders", *ORDERS])]
    series = read(table(["Item", "Row", *range(1, 7)], *rows)).series["Saw"]
    assert (series.values.tolist(), series.booked.tolist()) == (FORECAST, ORDERS)


def test_orders_in_the_headings_are_booked():
    headings = [f"{month} 25 {word}" for month in MONTHS for word in ("Forecast", "Orders")]
    figures = [figure for pair in zip(FORECAST, ORDERS, strict=True) for figure in pair]
    series = read(table(["Item", *headings], ["Awl", *figures])).series["Awl"]
    assert (series.values.tolist(), series.booked.tolist()) == (FORECAST, ORDERS)


def test_an_item_may_be_named_like_a_forecast():
    text = table(["Date", "Projection screen", "Cable"], *([month, 3, 4] for month in months(6)))
    assert read(text).totals == {"Projection screen": 18, "Cable": 24}


def stacked(*sections):
    parts = [[[title], ["Item", *MONTHS], ["Awl", *[n] * 6], ["Saw", *[2 * n] * 6]] for title, n in sections]
    return workbook(Sheet=[row for part in parts for row in [*part, []]])


def test_titles_of_stacked_tables_name_measures_or_years():
    assert read(stacked(("Quantity sold", 10), ("Unit price", 3.5))).totals == {"Awl": 60, "Saw": 120}
    reading = read(stacked(("Sales 2025", 10), ("Sales 2024", 4)))
    assert (reading.periods[0], reading.periods[-1]) == ("2024-01", "2025-06")
    assert values(reading)["Awl"][0] == 4


def test_measures_in_a_merged_first_column():
    rows = [["Sum of Revenue", "Awl", 90], ["", "Saw", 180], ["Sum of Units", "Awl", 1], ["", "Saw", 2]]
    text = table(["Data", "Item", *MONTHS], *([*row[:2], *row[2:] * 6] for row in rows))
    assert read(text).totals == {"Awl": 6, "Saw": 12}


@pytest.mark.parametrize("order", [1, -1])
def test_subtotals_show_by_their_sums(order):
    sizes = {"Tools": 5, "Awl": 2, "Rasp": 3, "Saws": 11, "Jig": 4, "Bow": 7}
    rows = [[name, *(size * n for n in range(1, 7))] for name, size in sizes.items()]
    assert read(table(["Row Labels", *MONTHS], *rows[::order])).totals.keys() == {"Awl", "Rasp", "Jig", "Bow"}


def test_one_item_may_be_the_sum_of_others():
    sizes = {"Lid": 5, "Small jar": 2, "Large jar": 3, "Label": 9, "Box": 1}
    rows = [[name, *(size * n for n in range(1, 7))] for name, size in sizes.items()]
    text = table(["Item", *MONTHS], *rows, ["Subtotal glass", *[1] * 6], ["Working days", *[21] * 6])
    assert read(text).totals.keys() == sizes.keys()


def test_a_code_goes_before_names_with_several_spellings():
    rows = [[day, f"{item} tool", item, 2] for day in days(6) for item in ("A1", "B2", "C3")]
    rows[4][1] += " (new)"
    text = table(["Date", "Product name", "SKU", "Qty"], *rows)
    assert read(text).totals == {"A1": 12, "B2": 12, "C3": 12}


def test_unknown_names_that_take_turns_are_asked_about():
    rows = [[day, ("Naula", "Ruuvi", "Pultti")[n * n // 3 % 3], 5 + n] for n, day in enumerate(days(20))]
    rows[7][1], rows[12][1] = "Pultti", "Ruuvi"
    assert refusal(table(["Pvm", "Nimike", "Kpl"], *rows)).option == "item_column"
    assert refusal(table(["Date", "Nimike", "Sales"], *rows)).option == "item_column"
    assert list(read(table(["Date", "Weather", "Sales"], *rows)).totals) == ["Sales"]


def test_a_year_with_a_letter_over_unusual_months():
    names = ["sausis", "vasaris", "kovas", "balandis", "gegužė", "birželis"]
    text = table(["", "2025 m.", *[""] * 5, "2024 m.", *[""] * 5], ["X", *names * 2], ["Awl", *range(1, 13)])
    assert read(text).periods[::11] == ("2024-01", "2025-06")


def test_zeros_to_the_end_of_the_year_in_a_list():
    text = table(["Month", "Sales"], *zip(months(24), [*sales(22), 0, 0], strict=True))
    assert read(text).series["Sales"].periods[-1] == "2024-10"
    for open_days, fitted in ((200, 200), (350, 361)):  # the second closes for Christmas
        rows = zip(days(361), sales(open_days) + [0] * (361 - open_days), strict=True)
        assert len(read(table(["Date", "Sales"], *rows)).series["Sales"].values) == fitted


@pytest.mark.parametrize(
    ("dates", "last", "elapsed"),
    [
        ([*(day - timedelta(1) for day in months(13)[1:]), date(2024, 1, 3)], "2024-01", 3 / 31),
        ([*days(12, 7), date(2025, 3, 25)], "2025-03-30", 2 / 7),
    ],
)
def test_a_last_date_that_comes_early_leaves_its_period_unfinished(dates, last, elapsed):
    series = read(table(["Date", "Units"], *zip(dates, sales(13), strict=True))).series["Units"]
    assert (len(series.periods), series.periods[-1], series.elapsed) == (13, last, pytest.approx(elapsed))


def test_any_date_decades_ahead_is_a_placeholder():
    reading = read(table(["Date", "Qty"], *([day, 2] for day in days(9)), ["2079-06-06", 50]))
    assert reading.totals == {"Qty": 18}
    assert noted(reading, "2079-06-06")


@pytest.mark.parametrize(
    ("headings", "out", "into"),
    [("Direction", "O", "I"), ("Trans Type", "ISS-SO", "RCT-PO"), ("From,To", "Stock,Shop", "Vendor,Stock")],
)
def test_ledgers_without_signs_are_asked_about(headings, out, into):
    rows = [[day, "Awl", way, size] for day in days(9) for way, size in ((out, 4), (into, 5))]
    assert refusal(table(["Date", "Item", headings, "Qty"], *rows)).option == "where"


@pytest.mark.parametrize(
    "text",
    [
        "Item,Holding cost,OnHand,Lead time\n,EUR/unit/year,pcs,days\nAwl,24,300,45",
        "Item,Holding cost,Unit,Stock,Lead time (days)\nAwl,24,per year,300,45",
        "Holding costs are per year; lead times in days\nItem,Holding cost,Stock,Lead time\nAwl,24,300,45",
        "Артикул,Стоимость хранения в год,Остаток,Срок поставки (дней)\nAwl,24,300,45",
        "Ürün,Yıllık elde tutma maliyeti,Mevcut stok,Tedarik süresi (gün)\nAwl,24,300,45",
        "物料,年持有成本,期初库存,提前期(天)\nAwl,24,300,45",
    ],
)
def test_units_wherever_they_are_stated(text):
    settings = for_plan(read(text), "month", {}).item_settings
    assert settings == {"Awl": {"holding_cost": 2, "initial_stock": 300, "lead_time": 2}}


def test_a_cost_in_several_units_is_refused():
    text = "Item,Holding cost,Unit\nAwl,24,per year\nSaw,2,per month"
    assert "row 3, column C" in str(refusal(text))


def test_shift_jis_whose_second_bytes_are_signs():
    text = table(["日付", "弁当", "最高気温", "降水量"], *([day, 90, 20, 3] for day in days(9)))
    assert read(text.encode("cp932")).totals == {"弁当": 810}


PAST = [["Month", "Units"], *map(list, zip(months(24), sales(24), strict=True))]
COMING = months(28)[24:]
OUTRUN = [[*PAST[0], "Forecast"], *PAST[1:], *([month, None, 120] for month in COMING)]
APART = {"Sales": PAST, "Next": [["Month", "Forecast"], *([month, 120] for month in COMING)]}


def test_planning_agrees_with_read_on_the_sheet():
    for prefer in (None, "history"):
        assert isinstance(refusal(workbook(**APART), prefer=prefer), Question)
        assert read(workbook(Sheet2=OUTRUN, Data=PAST), prefer=prefer).kind == "forecast"


@pytest.mark.parametrize(
    "sheets",
    [
        APART,
        {"Sheet": OUTRUN},
        {"Sheet2": OUTRUN, "Data": PAST},
        {"Rows": [["Month", *months(28)], ["Actual", *sales(24)], ["Forecast", *[120] * 28]]},
    ],
)
def test_sales_beside_a_forecast_are_backtested(sheets, tmp_path, capsys):
    def report(name, content):
        (tmp_path / name).write_bytes(content)
        flags = "--horizon 2 --origins 2 --scenarios 10 --no-calibrate --holding-cost 1 --json"
        assert main(["backtest", str(tmp_path / name), *flags.split()]) == 0
        return json.loads(capsys.readouterr().out)["rules"]

    assert report("both.xlsx", workbook(**sheets)) == report("past.xlsx", workbook(Sheet=PAST))
