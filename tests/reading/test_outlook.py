"""Synthetic tables that look ahead without a forecast's usual headings."""

from datetime import date

import pytest

from slscc_core.reading import Question, ReadOptions, read_bytes
from slscc_core.reading.layout import unmarked_forecast
from tests.reading.helpers import noted, read, refusal, values, workbook

FUTURE = max(date.today().year, 2026) + 2


def wide(year, months=6):
    periods = [f"{year + n // 12}-{n % 12 + 1:02}" for n in range(months)]
    rows = [["Item", *periods], ["Awl", *range(10, 10 + months)], ["Bolt", *range(30, 30 + months)]]
    return "\n".join(",".join(map(str, row)) for row in rows)


def kind(content, name, **options):
    try:
        data = content.encode() if isinstance(content, str) else content
        return read_bytes(data, name, ReadOptions(**options)).kind
    except Question as question:
        return f"asks {question.option}"


@pytest.mark.parametrize(
    ("content", "name", "expected"),
    [
        (wide(FUTURE), "forecast.csv", "forecast"),
        ("Sales forecast 2020\n\n" + wide(2020), "a.csv", "forecast"),
        (wide(FUTURE), "a.csv", "asks kind"),
        (wide(2020), "demand_forecast.csv", "asks kind"),
        (workbook(Prognose=[row.split(",") for row in wide(2020).split("\n")]), "a.xlsx", "asks kind"),
        ("Month,Plan\nJan,4\nFeb,5\nMar,9", "a.csv", "asks kind"),
        (wide(2020), "forecast/a.csv", "history"),
        (wide(2020), "forecast_input.csv", "history"),
        (wide(2020), "forecasting.csv", "history"),
        (wide(2020, 36), "forecast.csv", "history"),
        ("Month,Sales\nJan,4\nFeb,5\nMar,9", "forecast.csv", "history"),
    ],
    ids=range(11),
)
def test_a_name_and_dates_show_that_a_table_looks_ahead(content, name, expected):
    assert kind(content, name) == expected
    assert kind(content, name, kind="history") == "history"
    assert kind(content, name, kind="forecast") == "forecast"


def test_a_clock_that_is_behind_changes_no_history(monkeypatch):
    class Behind(date):
        @classmethod
        def today(cls):
            return date(2001, 1, 1)

    monkeypatch.setattr(unmarked_forecast, "date", Behind)
    assert read(wide(2026)).kind == "history"


@pytest.mark.parametrize("unreported", ["", "0", "-"])
@pytest.mark.parametrize("fit", ["", "20"])
def test_a_forecast_that_outruns_the_sales_is_planned_from_their_end(unreported, fit):
    rows = [f"{n},{20 + n},{fit}" for n in range(1, 7)] + [f"{n},{unreported},{n}" for n in (7, 8, 9)]
    reading = read("\n".join(["Week,Actual,Forecast", *rows]))
    series = reading.series["Forecast"]
    assert series.values[series.fitted :].tolist() == [7, 8, 9]
    assert reading.actual_column == "Actual"


def test_one_smoothed_period_under_a_history_leaves_it_a_history():
    assert read("Week,Demand,Forecast\n1,5,\n2,7,5\n3,6,6\n4,,6").totals == {"Demand": 18}


def test_forecast_rows_are_not_fitted_as_sales():
    text = "Week,Units,Type\n1,5,Historical\n2,7,Historical\n3,6,Forecast\n4,8,Forecast"
    reading = read(text)
    assert (reading.kind, reading.totals) == ("forecast", {"Units": 14})
    assert read(text, where=("Type=Historical",)).totals == {"Units": 12}
    assert "Type=Forecast" in refusal(text.rsplit("\n", 1)[0]).choices


@pytest.mark.parametrize("periods", ["Jan,Feb,Mar,Apr,May", "2020-01,2020-02,2020-03,2020-04,2020-05"])
def test_forecast_rows_are_planned_from_where_the_sales_rows_end(periods):
    rows = "A,Actual,4,5,6,,\n,Forecast,5,5,5,7,8\nB,Actual,1,2,3,0,0\n,Forecast,2,2,2,3,4"
    assert values(read(f"Item,Measure,{periods}\n{rows}")) == {"A": [7, 8], "B": [3, 4]}


def test_a_list_has_no_row_where_nothing_is_forecast():
    reading = read("Item,Week,Forecast\nA,1,5\nA,2,6\nA,3,7\nB,1,2\nB,3,4")
    assert values(reading) == {"A": [5, 6, 7], "B": [2, 0, 4]}
    assert noted(reading, "count as zero")
