"""One period label, such as "Mär 24", "2024-W05" or "P3", to what it means."""

import re
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import NamedTuple

from babel.dates import format_date, get_day_names, get_month_names

from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.heading_words import PERIOD_WORDS
from slscc_core.reading.values.roles import DEMAND, role

TIME_OF_DAY = (
    r"[T\s,_]+\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s*[AaPp]\.?[Mm]\b\.?)?"
    r"(?:\s*(?:Z|UTC|GMT|[A-Z]{1,3}T\b))?(?:\s*[+-]\d\d(?::?\d\d)?)?"
)
RECENT_YEAR = r"(?:19|20)\d\d"  # which tells a year from other figures
YEARS = range(1800, 2200)
CYCLES = {"quarter": 4, "month": 12, "week": 53}
LAST_OF_YEAR = (4, 12, 52, 53)
FINANCIAL_YEAR = "Each year is taken to start in {} and run into the next calendar year."
# The earlier language keeps a name that two share.
_LOCALES = re.findall(r"\w+", "en de fr es it nl pt de_AT sv da nb pl cs ro hu fi tr ru el")
_LETTERS = {"q": "quarter", "m": "month", "w": "week", "d": "day", "p": "period", "t": "period", "y": "year"}
_WITH_YEAR = {"t": "quarter", "k": "quarter", "s": "week", "p": "month"}  # 2024 T1, 2024-S05
_UNITS = {unit: pattern(words) for unit, words in PERIOD_WORDS.items()}
_FILLER = set(re.findall(r"\w+", "x v de del of st nd rd th er o r ending starting c e"))


class Stamp(NamedTuple):
    """A period as one label gives it: its unit, its number and perhaps its year."""

    unit: str  # a Frequency, "period" for a bare number, or "label" for any other text
    number: int  # within the year; a dated day's is its ordinal
    year: int | None = None

    @property
    def start(self) -> date:
        """The first day of the period, which must have a year."""
        assert self.year is not None
        if self.unit == "day":
            return date.fromordinal(self.number)
        if self.unit == "week":
            return date.fromisocalendar(self.year, 1, 1) + timedelta(weeks=self.number - 1)
        return date(
            self.year, {"month": self.number, "quarter": 3 * self.number - 2, "year": 1}[self.unit], 1
        )


Stamps = list[Stamp | None]


class Parts(NamedTuple):
    """What a period label is made of: numbers, a named month, a unit and a measure."""

    numbers: tuple[str, ...]
    month: int | None
    unit: str | None
    measure: str  # "qty" in "Qty Jan 2024"


@cache
def _months() -> dict[str, int]:
    names = {"mrz": 3, "maerz": 3, "sept": 9, "fevr": 2}  # Excel's own
    for locale in _LOCALES:
        for width in ("wide", "abbreviated"):
            for context in ("format", "stand-alone"):
                for number, name in get_month_names(width, context, locale).items():
                    names.setdefault(fold(name), number)
    return names


@cache
def _weekdays() -> set[str]:
    names = [
        get_day_names(width, locale=locale) for locale in _LOCALES[:7] for width in ("wide", "abbreviated")
    ]
    return {word for days in names for name in days.values() for word in fold(name).split()}


@lru_cache(maxsize=4096)
def _word(word: str) -> tuple[int | None, str | None]:
    unit = next((unit for unit, known in _UNITS.items() if known.fullmatch(word)), _LETTERS.get(word))
    return _months().get(word), unit


def split(text: str) -> Parts | None:
    """The parts of a period label; None if it has no number or month, or a word that no period has."""
    if len(text) > 60:
        return None
    tokens = fold(re.sub(TIME_OF_DAY, " ", text)).split()
    numbers = tuple(token for token in tokens if token.isdecimal())
    has_year = len(numbers) == 2 and any(len(number) == 4 for number in numbers)
    month, unit, measure = None, None, []
    for word in (token for token in tokens if not token.isdecimal()):
        named, meant = _word(word)
        meant = _WITH_YEAR.get(word, meant) if has_year else meant
        if named:
            month = named
        elif meant and (unit is None or unit == "year"):
            unit = meant
        elif role(word).name in (*DEMAND, "forecast", "money") and word not in _FILLER:
            measure.append(word)
        elif not (meant or word in _FILLER or word in _weekdays()):
            return None
    return Parts(numbers, month, unit, " ".join(measure)) if numbers or month else None


