"""The ends of a history: periods that the file covers in part, and those not yet reported."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.words import counted, percent
from slscc_core.reading.cells.table import where
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.meaning.panel import Panel
from slscc_core.reading.options import Log
from slscc_core.reading.values.stamps import split
from slscc_core.reading.values.timeline import Timeline, bound, ends_early, ends_midweek, period_days
from slscc_core.reading.values.units import PER_YEAR

_HOLIDAYS = 21  # days, for which a plant may close at the end of the year
_ENOUGH = 8  # periods, from which a history can spare its first
_BY_CHANCE = 0.01
_YEAR_END = {"quarter": (10, 1), "month": (12, 1), "week": (12, 21), "day": (12, 31)}  # month and day


class Ends(NamedTuple):
    """The periods of a timeline that hold history, and the share of the last that is over."""

    first: int
    stop: int
    elapsed: float


def history_ends(facts: Facts, values: Floats, panel: Panel, sums: Floats, log: Log) -> Ends:
    """Where the history begins and ends. Each period that is cut off or unfinished gets a note."""
    line, unit = panel.line, panel.line.frequency
    stop = len(line.labels) - _unreported(facts, line, sums, log)
    by_day = unit in ("week", "month") and line.dates and facts.axis.stamps[0].unit == "day"
    if line.added_up is None and not by_day:
        return Ends(0, stop, 1.0)
    index = np.broadcast_to(facts.axis.index, values.shape)[~np.isnan(values) & (panel.slot >= 0)]
    dates = sorted({facts.axis.stamps[n].start for n in where(np.bincount(index))})
    first, elapsed = 0, 1.0
    if line.added_up and len(line.labels) >= _ENOUGH and _covered(dates, line, last=False) < 0.9:
        first = 1
        _decided(
            f"{line.labels[0]} is not fitted, as the file begins within it, on {dates[0]}.", "first", log
        )
    if stop == len(line.labels) > 1 and not _told_whole(dates[-1], line, log):
        elapsed = _covered(dates, line, last=True) if line.added_up else _to_date(dates, unit)
    if elapsed < 1:
        _decided(
            f"The last {unit} is unfinished: the file ends on {dates[-1]}, {percent(elapsed, 0)} into it. "
            f"A plan starts in {line.labels[-1]}, for what remains. If it is whole, set the last period "
            "to its last day.",
            "last",
            log,
        )
    return Ends(first, stop, elapsed)


def _decided(text: str, end: str, log: Log) -> None:
    log.notes[:] = [note for note in log.notes if not (note.startswith(f"The {end} ") and "may be" in note)]
    log.note(text)


def _told_whole(last: date, line: Timeline, log: Log) -> bool:
    """Whether a last period was given that ends with this one, and is a day or has rows after it."""
    if (told := bound("last_period", log)) is None or told < period_days(last, line.frequency or "day")[-1]:
        return False
    parts = split(log.options.last_period or "")
    return line.position.min() < 0 or bool(parts and len(parts.numbers) + bool(parts.month) == 3)


def _to_date(dates: list[date], unit: str | None) -> float:
    """The share of the last week or month that is over, where each is dated by its last day."""
    if unit == "week":
        return (dates[-1] - dates[-2]).days / 7 if ends_midweek(dates) else 1.0
    return dates[-1].day / len(period_days(dates[-1], "month")) if ends_early(dates) else 1.0


def _covered(dates: list[date], line: Timeline, last: bool) -> float:
    """The share of the first or last period that the dates reach into, counting the weekdays with sales."""
    edge = dates[-1] if last else dates[0]
    days = period_days(edge, line.frequency or "day")
    if line.added_up in ("month", "quarter"):
        own = period_days(edge, line.added_up)
        days, edge = [day for day in days if day.day == 1], own[-1] if last else own[0]
    elif line.added_up == "week":
        days = [day for day in days if day.weekday() == edge.weekday()]
    elif len(dates) >= 20:
        worked = {when.weekday() for when in dates}
        days = [day for day in days if day.weekday() in worked]
    beyond = [day for day in days if (day > edge if last else day < edge)]
    if not beyond:
        return 1.0
    if line.added_up == "day" and len(dates) > 2:  # a pause that is usual between orders is no end
        usual = np.quantile(np.diff([when.toordinal() for when in dates]), 0.75)
        if max(abs(day - edge) for day in beyond) < timedelta(days=float(usual)):
            return 1.0
    return 1 - len(beyond) / len(days)


def _unreported(facts: Facts, line: Timeline, sums: Floats, log: Log) -> int:
    """How many last periods are zeros that only fill the rest of a year."""
    sold = (np.nan_to_num(sums) != 0).any(axis=0)
    if log.options.last_period or line.frequency not in _YEAR_END or sold[-1] or sold.sum() < 3:
        return 0
    cycle = PER_YEAR[line.frequency]
    run = int(sold[::-1].argmax())
    before, items = sold[sold.argmax() : -run], int(np.nan_to_num(sums).any(axis=1).sum())
    year_end = line.dates is not None and _ends_year(line.dates[-1], line.frequency)
    if not (year_end or facts.by_year or (len(sold) % cycle == 0 and (items > 1 or line.dates is None))):
        return 0
    # One item in a list may just be out of stock again, or no longer sold.
    unbroken = before.all() and len(before) >= cycle
    if (items == 1 and not (facts.by_year or unbroken) and run < 3) or (items < 3 and run >= cycle):
        return 0
    if line.frequency == "day" and (run < _HOLIDAYS or not year_end):
        return 0
    out_of_season = len(sold) >= cycle + run and not sold[-cycle - run : -cycle].any()
    if out_of_season or (1 - before.mean()) ** run > _BY_CHANCE:
        return 0
    log.note(
        f"The zeros from {line.labels[-run]} on are read as {counted(run, line.frequency)} not yet reported, "
        f"so a plan starts there. If nothing was sold, set the last period to {line.labels[-1]}."
    )
    return run


def _ends_year(start: date, unit: str) -> bool:
    return (start.month, start.day) >= _YEAR_END[unit]
