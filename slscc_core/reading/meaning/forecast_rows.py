"""Tables that have past sales in some rows or periods, and a forecast in others."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.checks import shown
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.name_cells import unmerged
from slscc_core.reading.layout.orientation import find_facts
from slscc_core.reading.layout.schedule import fades, reported
from slscc_core.reading.meaning.panel import Panel
from slscc_core.reading.options import Log, ReadError
from slscc_core.reading.values.forecast_words import is_booked, looks_ahead, looks_back, may_be_booked
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.roles import role
from slscc_core.reading.values.stamps import split
from slscc_core.reading.values.timeline import Timeline

_WIDEST = 500  # columns
_MOST = 12  # leading columns, among which the labels stand
_WORD = re.compile(r"\(?\b([^\W\d_]{2,})\b\)?|\(([AF])\)|(?<=\d) ?([AF])$")


class _Halves(NamedTuple):
    """A table's forecast and its past sales, and what each is called."""

    ahead: Table
    past: Table
    labels: list[str]


class _Sums(NamedTuple):
    """The largest figure of any item in each period."""

    line: Timeline
    sums: Floats


class Part(NamedTuple):
    """The part of a table that is the demand, and what stands beside a forecast."""

    table: Table
    sales: str | None = None  # what they are called
    orders: Table | None = None  # booked ones


def part_ahead(table: Table, log: Log) -> Part:
    """The forecast's part, to be read from where the sales end.

    That is if it runs on for two periods or more. Told to read a history, this gives the sales.
    Any other table is left as it is.
    """
    options = log.options
    if options.kind not in (None, "forecast", "history") or options.prefer == "scenarios":
        return Part(table)
    if (found := _by_heading(table) or _by_label(table, log)) is None:
        return Part(table)
    planned, sold = map(shown, found.labels)
    if options.kind == "history":
        if options.quantity_column == (found.labels[1],) and found.labels[1] not in table.header:
            log.options = replace(options, quantity_column=())
        log.note(f"The figures of {planned} are left out, as they are no sales.")
        return Part(found.past)
    try:
        ahead, past = (_by_period(rows, log) for rows in (found.ahead, found.past))
    except ReadError:  # for the reading itself to report
        return Part(table)
    are_sales = looks_back(found.labels[1]) or not _may_be_orders(found.labels[1], log)
    if (may_be_booked(found.labels[1]) or not are_sales) and _are_booked(ahead, past):
        log.options = replace(options, kind="forecast")
        return Part(found.ahead, orders=replace(found.past, title=found.labels[1]))
    if not are_sales or not (start := _start(ahead.line, past.line, past.sums)):
        return Part(table)
    log.options = replace(options, kind="forecast", first_period=options.first_period or start)
    log.note(
        f"The figures of {planned} are planned, from where those of {sold} end. "
        "To plan from the sales instead, correct the kind to a history."
    )
    return Part(found.ahead, found.labels[1])


def _by_label(table: Table, log: Log) -> _Halves | None:
    sample = table.sample(2000)
    for j in range(min(table.width, _MOST)) if len(table) > 2 else ():
        if len(np.unique(sample.codes[:, j])) != 2:
            continue
        labels = sorted(sample.distinct(j)[1], key=lambda label: role(label) != ("forecast", True))
        paired = looks_back(labels[-1]) or _may_be_orders(labels[-1], log)
        if role(labels[0]) != ("forecast", True) or not paired:
            continue
        index, names = table.distinct(j)
        if len(names) == 2:
            filled = unmerged(table, j, log.copy())
            ahead, past = (filled.with_rows(index == names.index(label)) for label in labels)
            return _Halves(ahead, past, labels)
    return None


def _may_be_orders(label: str, log: Log) -> bool:
    """Orders that are called booked need no look at their figures."""
    unknown = may_be_booked(label) or role(label).name in ("", "party")
    return bool(label) and unknown and not is_booked(label) and log.options.kind is None


def _by_heading(table: Table) -> _Halves | None:
    """Headings such as "Jul Actual" and "Aug (F)". Periods without a mark are past."""
    if table.width > _WIDEST:
        return None
    periods, marks = zip(*map(_marked, table.header), strict=True)
    ahead = [j for j, mark in enumerate(marks) if looks_ahead(mark)]
    if len(ahead) < 2:
        return None
    dated = [j for j, text in enumerate(periods) if (parts := split(text)) and not parts.measure]
    rest = [j for j, text in enumerate(periods) if not split(text)]
    if not (past := [j for j in dated if j not in ahead]) or len({marks[j] for j in ahead}) > 1:
        return None
    plain = replace(table, header=periods)
    first, second = (plain.with_columns(sorted(rest + side)) for side in (ahead, past))
    return _Halves(first, second, [marks[ahead[0]], marks[past[0]] or "Actual"])


def _marked(heading: str) -> tuple[str, str]:
    """A heading's period and its word for actual or forecast; or the heading and no word."""
    for match in _WORD.finditer(heading):
        word = match[1] or {"A": "Actual", "F": "Forecast"}[match[2] or match[3]]
        period = (heading[: match.start()] + heading[match.end() :]).strip(" -_:")
        if (looks_ahead(word) or looks_back(word)) and split(period):
            return period, word
    return heading, ""


def _are_booked(forecast: _Sums, orders: _Sums) -> bool:
    booked = dict(zip(orders.line.labels, np.nan_to_num(orders.sums), strict=True))
    beside = np.array([booked.get(period, 0) for period in forecast.line.labels])
    return fades(beside, np.nan_to_num(forecast.sums), 2)


def _start(planned: Timeline, sold: Timeline, sums: Floats) -> str | None:
    """The forecast's first period after the sales."""
    if not (count := reported(sums)):
        return None
    periods, last = planned.labels, sold.labels[count - 1]
    if planned.dates and sold.dates:
        later = [p for p, when in zip(periods, planned.dates, strict=True) if when > sold.dates[count - 1]]
    elif last in periods:
        later = list(periods[periods.index(last) + 1 :])
    else:
        later = list(periods) * set(periods).isdisjoint(sold.labels)
    return later[0] if len(later) >= 2 else None


def _by_period(rows: Table, log: Log) -> _Sums:
    trial = replace(log.copy(), options=replace(log.options, kind="history"))
    if (facts := find_facts(rows, trial)) is None or facts.cells is None:
        raise ReadError("these rows have no figures.")
    values = rough(facts.cells)
    panel = Panel.of(facts, values, trial)
    return _Sums(panel.line, np.fmax.reduce(panel.sum(values)))
