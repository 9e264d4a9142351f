"""Where the past ends and the plan begins."""

from datetime import date, timedelta

import pytest

from tests.reading.helpers import noted, read, refusal, values

MONTHS = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"


def daily(first, last, weekdays=range(7), step=1):
    days = (first + timedelta(n) for n in range(0, (last - first).days + 1, step))
    return "Date,Units\n" + "".join(f"{day},10\n" for day in days if day.weekday() in weekdays)


@pytest.mark.parametrize(
    ("text", "options", "elapsed"),
    [
        (daily(date(2025, 1, 1), date(2025, 4, 6)), {"frequency": "month"}, 6 / 30),
        (daily(date(2025, 1, 1), date(2025, 4, 30)), {"frequency": "month"}, 1),
        (daily(date(2025, 1, 1), date(2025, 4, 6)), {"frequency": "month", "last_period": "2025-03"}, 1),
        (daily(date(2025, 1, 1), date(2025, 4, 6)), {"frequency": "month", "last_period": "2025-04-30"}, 1),
        (daily(date(2025, 1, 1), date(2025, 4, 6)), {"frequency": "month", "last_period": "2025-04"}, 6 / 30),
        (daily(date(2025, 1, 1), date(2025, 4, 6)) + "2025-04-30,\n", {"frequency": "month"}, 6 / 30),
        (daily(date(2025, 1, 6), date(2025, 2, 28), range(5)), {"frequency": "week"}, 1),
        (daily(date(2025, 1, 6), date(2025, 2, 25), range(5)), {"frequency": "week"}, 2 / 5),
        (daily(date(2025, 1, 6), date(2025, 4, 7), step=7), {"frequency": "month"}, 1 / 4),
        (daily(date(2025, 1, 1), date(2025, 4, 28), step=9), {"frequency": "month"}, 1),
        ("Month,Units\n2025-01,1\n2025-02,1\n2025-03,1\n2025-04,1", {"frequency": "quarter"}, 1 / 3),
    ],
    ids=range(11),
)
def test_the_share_of_the_last_period_that_is_over(text, options, elapsed):
    reading = read(text, **options)
    assert reading.series["Units"].elapsed == pytest.approx(elapsed)
    assert noted(reading, "unfinished") == (elapsed < 1)


def test_a_first_period_that_the_file_begins_in_is_not_fitted():
    reading = read(daily(date(2024, 1, 29), date(2024, 12, 31)), frequency="month")
    assert (reading.periods[0], reading.series["Units"].periods[0]) == ("2024-01", "2024-02")


@pytest.mark.parametrize(
    ("text", "last"),
    [
        (f"Year,{MONTHS}\n2024{',5' * 12}\n2025{',5' * 11},0", "2025-11"),
        (
            "Month,2024,2025\n" + "".join(f"{m},5,{5 * (n < 4)}\n" for n, m in enumerate(MONTHS.split(","))),
            "2025-04",
        ),
        (f"Item,{MONTHS}\nA{',5' * 8}{',0' * 4}\nB{',2' * 7}{',0' * 5}", "Aug"),
        ("Month,Qty\n" + "".join(f"2025-{n:02},{5 * (n < 8)}\n" for n in range(1, 13)), "2025-07"),
        (
            "Month,Qty\n" + "".join(f"2025-{n:02},{5 * (n < 11)}\n" for n in range(1, 13)),
            "2025-12",
        ),  # a stock-out
        (f"Year,{MONTHS}\n2024{',5' * 9},0,0,0\n2025{',5' * 9},0,0,0", "2025-12"),  # a season
        (f"Year,{MONTHS}\n2024{',0,0,3' * 4}\n2025{',3,0,0' * 4}", "2025-12"),  # a slow seller
    ],
    ids=range(7),
)
def test_zeros_that_fill_the_year_are_not_yet_reported(text, last):
    assert {series.periods[-1] for series in read(text).series.values()} == {last}


def test_zeros_count_if_the_last_period_says_so():
    text = f"Year,{MONTHS}\n2025{',5' * 8}{',0' * 4}"
    assert values(read(text, last_period="2025-12")) == {"Demand": [5] * 8 + [0] * 4}


