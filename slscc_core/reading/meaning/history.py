"""Sales history: the rules for returns, blanks and absent periods."""

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.words import counted, listed, quantity
from slscc_core.demand.series import Series
from slscc_core.reading.cells.table import first_true
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.meaning.history_ends import history_ends
from slscc_core.reading.meaning.movements import as_demand
from slscc_core.reading.meaning.panel import Panel
from slscc_core.reading.options import Log
from slscc_core.reading.result import Reading
from slscc_core.reading.values.numbers import Numbers


def history(facts: Facts, numbers: Numbers, log: Log) -> Reading:
    """Read the facts as a sales history: a series for each item, with returns and gaps settled."""
    if facts.cells is None:
        log.note("Each row counts as one unit.")
    values = (
        np.ones(facts.axis.index.shape)
        if facts.cells is None
        else as_demand(numbers.read(facts.cells), facts, log)
    )
    panel = Panel.of(facts, values, log)
    sums = panel.sum(_with_returns(values, panel, facts, log))
    note_repeats(panel, facts, log)
    _note_blanks(values, panel, facts, log)
    totals = np.nansum(sums, axis=1)
    known = ~np.isnan(sums)
    if (negative := int((sums < 0).sum())) > 0:
        log.note(
            f"Returns exceed sales in {counted(negative, 'period')}; planning counts such a period as 0."
        )
    demand = np.maximum(_with_gaps(sums, panel, facts, log), 0)
    if empty := [name for name, row in zip(panel.names, known, strict=True) if not row.any()]:
        log.note(f"Left out for having no figures: {listed(empty)}.")
    line, series = panel.line, {}
    first, stop, elapsed = history_ends(facts, values, panel, sums, log)
    for n in np.flatnonzero(known.any(axis=1)):
        start = 0 if log.options.missing == "zero" else int(known[n].argmax())
        span = slice(min(max(start, first), stop - 1), stop)
        dates = line.dates and line.dates[span]
        series[panel.names[n]] = Series(
            panel.names[n], line.labels[span], demand[n, span], line.frequency, dates, elapsed=elapsed
        )
    kept = {name: float(total) for name, total in zip(panel.names, totals, strict=True) if name in series}
    return Reading("history", periods=panel.periods, frequency=line.frequency, totals=kept, series=series)


def note_repeats(panel: Panel, facts: Facts, log: Log) -> None:
    """Tell the user if figures share an item and period, and so are added up."""
    count = panel.count()
    if count.max() <= 1 or facts.cells is None or panel.line.merged:
        return
    name, period = first_true(count > 1)
    place = facts.cells.place(*panel.cell(name, period, 1))
    log.note(f"{count[count > 1].sum():,} figures share an item and period and are added up, as at {place}.")


def _with_returns(values: Floats, panel: Panel, facts: Facts, log: Log) -> Floats:
    negative = (values < 0) & (panel.slot >= 0)
    if facts.cells is None or not negative.any():
        return values
    rule = log.options.returns or "net"
    log.chose("returns", rule)
    log.note(
        f"Returns are {'subtracted from the sales of their period' if rule == 'net' else 'left out'}: "
        f"{counted(int(negative.sum()), 'negative figure')}, {quantity(-values[negative].sum())} in all, "
        f"the first at {facts.cells.place(*first_true(negative))}."
    )
    return values if rule == "net" else np.maximum(values, 0)


def _note_blanks(values: Floats, panel: Panel, facts: Facts, log: Log) -> None:
    blank = np.isnan(values) & (panel.slot >= 0)
    if facts.cells is not None and blank.any():
        rule = "zero" if log.options.missing == "zero" else "unknown, not zero"
        place = facts.cells.place(*first_true(blank))
        log.note(f"Cells without a figure count as {rule}: {int(blank.sum()):,}, the first at {place}.")
        log.chose("missing", log.options.missing or "unknown")


def _with_gaps(sums: Floats, panel: Panel, facts: Facts, log: Log) -> Floats:
    """A list of sales has no row when nothing was sold; a table of periods has none when nothing is known."""
    told, line, count = log.options.missing, panel.line, panel.count()
    skipped = ~count.any(axis=0)
    transactions = facts.cells is None or line.frequency == "day" or count.max() > 1
    zero = (count == 0) & (transactions | ~skipped)
    if skipped.any():
        rule = told or ("zero" if transactions else "unknown")
        absent = listed([line.labels[t] for t in np.flatnonzero(skipped)])
        how_many = counted(int(skipped.sum()), line.frequency or "period")
        log.note(f"The file skips {how_many}, counted as {rule}: {absent}.")
        log.chose("missing", rule)
    if ((count == 0) & ~skipped).any():
        since = "" if told == "zero" else ", from its first row on"
        log.note(f"Where an item has no row for a period, that counts as {told or 'zero'}{since}.")
        if "missing" not in log.choices:
            log.chose("missing", told or "zero")
    if told is not None:
        return np.nan_to_num(sums) if told == "zero" else sums
    return np.where(zero, 0, sums)
