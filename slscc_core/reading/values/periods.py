"""A column or row of period labels, read together: neighbours settle what one label cannot."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from slscc_core.reading.options import VALUES, Log, Question
from slscc_core.reading.values.figure_dates import read_figures
from slscc_core.reading.values.roles import role
from slscc_core.reading.values.stamps import CYCLES, YEARS, Parts, Stamp, Stamps, spelt, split, stamp
from slscc_core.reading.values.timeline import spacing

_RANKS = {"quantity": 1, "value": -1, "money": -2}  # of the measures in headings such as "Jan Qty"
_STEPS = (1, 7, 28, 29, 30, 31, 90, 91, 92, 365, 366)  # days from one period to the next


def read_labels(labels: Sequence[str], heading: str | None, log: Log | None = None) -> Stamps:
    """The period that each label stands for, or None where it has none.

    `heading` is the role of the labels' heading. Without a log, any reading that fits will do.
    """
    if figures := read_figures(labels, heading, log):
        return figures
    parts = [split(label) for label in labels]
    unit = _unit(list(filter(None, parts)), heading)
    if unit == "year":  # 2023/24 counts as 2023
        parts = [p._replace(numbers=p.numbers[:1]) if p and _spans_years(p.numbers) else p for p in parts]
    open_order = any(part and len(part.numbers) > 1 and len(part.numbers[0]) < 3 for part in parts)
    told = log.options.date_order if log else None
    orders = [told] if told else ["dmy", "mdy", "ymd"] if open_order else ["ymd"]
    readings = {order: [part and stamp(part, order, unit) for part in parts] for order in orders}
    if heading == "month":  # whose dates are the first of each
        firsts = {
            o: found for o, found in readings.items() if all(w and w.year and w.start.day == 1 for w in found)
        }
        readings = firsts or readings
    order = _settle(readings, labels, log)
    if log and any(part and not part.month and len(part.numbers) == 3 for part in parts):
        log.chose("date_order", order)
    return _days_without_year(parts, readings[order]) or readings[order]


def _spans_years(numbers: tuple[str, ...]) -> bool:
    return len(numbers) == 2 and len(numbers[0]) == 4 and (int(numbers[1]) - int(numbers[0])) % 100 == 1


def _unit(parts: list[Parts], heading: str | None) -> str | None:
    """What the number beside a year, or a number alone, counts."""
    numbers = [part.numbers for part in parts if not part.month]
    pairs = [part.numbers for part in parts if len(part.numbers) == 2 and not (part.month or part.unit)]
    if len(pairs) > 1 and all(map(_spans_years, pairs)):
        return "year"
    if heading is None and numbers and all(len(n) == 1 and int(n[0]) in YEARS for n in numbers):
        return "year"
    if heading in (*CYCLES, "year") or not pairs:
        return heading
    beyond = sum(12 < min(map(int, pair)) <= 53 and max(map(len, pair)) == 4 for pair in pairs)
    return "week" if beyond > max(1, len(pairs) / 10) else "month"


def _settle(readings: dict[str, Stamps], labels: Sequence[str], log: Log | None) -> str:
    """The order that reads most labels; among equals, the only one that spaces them evenly."""
    fitting = {order: sum(map(bool, stamps)) for order, stamps in readings.items()}
    distinct: dict[tuple[Stamp | None, ...], str] = {}
    for order in readings:
        if fitting[order] == max(fitting.values()):
            distinct.setdefault(tuple(readings[order]), order)
    orders = list(distinct.values())
    if len(orders) == 1 or log is None:
        return orders[0]
    # A rival that is nearly even, as working days are, keeps the question open.
    likely = [order for order in orders if _coverage(readings[order]) > 0.68]
    if not any(_coverage(readings[order]) > 0.9 for order in likely) or len(labels) < 4:
        likely = orders
    likely = [order for order in likely if order != "ymd"] or likely
    rival = next(order for order in (*likely, *orders) if order != likely[0])
    n = next(n for n, (a, b) in enumerate(zip(readings[likely[0]], readings[rival], strict=True)) if a != b)
    if len(likely) == 1 or re.match(r"\d\d?\. ?\d", labels[n]):  # nobody puts the month first with dots
        log.note(f"{labels[n]!r} is read as {spelt(readings[likely[0]][n])}.")
        return likely[0]
    choices = {
        order: f"{VALUES['date_order'][order].lower()}: {spelt(readings[order][n])}" for order in likely
    }
    raise Question(f"does the date {labels[n]!r} have the day or the month first?", "date_order", choices)


def _coverage(stamps: Stamps) -> float:
    """The share of the periods from first to last that are there."""
    dates = sorted({when.start for when in stamps if when and when.year})
    return len(dates) / (spacing(dates)[1][-1] + 1) if len(dates) > 2 else 0


def _days_without_year(parts: list[Parts | None], as_years: Stamps) -> Stamps | None:
    """A run like 5-Jan, 12-Jan is days, though Jan-05 alone could be January 2005."""
    pairs = [(p.month, int(p.numbers[0])) for p in parts if p and p.month and len(p.numbers) == 1]
    if len(pairs) < 2 or max(number for _, number in pairs) > 31 or _coverage(as_years) > 0.68:
        return None
    if sum(a[0] == b[0] for a, b in pairwise(pairs)) < len(pairs) / 3:
        return None
    return [Stamp("label", n) if part else None for n, part in enumerate(parts)]


class PeriodHeadings(NamedTuple):
    """The headings of a row that are periods of one sort."""

    columns: list[int]
    dated: bool
    clear: bool  # "P1, P2" could also be products, and "1, 2" scenarios


def period_run(headings: Sequence[str]) -> PeriodHeadings | None:
    """The largest set of headings of one sort, if they read as two or more periods."""
    sorts: dict[tuple[str, object], list[int]] = {}
    for j, heading in enumerate(headings):
        if heading and (parts := split(heading)):
            form = "named" if parts.month else (parts.unit, len(parts.numbers), len(parts.numbers[0]) == 4)
            sorts.setdefault((parts.measure, form), []).append(j)
    if not sorts:
        return None
    sort = max(sorts, key=lambda sort: (len(sorts[sort]), _RANKS.get(role(sort[0]).name, 0)))
    labels = [headings[j] for j in sorts[sort]]
    stamps = list(filter(None, read_labels(labels, None)))
    if len(stamps) < max(2, 0.8 * len(labels)):
        return None
    if all(re.fullmatch(r"-?\d+([.,]\d+)?", label) for label in labels) and not _count_on(labels, stamps):
        return None
    dated = stamps[0].year is not None
    worded = bool(re.search(r"[^\W\d_]{2}", labels[0])) and (not sort[0] or sort[1] == "named")
    return PeriodHeadings(sorts[sort], dated, dated or worded)


def _count_on(labels: list[str], stamps: list[Stamp]) -> bool:
    """Plain figures are periods only if they go up or down step by step."""
    if stamps[0].year is not None:
        steps = [(b.start - a.start).days for a, b in pairwise(stamps)]
        return (
            all(step in _STEPS for step in steps)
            or all(-step in _STEPS for step in steps)
            or len(labels[0]) > 5
        )
    numbers = [when.number for when in stamps]
    steps = [1 if b == 1 and a in (12, 52, 53) else b - a for a, b in pairwise(numbers)]
    steady = max(steps.count(1), steps.count(-1) * (len(steps) > 1)) >= 0.9 * len(steps)
    return steady and min(numbers) < 60 and all(map(str.isdecimal, labels))
