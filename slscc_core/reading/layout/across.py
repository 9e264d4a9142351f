"""Tables whose periods run across: one row for each item, scenario or measure."""

from dataclasses import replace

import numpy as np

from slscc_core.common import checks
from slscc_core.reading.cells.table import Table, letters
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.down import read_down, scenario_extras
from slscc_core.reading.layout.facts import ONE_SERIES, Axis, Facts
from slscc_core.reading.layout.rows import leave_out, names_in, note_sums, total_rows
from slscc_core.reading.options import NO_COLUMN, Log, NoTable, ReadError
from slscc_core.reading.values.numbers import classify
from slscc_core.reading.values.periods import read_labels
from slscc_core.reading.values.stamps import split
from slscc_core.reading.values.vocabulary import role


def header_axis(table: Table, run: list[int], log: Log) -> Axis:
    """The periods in the headings of the columns `run`. A heading that does not fit is an error."""
    labels = [table.header[j] for j in run]
    stamps = read_labels(labels, None, log)
    faulty = [j for j, when in zip(run, stamps, strict=True) if not when]
    between = sorted(set(range(run[0], run[-1])) - set(run))
    odd = [j for j in between if not role(table.header[j]).name and not split(table.header[j])]
    if len(odd) <= 1 + len(run) / 10:  # more are a second measure, not slips
        faulty += odd
    if faulty:
        column, heading = letters(table.columns[faulty[0]]), checks.shown(table.header[faulty[0]])
        raise ReadError(
            f"column {column}: its heading {heading} is not a period like those beside it. "
            "Write it as they are, or delete the column."
        )
    return Axis([when for when in stamps if when], labels, np.arange(len(run))[:, None])


def read_across(table: Table, run: list[int], axis: Axis, log: Log) -> Facts:
    """The facts of a table whose periods run across the columns `run`."""
    columns = Columns(with_figures(table, run, log), run, log)
    name = _name_column(columns)
    kind = log.options.kind or _marked_kind(columns, name)
    columns.table = table = _without_totals(columns, name, kind)
    note_sums(table, [j for j in columns.text if j != name], log)
    names, index = (
        ([""], np.zeros((len(table), 1), dtype=int)) if name is None else names_in(table, name, log)
    )
    extra = scenario_extras(columns, name) if kind == "scenarios" else {}
    extra.pop("firm", None)
    columns.note_unused([name, *extra.values()])
    headings = np.array(names, dtype=object)[index[:, 0]]
    turned = table.with_columns(run).turn(headings)
    itemised = log.options.item_column is not None or columns.having("item", among=[name or 0])
    if itemised and (kind in ("history", "forecast") or log.options.item_column == NO_COLUMN):
        names = ONE_SERIES[0] if name is None else names
        return Facts(kind or "history", names, index.T, axis.unwrapped(repeats=True), turned)
    # Other rows may be costs or bounds, just as columns may when periods run down.
    beside = {key: table.with_columns([j]).turn(headings) for key, j in extra.items()}
    return read_down(turned, axis, [], beside, replace(log, options=replace(log.options, kind=kind)))


def with_figures(table: Table, run: list[int], log: Log) -> Table:
    """The table without notes and footers, which have no figures in the columns `run`."""
    cells = table.with_columns(run)
    number = classify(cells)[0] | cells.broken()
    empty = number.sum(axis=1) == 0
    gaps = np.flatnonzero(np.diff(table.rows) > 1) + 1
    if len(gaps) == 1 and len(run) > 2 and not number[gaps[0] :, 1:].any():
        empty[gaps[0] :] = True  # such as "Rows, 25" under a blank line
    if empty.all():
        raise NoTable("there are no numbers under the periods. Fill them in.")
    return leave_out(table, empty, "for having no demand", log)


def _name_column(columns: Columns) -> int | None:
    name = columns.name_column(repeats=False)
    if name is not None or columns.log.options.item_column is not None:
        return name
    worded = [j for j in columns.text if columns.roles[j] not in ("status", "probability")]
    leading = columns.having("", "code", "place", "group", "party", among=[0]) * bool(columns.table.header[0])
    found = columns.having("name") + leading + columns.having("description") + worded
    # Of "Family, Type, Colour", the finest names the row.
    finest = max(found, key=lambda j: len(columns.table.distinct(j)[1]), default=None)
    return columns.named_by(finest)


def _marked_kind(columns: Columns, name: int | None) -> str | None:
    meaning = None if name is None else columns.roles.get(name)
    if meaning == "item":
        return "history"
    weighted = columns.having("probability") or columns.log.options.probability_column
    return "scenarios" if meaning == "scenario" or weighted or columns.having("weight") else None


def _without_totals(columns: Columns, name: int | None, kind: str | None) -> Table:
    table = columns.table
    totals = total_rows(table, sorted({*columns.text, *([] if name is None else [name])}))
    if name is not None and len(table) > 2:
        totals[-1] |= table.codes[-1, name] == 0 and table.codes[:-1, name].all()
        for i in range(len(table) - 1, 1, -1) if kind == "history" else ():
            if not (totals[i] or role(table.row(i)[name]) == ("statistic", True)):
                break
            totals[i] = True
    return leave_out(table, totals, "as totals", columns.log)
