"""Cells that hold working time, read in hours."""

import re

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.reading.cells.table import Table
from slscc_core.reading.values import units
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.numbers import Numbers

_SHORT = units.SHORT_CLOCK | {"std": "hour"}  # German for hours, but "std min" are standard minutes
_ON_THE_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")


def clock_unit(heading: str) -> str | None:
    """The hour, minute or second that a heading names, as in "Run time (min/unit)"."""
    named = [unit for unit in units.time_units(heading) if unit in units.CLOCK]
    words = sorted(fold(heading.replace("(s)", " sec")).split()[1:], key=lambda word: word == "std")
    short = [_SHORT[word] for word in words if word in _SHORT]
    leading = re.match(r"(?i)(h|min|s) ?(/|per\b)", heading)
    return next(iter(named + short), leading and _SHORT[leading[1].lower()])


def calendar_unit(heading: str) -> str | None:
    """The day, week or longer span that a heading names, as in "Hours per week"."""
    return next((unit for unit in units.time_units(heading) if unit in units.PER_YEAR), None)


def read_hours(cells: Table, numbers: Numbers, unit: str | None) -> Floats:
    """A column in hours: NaN for a blank, and -inf for a fault. "30 min" or "1:30" brings its own unit."""
    hours = numbers.read(cells, lenient=True)[:, 0] * units.CLOCK[unit or "hour"]
    texts = cells.column(0)
    for i in np.flatnonzero(np.isinf(hours)):
        own, clock = units.duration(texts[i]), _ON_THE_CLOCK.fullmatch(texts[i])
        if own and own[1] in units.CLOCK:
            hours[i] = own[0] * units.CLOCK[own[1]]
        elif clock and (clock[3] or unit in (None, "hour")):
            hours[i] = int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    return np.where((hours < 0) | cells.broken()[:, 0], -np.inf, hours)
