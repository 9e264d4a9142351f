"""Periods as read, put in order on a line of consecutive periods."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import accumulate, pairwise
from typing import cast

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Ints
from slscc_core.demand.labels import MONTHS
from slscc_core.demand.series import Frequency
from slscc_core.reading.options import VALUES, Log, ReadError
from slscc_core.reading.raw import limits
from slscc_core.reading.values.stamps import Stamp, split, stamp

FREQUENCIES = tuple(VALUES["frequency"])


@dataclass(frozen=True, eq=False)
class Timeline:
    """A file's periods in order, and the place of each stamp among them."""

    labels: tuple[str, ...]
    frequency: Frequency | None
    dates: tuple[date, ...] | None
    position: Ints  # of each stamp; -1 if it is outside the range asked for
    merged: bool = False  # several of the file's periods fell into one of these
    added_up: str | None = None  # the file's own period length, if these are longer

    @property
    def mentioned(self) -> Ints:
        """The places of the periods that the file mentions, in order."""
        return np.unique(self.position[self.position >= 0])


def timeline(stamps: Sequence[Stamp], labels: Sequence[str], log: Log) -> Timeline:
    """Put the stamps' periods in order, by the calendar if they have a year."""
    return _undated(stamps, labels, log) if stamps[0].year is None else _dated(stamps, log)


