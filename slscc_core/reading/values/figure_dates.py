"""Dates written as one number: 2024, 202401, 20240131, a spreadsheet's serial or Unix time."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from statistics import mode

from slscc_core.reading.options import Log
from slscc_core.reading.values.stamps import (
    YEARS,
    Parts,
    Stamp,
    Stamps,
    day,
    full_year,
    on,
    spelt,
    stamp,
    within,
)

_FIGURE = re.compile(r"X?(\d{1,13})(?:[.,](\d*?)0*)?")  # R puts an X before numeric names
_SERIALS = range(20_000, 80_000)  # 1954 to 2119
_Reader = Callable[[str, str], Stamp | None]  # from the digits before and after the decimal mark


def read_figures(labels: Sequence[str], heading: str | None, log: Log | None) -> Stamps | None:
    """The periods of labels that are written as plain numbers; None unless the labels are such numbers."""
    figures = [match and (match[1], match[2] or "") for match in map(_FIGURE.fullmatch, labels)]
    found = list(filter(None, figures))
    if len(found) <= len(labels) / 3:
        return None
    reader = _reader(found, heading, log)
    if reader is None and len(found) == len(labels) and not any(part for _, part in found):
        return [stamp(Parts((whole,), None, None, ""), "dmy", heading) for whole, _ in found]
    return reader and [figure and reader(*figure) for figure in figures]


def _reader(found: list[tuple[str, str]], heading: str | None, log: Log | None) -> _Reader | None:
    wholes, parts = [int(whole) for whole, _ in found], {part for _, part in found} - {""}
    digits = mode(len(whole) for whole, _ in found)
    if min(wholes) in YEARS and max(wholes) in YEARS:
        if not parts:
            return lambda year, _: Stamp("year", 1, int(year))
        return _decimal_year if "75" in parts or max(map(len, parts)) > 2 else None
    if digits == 6 and not parts:
        unit = "week" if heading == "week" or sum(whole % 100 > 12 for whole in wholes) > 1 else "month"
        return lambda text, _: within(full_year(text[:4]), unit, int(text) % 100) if len(text) == 6 else None
    if digits == 8:
        return lambda text, _: _packed_day(text.zfill(8), log.options.date_order if log else None)
    if (digits == 5 and min(wholes) in _SERIALS) or (digits in (10, 13) and heading == "date"):
        if log:
            log.note(f"Dates are stored as numbers: {wholes[0]} is read as {spelt(_counted_day(wholes[0]))}.")
        return lambda text, _: _counted_day(int(text))
    return None


def _packed_day(text: str, order: str | None) -> Stamp | None:
    if order == "dmy":
        return day(text[4:], text[2:4], text[:2])
    return day(text[4:], text[:2], text[2:4]) if order == "mdy" else day(text[:4], text[4:6], text[6:])


def _counted_day(number: int) -> Stamp | None:
    if number in _SERIALS:
        return on(date(1899, 12, 30) + timedelta(days=number))
    seconds = number // 1000 if number >= 10**12 else number
    return on(date(1970, 1, 1) + timedelta(seconds=seconds)) if 10**8 < seconds < 5 * 10**9 else None


def _decimal_year(year: str, part: str) -> Stamp | None:
    """R's `time()` gives 2024.083 for February."""
    months = 12 * float(f"0.{part}")
    return within(int(year), "month", round(months) + 1) if abs(months - round(months)) < 0.05 else None