@pytest.mark.parametrize(
    "text",
    [
        "Month,Forecast\n2027-01,5\n2027-02,6",
        "Item,Month,Forecast units\nA,2027-01,5\nA,2027-02,6",
        "Item,Month,Demand forecast\nA,2027-01,5\nA,2027-02,6",
        "Item,Forecast Jan 27,Forecast Feb 27\nA,5,6",
        "Item,Type,2027-01,2027-02\nA,Forecast,5,6",
    ],
)
@pytest.mark.parametrize("prefer", [None, "history"])
def test_a_forecast_without_bounds_is_one_for_every_command(text, prefer):
    (series,) = read(text, prefer=prefer).series.values()
    assert series.is_forecast and series.values.tolist() == [5, 6]


@pytest.mark.parametrize(
    "text",
    [
        "Week,Forecast,Customer orders\n1,20,23\n2,20,15\n3,40,8\n4,40,",
        "Woche;Kundenaufträge;Prognose\n4;0;40\n3;8;40\n2;15;20\n1;23;20",
        "Item,Week,Forecast,Orders,ATP\nA,1,20,23,9\nA,2,20,15,9\nA,3,40,8,9\nA,4,40,0,9",
        "Week,1,2,3,4\nForecast,20,20,40,40\nCustomer orders (booked),23,15,8,\nProjected on hand,22,2,42,2",
        "Item,,W1,W2,W3,W4\nA,Forecast,20,20,40,40\n,Booked orders,23,15,8,\n,MPS,0,0,80,0",
        "Item,Row,W1,W2,W3,W4\nA,Forecast,20,20,40,40\nA,Orders,23,15,8,0\nA,ATP,1,1,1,1",
        "Week,Forecast demand,Actual demand\n1,20,23\n2,20,15\n3,40,8\n4,40,0",
        "Week,Type,Qty\n1,Forecast,20\n2,Forecast,20\n3,Forecast,40\n4,Forecast,40\n"
        "1,Open orders,23\n2,Open orders,15\n3,Open orders,8",
    ],
    ids=range(8),
)
def test_a_master_schedule_looks_ahead(text):
    (series,) = read(text, prefer="history").series.values()
    assert series.is_forecast
    assert (series.values.tolist(), series.booked.tolist()) == ([20, 20, 40, 40], [23, 15, 8, 0])


def test_orders_that_keep_up_with_their_forecast_may_be_past():
    rows = "".join(f"{n},20,{19 + n % 3}\n" for n in range(1, 25))
    assert read("Week,Forecast,Orders\n" + rows).totals == {"Orders": 480}
    ahead = "Week,Forecast,Actual demand\n1,20,19\n2,20,22\n3,20,\n4,20,\n5,20,"
    assert read(ahead).totals == {"Forecast": 100}
    assert read(ahead).series["Forecast"].fitted == 2
    assert read(ahead, kind="history").totals == {"Actual demand": 41}
    assert refusal("Month,Type,Qty\n2025-01,Actual,5\n2025-02,Forecast,70").option == "where"
    assert list(refusal("Week,Forecast,Customer orders\n" + rows).choices) == ["forecast", "history"]


@pytest.mark.parametrize(
    "header",
    [
        "Timeline,Values,Forecast,Lower Confidence Bound,Upper Confidence Bound",
        "Datum,Absatz,Schätzer(Absatz),Untere Konfidenzgrenze(Absatz),Obere Konfidenzgrenze(Absatz)",
        "Aeg,Väärtused,Prognoos,Alumine usalduspiir,Ülemine usalduspiir",
    ],
)
def test_excels_forecast_sheet(header):
    rows = "2025-01,90,,,\n2025-02,95,95,95,95\n2025-03,,100,80.4,119.6\n2025-04,,100,80.4,119.6"
    (series,) = read(f"{header}\n{rows}").series.values()
    assert (series.periods, series.fitted) == (("2025-03", "2025-04"), 0)
    assert series.spread.tolist() == pytest.approx([10, 10], abs=1e-3)
