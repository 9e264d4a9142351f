"""A column or row of period labels, read together: neighbours settle what one label cannot."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from slscc_core.files.reader.options import VALUES, Log, Question
from slscc_core.files.reader.stamps import CYCLES, YEARS, Parts, Stamp, day, on, split, stamp, within
from slscc_core.files.reader.timeline import spacing
from slscc_core.files.reader.vocabulary import role

Stamps = list[Stamp | None]
_SERIALS = range(20_000, 80_000)  # a spreadsheet's days, 1954 to 2119
_MONTHS = "January February March April May June July August September October November December"


def read_labels(labels: Sequence[str], heading: str | None, log: Log | None = None) -> Stamps:
    """`heading` is the role of the labels' heading. Without a log, any reading that fits will do."""
    if bare := _bare_numbers(labels, heading, log):
        return bare
    parts = [split(label) for label in labels]
    unit = _unit(parts, heading)
    if unit == "year":
        parts = [part and _financial_year(part) for part in parts]
    told = log.options.date_order if log else None
    orders = [told] if told else _orders(labels)
    if not any(part and len(part.numbers) > 1 and len(part.numbers[0]) < 3 for part in parts):
        orders = orders[:1]
    readings = {order: [part and stamp(part, order, unit) for part in parts] for order in orders}
    order = _settle(readings, labels, log)
    if log and any(part and not part.month and len(part.numbers) == 3 for part in parts):
        year_first = all(len(part.numbers[0]) == 4 for part in parts if part and len(part.numbers) == 3)
        log.chose("date_order", "ymd" if year_first else order)
    return _days_without_year(parts, readings[order]) or readings[order]


def _financial_year(part: Parts) -> Parts:
    """2023/24 counts as 2023."""
    return (
        part._replace(numbers=part.numbers[:1])
        if len(part.numbers) == 2 and _spans_years(part.numbers)
        else part
    )


def _spans_years(pair: tuple[str, ...]) -> bool:
    return len(pair[0]) == 4 and int(pair[1]) % 100 == (int(pair[0]) + 1) % 100


def _orders(labels: Sequence[str]) -> list[str]:
    dotted = (
        sum(bool(re.match(r"\d\d?\. ?\d\d?\. ?\d", label)) for label in labels[:50]) > len(labels[:50]) / 2
    )
    return ["dmy", "ymd", "mdy"] if dotted else ["dmy", "mdy", "ymd"]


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
    even = [order for order in orders if _is_even(readings[order])]
    usual = [order for order in even or orders if order != "ymd"] or ["ymd"]
    n = next(n for n in range(len(labels)) if readings[orders[0]][n] != readings[orders[1]][n])
    # Nobody writes the month first with dots.
    if len(usual) == 1 or list(readings)[-1] == "mdy":
        log.note(f"{labels[n]!r} is read as {_spelt(readings[usual[0]][n])}.")
        return usual[0]
    n = next(n for n in range(len(labels)) if readings["dmy"][n] != readings["mdy"][n])
    choices = {
        order: f"{VALUES['date_order'][order].lower()}: {_spelt(readings[order][n])}" for order in usual
    }
    raise Question(f"does the date {labels[n]!r} have the day or the month first?", "date_order", choices)


def _spelt(when: Stamp | None) -> str:
    if when is None or when.year is None:
        return "no date"
    return f"{when.start.day} {_MONTHS.split()[when.start.month - 1]} {when.start.year}"


def _is_even(stamps: Stamps) -> bool:
    dates = sorted({when.start for when in stamps if when and when.year})
    positions = spacing(dates)[1] if len(dates) > 2 else []
    return bool(positions) and positions[-1] < 1.45 * len(positions)  # room for weekends


def _unit(parts: list[Parts | None], heading: str | None) -> str | None:
    """What the number beside a year, or a number alone, counts."""
    pairs = [
        part.numbers for part in parts if part and len(part.numbers) == 2 and not (part.month or part.unit)
    ]
    if len(pairs) > 1 and all(map(_spans_years, pairs)):
        return "year"
    numbers = [part.numbers for part in parts if part and not part.month]
    if heading is None and numbers and all(len(n) == 1 and int(n[0][:9]) in YEARS for n in numbers):
        return "year"
    if heading in (*CYCLES, "year") or not pairs:
        return heading
    beyond = sum(12 < min(map(int, pair)) <= 53 and max(map(len, pair)) == 4 for pair in pairs)
    return "week" if beyond > max(1, len(pairs) / 10) else "month"


def _days_without_year(parts: list[Parts | None], as_years: Stamps) -> Stamps | None:
    """ "5-Jan", "12-Jan" are days, though "Jan-05" alone could be January 2005."""
    pairs = [(p.month, int(p.numbers[0])) for p in parts if p and p.month and len(p.numbers) == 1]
    if len(pairs) < 2 or max(number for _, number in pairs) > 31 or _is_even(as_years):
        return None
    if sum(a[0] == b[0] for a, b in pairwise(pairs)) < len(pairs) / 3:
        return None
    return [Stamp("label", n) if part else None for n, part in enumerate(parts)]


