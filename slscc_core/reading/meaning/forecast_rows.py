"""Tables that have past sales in some rows and a forecast in others."""

from dataclasses import replace

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.checks import shown
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.orientation import find_facts
from slscc_core.reading.layout.rows import unmerged
from slscc_core.reading.layout.schedule import reported
from slscc_core.reading.meaning.panel import Panel
from slscc_core.reading.options import Log, ReadError
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.vocabulary import fold, role

_MOST = 12  # leading columns, among which the labels stand


def rows_ahead(table: Table, log: Log) -> Table:
    """The forecast's rows, to be read from where the sales end, if it runs on for two periods or more.

    Any other table is left as it is.
    """
    options = log.options
    if options.kind not in (None, "forecast") or options.prefer == "scenarios" or len(table) < 3:
        return table
    sample = table.sample(2000)
    for j in range(min(table.width, _MOST)):
        if len(np.unique(sample.codes[:, j])) != 2:
            continue
        labels = sorted(sample.distinct(j)[1], key=_is_past)
        if role(labels[0]) != ("forecast", True) or not _is_past(labels[1]):
            continue
        index, names = table.distinct(j)
        filled = unmerged(table, j, log.copy())
        ahead, past = (filled.with_rows(index == names.index(label)) for label in labels)
        if len(names) == 2 and (start := _start(ahead, past, log)):
            log.options = replace(options, kind="forecast", first_period=options.first_period or start)
            log.note(
                f"The rows of {shown(labels[0])} are planned, from where those of {shown(labels[1])} end. "
                "To plan from the sales instead, filter on them."
            )
            return ahead
    return table


def _is_past(label: str) -> bool:
    return role(label) == ("sales", True) or fold(label).startswith("histor")


def _start(ahead: Table, past: Table, log: Log) -> str | None:
    """The forecast's first period after the sales. A fault is left for the reading itself to report."""
    try:
        (planned, _), (sold, sums) = (_by_period(rows, log) for rows in (ahead, past))
    except ReadError:
        return None
    if not (count := reported(sums)):
        return None
    periods, last = planned.line.labels, sold.line.labels[count - 1]
    if planned.line.dates and sold.line.dates:
        later = [
            p
            for p, when in zip(periods, planned.line.dates, strict=True)
            if when > sold.line.dates[count - 1]
        ]
    elif last in periods:
        later = list(periods[periods.index(last) + 1 :])
    else:
        later = list(periods) * set(periods).isdisjoint(sold.line.labels)
    return later[0] if len(later) >= 2 else None


def _by_period(rows: Table, log: Log) -> tuple[Panel, Floats]:
    trial = replace(log.copy(), options=replace(log.options, kind="history"))
    if (facts := find_facts(rows, trial)) is None or facts.cells is None:
        raise ReadError("these rows have no figures.")
    values = rough(facts.cells)
    panel = Panel.of(facts, values, trial)
    return panel, np.fmax.reduce(panel.sum(values))
