import pickle

import pytest

from slscc_core.reading import Question, read_bytes
from tests.reading.helpers import noted, read, refusal


def periods(labels, heading="When", **options):
    text = f"{heading};Qty\n" + "".join(f"{label};{n}\n" for n, label in enumerate(labels.split("|"), 1))
    return read(text, **options)


@pytest.mark.parametrize(
    "labels",
    [
        "2024-03-12|2024-03-13",
        "2024/3/12|2024/3/13",
        "12/03/2024|13/03/2024",
        "3/12/24|3/13/24",
        "12.03.24|13.03.24",
        "12-Mar-24|13-Mar-24",
        "12MAR2024|13MAR2024",
        "March 12th, 2024|March 13th, 2024",
        "Tue 12 Mar 2024|Wed 13 Mar 2024",
        "Dienstag, 12. März 2024|Mittwoch, 13. März 2024",
        "mardi 12 mars 2024|mercredi 13 mars 2024",
        "martes, 12 de marzo de 2024|miércoles, 13 de marzo de 2024",
        "12 marca 2024|13 marca 2024",
        "3/12/2024 9:05:00 PM|3/13/2024 12:00:00 AM",
        "2024-03-12T23:30:00.000Z|2024-03-13T00:10:00+01:00",
        "20240312|20240313",
        "45363|45364.5",
        "1710201600|1710288000",
    ],
)
def test_spellings_of_days(labels):
    assert periods(labels, "Date").periods == ("2024-03-12", "2024-03-13")


@pytest.mark.parametrize(
    ("labels", "frequency", "first", "last"),
    [
        ("Dec-99|Jan-00", "month", "1999-12", "2000-01"),
        ("12/2023|1/2024", "month", "2023-12", "2024-01"),
        ("11/23|12/23|01/24", "month", "2023-11", "2024-01"),
        ("2023M12|2024M01", "month", "2023-12", "2024-01"),
        ("2023 Dez|2024 Jän", "month", "2023-12", "2024-01"),
        ("août 2024|sept. 2024", "month", "2024-08", "2024-09"),
        ("out/24|dez/24", "month", "2024-10", "2024-12"),
        ("2024-01-31|2024-02-29|2024-03-29", "month", "2024-01", "2024-03"),
        ("2024-01-01|2024-04-01|2024-07-01", "quarter", "2024-Q1", "2024-Q3"),
        ("2023Q4|2024Q1", "quarter", "2023-Q4", "2024-Q1"),
        ("Q4 23|Q1 24", "quarter", "2023-Q4", "2024-Q1"),
        ("T4 2023|T1 2024", "quarter", "2023-Q4", "2024-Q1"),
        ("2020-W53|2021-W01", "week", "2020-W53", "2021-W01"),
        ("KW 52/2023|KW 1/2024", "week", "2023-W52", "2024-W01"),
        ("2023-51|2023-52|2024-01", "week", "2023-W51", "2024-W01"),
        ("202351|202352|202401", "week", "2023-W51", "2024-W01"),
        ("2024-01-01/2024-01-07|2024-01-08/2024-01-14", "week", "2024-01-01", "2024-01-08"),
        ("2024-01-05|2024-01-19|2024-02-02", None, "2024-01-05", "2024-02-02"),
        ("2022|2023|2024", "year", "2022", "2024"),
        ("Nov|Dec|Jan", "month", "Nov", "Jan"),
        ("Jan|Dec|Nov", "month", "Nov", "Jan"),
        ("Sep|Jan|Jun", "month", "Sep", "Jun"),
        ("1-11|1-12|2-01|2-02", "month", "2001-11", "2002-02"),
        ("Apr|Aug|Feb|Jan|Jul|Jun|Mar|May", "month", "Jan", "Aug"),
        ("Week 51|Week 52|Week 1", "week", "Week 51", "Week 1"),
        ("1|10|2|3|4|5|6|7|8|9", None, "1", "10"),
        ("22-Jan|29-Jan|5-Feb|12-Feb", None, "22-Jan", "12-Feb"),
        ("Spring|Summer|Autumn", None, "Spring", "Autumn"),
    ],
)
def test_spellings_of_longer_periods(labels, frequency, first, last):
    reading = periods(labels, "Period")
    assert (reading.frequency, reading.periods[0], reading.periods[-1]) == (frequency, first, last)
    assert len(reading.periods) == labels.count("|") + 1


def test_month_names_come_round_again():
    year = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec"
    assert periods(f"{year}|{year}").series["Qty"].values.tolist() == list(range(1, 25))


def test_day_or_month_first_is_asked():
    question = pickle.loads(pickle.dumps(refusal("date,qty\n03/04/2025,1\n03/05/2025,2\n03/06/2025,3")))
    assert isinstance(question, Question)
    assert (question.option, list(question.choices)) == ("date_order", ["dmy", "mdy"])
    assert "demand.csv" in str(question) and "--date-order dmy (day first: 3 April 2025)" in str(question)
    assert periods("03/04/2025|03/05/2025", date_order="dmy").periods == ("2025-04", "2025-05")
    assert periods("03/04/2025|03/05/2025", date_order="mdy").periods == ("2025-03-04", "2025-03-05")


def test_even_spacing_settles_the_order_and_says_so():
    reading = periods("01/11/2023|01/12/2023|01/01/2024|01/02/2024")
    assert reading.periods == ("2023-11", "2023-12", "2024-01", "2024-02")
    assert noted(reading, "'01/11/2023' is read as 1 November 2023")


def test_mixed_orders_are_refused():
    assert "row 4, column A" in str(
        refusal("date,qty\n13/01/2024,1\n14/01/2024,1\n01/15/2024,1\n16/01/2024,1")
    )


def test_months_with_short_years_are_explained_as_months():
    rows = "".join(f"{year:02}-{month:02},5\n" for year in (9, 10) for month in range(1, 13))
    assert read_bytes(f"Month,Sales\n{rows}".encode(), "a.csv").notes == ("'09-01' is read as January 2009.",)
