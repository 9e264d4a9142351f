"""Names for the periods that follow a history."""

import re
from calendar import monthrange
from datetime import date, timedelta

from slscc_core.series import Frequency, Series

DAYS = {"day": 1, "week": 7}
MONTHS = {"month": 1, "quarter": 3, "year": 12}
SPELLINGS = ("%Y-%m-%d", "%Y-%m", "%Y", "%G-W%V", "%Y-Q{quarter}", "%Y Q{quarter}", "%YQ{quarter}", "%b %Y")
USUAL = {"month": "%Y-%m", "quarter": "%Y-Q{quarter}", "year": "%Y"}


def following(series: Series, count: int) -> tuple[str, ...]:
    """The calendar or the numbering continued; failing both, "+1", "+2" and so on."""
    steps = range(1, count + 1)
    if series.dates and series.frequency and series.dates[-1].year + count < date.max.year:
        last = series.dates[-1]
        usual = USUAL.get(series.frequency, SPELLINGS[0])
        spelling = next((s for s in SPELLINGS if _spelt(last, s) == series.periods[-1]), usual)
        return tuple(_spelt(_later(last, series.frequency, n), spelling) for n in steps)
    if parts := re.fullmatch(r"(\D*)(\d{1,9})(\D*)", series.periods[-1]):
        before, digits, after = parts.groups()
        return tuple(f"{before}{int(digits) + n:0{len(digits)}}{after}" for n in steps)
    return tuple(f"+{n}" for n in steps)


def numbered(count: int) -> tuple[str, ...]:
    return tuple(str(n) for n in range(1, count + 1))


def _later(day: date, frequency: Frequency, steps: int) -> date:
    if frequency in DAYS:
        return day + timedelta(DAYS[frequency] * steps)
    year, month = divmod(12 * day.year + day.month - 1 + MONTHS[frequency] * steps, 12)
    length = monthrange(year, month + 1)[1]
    return date(year, month + 1, length if day.day >= 28 else day.day)


def _spelt(day: date, spelling: str) -> str:
    return day.strftime(spelling.format(quarter=(day.month + 2) // 3))