def stamp(parts: Parts, order: str, unit: str | None = None) -> Stamp | None:
    """The period that a label's parts stand for, or None.

    `order` is "dmy", "mdy" or "ymd". `unit` is what the label's neighbours or heading suggest.
    """
    numbers = parts.numbers
    if parts.month:
        return _named_month(parts.month, numbers, order)
    if len(numbers) in (3, 6):  # six are a range, which starts with its first day
        fields = dict(zip("ymd" if len(numbers[0]) == 4 else order, numbers, strict=False))
        return day(fields["y"], fields["m"], fields["d"])
    unit = parts.unit or unit
    if len(numbers) == 2:
        return _in_year(numbers, unit, order, worded=parts.unit is not None)
    if len(numbers) != 1 or len(numbers[0]) > 9:
        return None
    if unit == "year":
        return Stamp("year", 1, year) if (year := full_year(numbers[0])) else Stamp("year", int(numbers[0]))
    if len(numbers[0]) == 6 and unit in CYCLES:
        return _in_year((numbers[0][:4], numbers[0][4:]), unit, order, worded=True)
    return Stamp(unit if unit in (*CYCLES, "day") else "period", int(numbers[0]))


def full_year(text: str) -> int | None:
    """The year that the digits mean, or None if it is out of range. Two digits mean 1950 to 2049."""
    year = int(text) + (0 if len(text) != 2 else 2000 if int(text) < 50 else 1900)
    return year if year in YEARS else None


def day(year: str, month: str | int, number: str | int) -> Stamp | None:
    """The stamp of a year, month and day, or None if there is no such date."""
    try:
        return on(date(full_year(year) or 0, int(month), int(number))) if len(str(number)) <= 2 else None
    except (ValueError, OverflowError):
        return None


def spelt(when: Stamp | None) -> str:
    """A period's start in words, such as "3 April 2024" or "April 2024"; "no date" without a year."""
    if not when or not when.year:
        return "no date"
    return format_date(when.start, "MMMM y" if when.unit == "month" else "d MMMM y", "en")


def on(when: date) -> Stamp:
    """The stamp of a calendar day."""
    return Stamp("day", when.toordinal(), when.year)


def within(year: int | None, unit: str, number: int) -> Stamp | None:
    """The stamp of a numbered part of a year; None without a year, or if the number is out of range."""
    valid = year is not None and (0 if unit == "week" else 1) <= number <= CYCLES[unit]
    return Stamp(unit, number, year) if valid else None


def _named_month(month: int, numbers: tuple[str, ...], order: str) -> Stamp | None:
    if not numbers:
        return Stamp("month", month)
    if len(numbers) == 1:
        return within(full_year(numbers[0].zfill(2)), "month", month)
    if len(numbers) > 2:
        return None
    first, second = numbers
    year_first = len(first) == 4 or (order == "ymd" and len(second) < 4)
    return day(first, month, second) if year_first else day(second, month, first)


def _in_year(numbers: tuple[str, ...], unit: str | None, order: str, worded: bool) -> Stamp | None:
    first, second = numbers
    unit = unit if unit in CYCLES else "month"
    year_first = len(first) == 4 or (
        len(second) < 4 and (order == "ymd" or (worded and len(second) < len(first)))
    )
    year, number = (first, second) if year_first else (second, first)
    if year_first and len(number) == 2 and year != "0":  # "1-01" is the first month of year 1
        year = year.zfill(2)
    return within(full_year(year), str(unit), int(number)) if len(number) <= 3 else None


def in_year(parts: list[Stamp | None], most: int) -> Stamp | None:
    """The period of a year, its part and perhaps a day.

    Bare numbers are months if the largest, `most`, allows.
    """
    year, part, *days = parts
    if year is None or part is None or year.year is None:
        return None
    if days:
        return days[0] and day(str(year.year), part.number, days[0].number)
    if part.year is not None:
        return part
    unit = part.unit if part.unit in CYCLES else "month" if most <= 12 else "week"
    return within(year.year, unit, part.number)
