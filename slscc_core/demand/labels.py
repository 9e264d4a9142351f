"""Names for the periods that follow a history."""

import re
from calendar import month_abbr, month_name, monthrange
from contextlib import suppress
from datetime import date, timedelta

from slscc_core.demand.series import Frequency, Series

DAYS = {"day": 1, "week": 7}
MONTHS = {"month": 1, "quarter": 3, "year": 12}
SPELLINGS = ("%Y-%m-%d", "%Y-%m", "%Y", "%G-W%V", "%Y-Q{quarter}")
CYCLES = (month_name[1:], month_abbr[1:], ["Q1", "Q2", "Q3", "Q4"])


def following(series: Series, count: int) -> tuple[str, ...]:
    """The periods to plan after a history. An unfinished last period is the first of them."""
    unfinished = series.periods[-1:] if series.elapsed < 1 else ()
    return (*unfinished, *_continued(series, count - len(unfinished)))


def _continued(series: Series, count: int) -> tuple[str, ...]:
    """The calendar or the numbering continued; failing both, "+1", "+2" and so on."""
    steps, label = range(1, count + 1), series.periods[-1]
    if series.dates and (series.frequency or len(series.dates) > 1):
        spelling = next((s for s in SPELLINGS if _spelt(series.dates[-1], s) == label), SPELLINGS[0])
        with suppress(ValueError, OverflowError):  # past the year 9999
            return tuple(_spelt(_later(series.dates, series.frequency, n), spelling) for n in steps)
    for cycle in CYCLES:
        if set(series.periods) <= set(cycle):
            return tuple(cycle[(cycle.index(label) + n) % len(cycle)] for n in steps)
    if parts := re.fullmatch(r"(\D*)(\d{1,9})(\D*)", label):
        before, digits, after = parts.groups()
        return tuple(f"{before}{int(digits) + n:0{len(digits)}}{after}" for n in steps)
    return tuple(f"+{n}" for n in steps)


def numbered(count: int) -> tuple[str, ...]:
    """The period labels "1" to `count`."""
    return tuple(str(n) for n in range(1, count + 1))


def _later(dates: tuple[date, ...], frequency: Frequency | None, steps: int) -> date:
    day = dates[-1]
    if frequency is None:  # evenly spaced, such as fortnights
        return day + (day - dates[-2]) * steps
    if frequency in DAYS:
        return day + timedelta(DAYS[frequency] * steps)
    year, month = divmod(12 * day.year + day.month - 1 + MONTHS[frequency] * steps, 12)
    length = monthrange(year, month + 1)[1]
    return date(year, month + 1, length if day.day >= 28 else day.day)


def _spelt(day: date, spelling: str) -> str:
    return day.strftime(spelling.format(quarter=(day.month + 2) // 3))
