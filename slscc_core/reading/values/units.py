"""Units of time: finding them in a heading or a cell, and converting between them."""

import math
import re
from typing import NamedTuple

from slscc_core.reading.values.lexicon import MONEY_SIGNS, PERCENT, SHARE, TIME_UNITS
from slscc_core.reading.values.vocabulary import fold, pattern

CLOCK = {"hour": 1.0, "minute": 1 / 60, "second": 1 / 3600}  # in hours
PER_YEAR = {"workday": 260, "day": 365, "week": 52, "month": 12, "quarter": 4, "year": 1}
PERIOD = "period"  # the plan's own, which needs no conversion

_WORDS = {unit: pattern(words) for unit, words in TIME_UNITS.items()}
_SHORT = {
    "d": "day",
    "t": "day",
    "j": "day",
    "w": "week",
    "m": "month",
    "h": "hour",
    "min": "minute",
    "s": "second",
}
_TIMED = re.compile(r"(\d+(?:[.,]\d+)?) ?([^\W\d_][^\d]*)")
_SHARE, _PERCENT, _MONEY = pattern(SHARE), pattern(PERCENT), pattern(MONEY_SIGNS)


class Unit(NamedTuple):
    """What the figures of a column count in."""

    heading: str
    time: str | None = None  # a key of CLOCK or PER_YEAR, or PERIOD; None if the file does not say
    share: bool = False  # of the unit cost, and not an amount of money


def time_units(heading: str) -> list[str]:
    """The units of time that a heading names, shortest first: "Hours per week" gives hour and week."""
    words, found = fold(heading), []
    for unit, known in _WORDS.items():
        words, count = known.subn(" ", words)  # so that "working days" are not days too
        found += [unit] * bool(count)
    short = re.search(r"[(\[] ?(d|w|h|min|s) ?[)\]]", heading.lower())
    return found or ([_SHORT[short[1]]] if short else [])


def duration(text: str) -> tuple[float, str] | None:
    """The figure and unit of a cell such as "14 days" or "2W"; None for any other."""
    match = _TIMED.fullmatch(text)
    unit = match and (_SHORT.get(fold(match[2])) or next(iter(time_units(match[2])), None))
    return (float(match[1].replace(",", ".")), unit) if match and unit else None


def says_percent(heading: str) -> bool:
    """Whether a heading has a per-cent sign or word."""
    return "%" in heading or bool(_PERCENT.search(fold(heading)))


def says_share(heading: str) -> bool:
    """Whether a heading speaks of a rate or a percentage, and names no currency."""
    priced = re.search("[$€£¥]", heading) or _MONEY.search(fold(heading))
    return says_percent(heading) or bool(_SHARE.search(fold(heading)) and not priced)


def length(unit: str, other: str) -> float:
    """How many of the `other` unit one `unit` lasts. A week has 7 days, or 5 working days."""
    if unit in CLOCK:
        return CLOCK[unit] / CLOCK[other] if other in CLOCK else CLOCK[unit] / 24 * length("day", other)
    if other in CLOCK:
        return 1 / length(other, unit)
    in_week = {"day": 7, "workday": 5, "week": 1}
    count = in_week if unit in in_week and other in in_week else PER_YEAR
    return count[other] / count[unit]


def whole_periods(amount: float, unit: str, period: str) -> int:
    """A time as a number of periods, rounded up."""
    return math.ceil(round(amount * length(unit, period), 9))