def spacing(dates: Sequence[date]) -> tuple[str | None, list[int]]:
    """The frequency that sorted, distinct dates show, and how many periods each is after the first."""
    steps = [(b - a).days for a, b in pairwise(dates)]
    months = [_count(when, "month") - _count(dates[0], "month") for when in dates]
    anchored = _anchored(dates) or ends_early(dates)
    if steps and anchored and len(set(months)) == len(months):
        unit = next(u for u in ("year", "quarter", "month") if all(m % MONTHS[u] == 0 for m in months))
        return unit, [month // MONTHS[unit] for month in months]
    if len(steps) > 1 and len(set(steps)) == 1 and steps[0] not in (1, 7):  # fortnights, say
        return None, list(range(len(dates)))
    whole = sum(step % 7 == 0 for step in steps)
    shifted = whole >= len(steps) / 2 and all(5 <= step <= 9 or step % 7 == 0 for step in steps)
    if whole and (shifted or whole >= max(0.9 * len(steps), 3) or whole == len(steps) - 1 >= 4):
        return "week", [0, *accumulate(max(1, round(step / 7)) for step in steps)]
    return "day", [(when - dates[0]).days for when in dates]


def _anchored(dates: Sequence[date]) -> bool:
    days = {when.day for when in dates}
    return len(days) == 1 or max(days) <= 7 or min(days) >= 22 or max(days) - min(days) <= 3


def ends_early(dates: Sequence[date]) -> bool:
    """Whether sorted dates are the ends of months, but for the last, which is the day of the report."""
    if len(dates) < 5 or (dates[-1] - dates[-2]).days > 31:
        return False
    usual = min(when.day for when in dates[:-1])
    return usual >= 22 and dates[-1].day < usual - 3


def ends_midweek(dates: Sequence[date]) -> bool:
    """Whether sorted dates are the ends of weeks, but for the last, which comes days too soon."""
    regular = len(dates) > 5 and len({when.weekday() for when in dates[:-1]}) == 1
    return regular and (dates[-1] - dates[-2]).days < 5


def _count(when: date, unit: str) -> int:
    """Whole periods since the year 0. Weeks start on Monday."""
    if unit in MONTHS:
        return (12 * when.year + when.month - 1) // MONTHS[unit]
    return when.toordinal() if unit == "day" else (when.toordinal() - 1) // 7


def _start(count: int, unit: str) -> date:
    if unit in MONTHS:
        year, month = divmod(count * MONTHS[unit], 12)
        return date(year, month + 1, 1)
    return date.fromordinal(count if unit == "day" else 7 * count + 1)


def period_days(when: date, unit: str) -> list[date]:
    """The days of the week, month or other period in which a date lies."""
    first, following = (_start(_count(when, unit) + n, unit) for n in (0, 1))
    return [first + timedelta(days=n) for n in range((following - first).days)]


def _label(when: date, unit: str | None, numbered_weeks: bool) -> str:
    if unit == "week" and numbered_weeks:
        return "{}-W{:02}".format(*when.isocalendar())
    labels = {
        "month": when.isoformat()[:7],
        "quarter": f"{when.year}-Q{(when.month + 2) // 3}",
        "year": str(when.year),
    }
    return labels.get(unit or "", when.isoformat())


def _dated(stamps: Sequence[Stamp], log: Log) -> Timeline:
    starts = [when.start for when in stamps]
    first, last = bound("first_period", log) or date.min, bound("last_period", log) or date.max
    dates = sorted({when for when in starts if first <= when <= last})
    if not dates:
        raise ReadError(
            f"no period is left, as the file runs from {min(starts)} to {max(starts)}.", "first_period"
        )
    if len(dates) < len(set(starts)):
        log.note(f"Left out as asked: everything before {dates[0]} and after {dates[-1]}.")
    written = min((when.unit for when in stamps), key=FREQUENCIES.index)
    found, positions = spacing(dates)
    if written != "day" and (written != "month" or len(dates) < 4):
        found, positions = written, [_count(when, written) - _count(dates[0], written) for when in dates]
    unit = log.options.frequency or found
    # Sparse orders can look weekly or monthly, so days may be asked for wherever days are written.
    offered = FREQUENCIES[FREQUENCIES.index(written) :]
    log.chose("frequency", unit, offered)
    if unit is not None and unit not in offered:
        raise ReadError(f"{written}s cannot be split into {unit}s. Choose {written} or longer.", "frequency")
    if unit is not None and unit != found:
        positions = [_count(when, unit) - _count(dates[0], unit) for when in dates]
        _note_ends(dates, found, unit, log)
    cure = f"They run from {dates[0]} to {dates[-1]}: correct a stray date, or add days up into weeks."
    limits.check(positions[-1] + 1, limits.MAX_HISTORY, "periods", cure)
    line = _line(dates, positions, unit, own=unit == found)
    place = dict(zip(dates, positions, strict=True))
    return Timeline(
        tuple(_label(when, unit, written == "week") for when in line),
        cast(Frequency | None, unit),
        tuple(line),
        np.array([place.get(when, -1) for when in starts]),
        merged=len(set(positions)) < len(positions),
        added_up=(found or "day")
        if unit and FREQUENCIES.index(found or "day") < FREQUENCIES.index(unit)
        else None,
    )


def _line(dates: list[date], positions: list[int], unit: str | None, own: bool) -> list[date]:
    if unit is None:
        return dates
    if unit != "week" or not own:
        return [_start(_count(dates[0], unit) + n, unit) for n in range(positions[-1] + 1)]
    known, line = dict(zip(positions, dates, strict=True)), [dates[0]]  # weeks keep the file's weekday
    if ends_midweek(dates):
        del known[positions[-1]]
    for n in range(1, positions[-1] + 1):
        line.append(known.get(n, line[-1] + timedelta(weeks=1)))
    return line


def _note_ends(dates: list[date], found: str | None, unit: str, log: Log) -> None:
    if found == "week" and unit in MONTHS:
        log.note(
            f"Each week counts in the {unit} of its date, so some {unit}s hold one week more than others."
        )
    step = timedelta(days={"day": 1, "week": 7, "month": 31}.get(found or "", 92))
    for end, edge, beyond in (("first", dates[0], -step), ("last", dates[-1], step)):
        if _count(edge + beyond, unit) == _count(edge, unit):
            log.note(f"The {end} {unit} may be incomplete, as the {end} date is {edge}. If so, leave it out.")


def bound(option: str, log: Log) -> date | None:
    """The first day of the first period asked for, or the last day of the last."""
    if (text := getattr(log.options, option)) is None:
        return None
    parts = split(text)
    when = parts and stamp(parts, log.options.date_order or "dmy", "year" if len(text) == 4 else None)
    if not when or when.year is None:
        raise ReadError(f"{checks.shown(text)} is not a date. Write it like 2025-03 or 2025-03-31.", option)
    if option == "first_period":
        return when.start
    unit = "week" if when.unit == "day" and log.options.frequency == "week" else when.unit
    return _start(_count(when.start, unit) + 1, unit) - timedelta(days=1)


def _undated(stamps: Sequence[Stamp], labels: Sequence[str], log: Log) -> Timeline:
    numbers = np.array([when.number for when in stamps])
    steps = np.diff(np.unique(numbers))
    stride = int(steps[0]) if len(steps) > 1 and (steps == steps[0]).all() else 1  # 10, 20, 30 have no gaps
    position = (numbers - numbers.min()) // stride
    cure = f"They are numbered {numbers.min()} to {numbers.max()}: correct a stray number."
    limits.check(int(position.max()) + 1, limits.MAX_HISTORY, "periods", cure)
    known = dict(zip(position[::-1].tolist(), labels[::-1], strict=True))
    line = [known.get(n, str(numbers.min() + n)) for n in range(position.max() + 1)]
    first, last = _index("first_period", line, log) or 0, _index("last_period", line, log)
    stop = len(line) if last is None else last + 1
    if first >= stop:
        raise ReadError("the first period asked for is after the last. Swap them.", "first_period")
    if stop - first < len(line):
        log.note(f"Left out as asked: everything before {line[first]} and after {line[stop - 1]}.")
    unit = stamps[0].unit if stamps[0].unit in FREQUENCIES and stride == 1 else None
    if unit and log.options.frequency not in (None, unit):
        raise ReadError(f"{unit}s without a year cannot be regrouped. Write them as dates.", "frequency")
    log.chose("frequency", log.options.frequency or unit, unit and [unit])
    position = np.where((position >= first) & (position < stop), position - first, -1)
    return Timeline(
        tuple(line[first:stop]), cast(Frequency | None, log.options.frequency or unit), None, position
    )


def _index(option: str, line: list[str], log: Log) -> int | None:
    if (text := getattr(log.options, option)) is None:
        return None
    if text not in line:
        raise ReadError(
            f"there is no period {text!r}. The periods run from {line[0]!r} to {line[-1]!r}.", option
        )
    return line.index(text)