def _bare_numbers(labels: Sequence[str], heading: str | None, log: Log | None) -> Stamps | None:
    """Dates written as one number: 2024, 202401, 20240131, a spreadsheet's serial or Unix time."""
    matches = [re.fullmatch(r"X?(\d{1,13})(?:[.,](\d+))?", label) for label in labels]
    numbers = [match for match in matches if match]
    if len(numbers) <= len(labels) / 3:
        return None
    digits = Counter(len(match[1]) for match in numbers).most_common(1)[0][0]
    whole = [int(match[1]) for match in numbers]
    fractions = [match[2] for match in numbers if match[2] and int(match[2])]
    if digits == 4 and fractions and min(whole) in YEARS:
        return _decimal_years(matches) if max(map(len, fractions)) > 2 or "75" in fractions else None
    if digits == 4 and min(whole) in YEARS and max(whole) in YEARS:
        return [Stamp("year", 1, int(match[1])) if match else None for match in matches]
    if digits == 6 and not fractions:
        weekly = heading == "week" or sum(number % 100 > 12 for number in whole) > 1
        return [match and _year_and_number(int(match[1]), "week" if weekly else "month") for match in matches]
    if digits == 8:
        return [match and _packed_day(match[1], log) for match in matches]
    if (digits == 5 and min(whole) in _SERIALS) or (digits in (10, 13) and heading == "date"):
        stamps = [match and _counted_day(int(match[1])) for match in matches]
        if log:
            first = next(filter(None, stamps), None)
            log.note(f"Dates are stored as numbers: {numbers[0][0]} is read as {_spelt(first)}.")
        return stamps
    if fractions:
        return None
    return (
        [match and stamp(Parts((match[1],), None, None, ""), "dmy", heading) for match in matches]
        if (len(numbers) == len(labels))
        else None
    )


def _year_and_number(number: int, unit: str) -> Stamp | None:
    return within(number // 100 if number // 100 in YEARS else None, unit, number % 100)


def _packed_day(text: str, log: Log | None) -> Stamp | None:
    order = log.options.date_order if log else None
    if order == "dmy":
        return day(text[-4:], text[-6:-4], text[:-6])
    return day(text[-4:], text[:-6], text[-6:-4]) if order == "mdy" else day(text[:4], text[4:6], text[6:])


def _counted_day(number: int) -> Stamp | None:
    if number in _SERIALS:
        return on(date(1899, 12, 30) + timedelta(days=number))
    seconds = number // 1000 if number >= 10**12 else number
    return on(date(1970, 1, 1) + timedelta(seconds=seconds)) if 10**8 < seconds < 5 * 10**9 else None


def _decimal_years(matches: list[re.Match[str] | None]) -> Stamps:
    """R's `time()` gives 2024.083 for February."""
    months = [match and (int(match[1]), 12 * float(f"0.{match[2] or 0}")) for match in matches]
    return [
        within(month[0], "month", round(month[1]) + 1)
        if month and month[0] in YEARS and abs(month[1] - round(month[1])) < 0.05
        else None
        for month in months
    ]


class Run(NamedTuple):
    """The headings of a row that are periods of one sort."""

    columns: list[int]
    dated: bool
    clear: bool  # "P1, P2" could also be products, and "1, 2" scenarios


def period_run(headings: Sequence[str]) -> Run | None:
    sorts: dict[tuple[object, ...], list[int]] = {}
    for j, heading in enumerate(headings):
        if heading and (parts := split(heading)):
            form = "named" if parts.month else (parts.unit, len(parts.numbers), len(parts.numbers[0]) == 4)
            sorts.setdefault((parts.measure, form), []).append(j)
    ranked = sorted(
        sorts.items(), key=lambda sort: (-len(sort[1]), role(str(sort[0][0])).name in ("value", "money"))
    )
    if not ranked or len(columns := ranked[0][1]) < 2:
        return None
    labels = [headings[j] for j in columns]
    stamps = [when for when in read_labels(labels, None) if when]
    if len(stamps) < max(2, 0.8 * len(labels)):
        return None
    dated = stamps[0].year is not None
    if all(re.fullmatch(r"[-\d.,]+", label) and label.count("-") + label.count(".") < 2 for label in labels):
        # Figures are periods only if they count up or down.
        counts = [when.start.toordinal() if when.year else when.number for when in stamps]
        steps = {b - a for a, b in pairwise(counts)}
        if dated and (stamps[0].unit == "year" or len(labels[0]) == 5):
            steady = (min(steps) > 0 or max(steps) < 0) and max(steps) - min(steps) <= 3
            if not (steady and abs(min(steps)) in (1, 7, 28, 29, 30, 31, 90, 91, 92, 365, 366)):
                return None
        elif not dated and not (all(map(str.isdecimal, labels)) and _counts(counts)):
            return None
    return Run(columns, dated, dated or bool(re.search(r"[^\W\d_]{2}", labels[0]) and not ranked[0][0][0]))


def _counts(numbers: list[int]) -> bool:
    steps = [1 if (a, b) in ((12, 1), (52, 1), (53, 1)) else b - a for a, b in pairwise(numbers)]
    return (
        max(numbers) <= 1000 + len(numbers)
        and len(steps) > 0
        and max(steps.count(1), steps.count(-1) * (len(steps) > 1)) >= 0.9 * len(steps)
        and min(numbers) < 60
    )
