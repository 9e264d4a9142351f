"""Tables whose periods run across: one row for each item, scenario or measure, or a grid of years."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from slscc_core import checks
from slscc_core.files.reader.columns import Columns
from slscc_core.files.reader.down import names_in, read_down
from slscc_core.files.reader.facts import Axis, Facts
from slscc_core.files.reader.numbers import classify
from slscc_core.files.reader.options import NO_COLUMN, Log, NoTable, ReadError
from slscc_core.files.reader.period_columns import in_year, row_periods
from slscc_core.files.reader.periods import read_labels
from slscc_core.files.reader.rows import insist_on_one, leave_out, note_sums, total_rows
from slscc_core.files.reader.stamps import split
from slscc_core.files.reader.table import Table, letters
from slscc_core.files.reader.vocabulary import role


def header_axis(table: Table, run: list[int], log: Log) -> Axis:
    labels = [table.header[j] for j in run]
    stamps = read_labels(labels, None, log)
    inside = sorted(set(range(run[0], run[-1])) - set(run))
    odd = [
        j for j in inside if table.header[j] and not role(table.header[j]).name and not split(table.header[j])
    ]
    for j in [j for j, when in zip(run, stamps, strict=True) if not when] + odd * (
        len(odd) <= 1 + len(run) / 10
    ):
        raise ReadError(
            f"column {letters(table.columns[j])}: its heading {checks.shown(table.header[j])} is not a period "
            "like those beside it. Write it as they are, or delete the column."
        )
    return Axis([when for when in stamps if when], labels, np.arange(len(run))[:, None])


def read_across(table: Table, run: list[int], axis: Axis, log: Log) -> Facts:
    columns = _labelled_rows(table, run, log)
    table = columns.table
    name = _name_column(columns)
    if name is not None and table.codes[-1, name] == 0 and len(table) > 2 and table.codes[:-1, name].all():
        columns.table = table = leave_out(
            table, np.arange(len(table)) == len(table) - 1, "for having no name", log
        )
    meaning = "" if name is None else columns.roles.get(name)
    note_sums(table, [j for j in columns.text if j != name], log)
    names, index = (
        ([""], np.zeros((len(table), 1), dtype=int)) if name is None else names_in(table, name, log)
    )
    weights = columns.probability_column()
    weighted = weights is not None and (columns.roles.get(weights) != "weight" or meaning == "scenario")
    kind = log.options.kind or (
        "history" if meaning == "item" else "scenarios" if meaning == "scenario" or weighted else None
    )
    headings = np.array(names, dtype=object)[index[:, 0]]
    extra = {}
    if kind == "scenarios":
        for j in columns.having("item"):
            if j != name:
                insist_on_one(table, j, "holds several items, but a case plans one", log)
        extra = columns.settings() | ({} if weights is None else {"probability": weights})
        log.chose(
            "probability_column",
            NO_COLUMN if weights is None else table.name(weights),
            table.names(columns.rest),
        )
    columns.note_unused([name, *extra.values()])
    turned = table.with_columns(run).turn(headings)
    if kind in ("history", "forecast") and (meaning == "item" or log.options.item_column):
        return Facts(
            kind, names if name is not None else ["Demand"], index.T, axis.unwrapped(repeats=True), turned
        )
    # Otherwise rows may be costs or bounds, as columns are when periods run down.
    beside = {key: table.with_columns([j]).turn(headings) for key, j in extra.items()}
    options, log.options = log.options, replace(log.options, kind=kind)
    facts = read_down(turned, axis, [], beside, log)
    log.options = options
    return facts


def _labelled_rows(table: Table, run: list[int], log: Log) -> Columns:
    """Without notes, footers and totals."""
    number, _ = classify(table.with_columns(run))
    empty = ~number.any(axis=1)
    if empty.all():
        raise NoTable("there are no numbers under the periods. Fill them in.")
    gaps = np.flatnonzero(np.diff(table.rows) > 1)
    if len(gaps) and len(run) > 2 and len(table) - gaps[-1] < 10 and not number[gaps[-1] + 1 :, 1:].any():
        empty[gaps[-1] + 1 :] = True  # such as "Rows:, 25" under a blank line
    table = leave_out(table, empty, "for having no figures", log)
    columns = Columns(table, run, log)
    labels = sorted({*columns.text, *columns.having("item", "scenario", "name")})
    columns.table = leave_out(table, total_rows(table, labels), "as totals", log)
    return columns


def _name_column(columns: Columns) -> int | None:
    table, log = columns.table, columns.log
    name = columns.name_column(repeats=False)
    if name is None and log.options.item_column is None:
        leading = [
            j for j in columns.having("", "code", "place", "group", "party") if j == 0 and table.header[j]
        ]
        found = (
            columns.having("name", "description")
            + [j for j in columns.text if columns.roles[j] != "status"]
            + leading
        )
        if name_found := found[:1]:
            name = name_found[0]
            log.chose("item_column", table.name(name), table.names(columns.rest))
    return name


def read_grid(table: Table, run: list[int], across: Axis, down: int, log: Log) -> Facts:
    """Years one way; months, weeks or quarters the other."""
    number, _ = classify(table.with_columns(run))
    table, rows = row_periods(
        leave_out(table, ~number.any(axis=1), "for having no figures", log), [down], log
    )
    columns = Columns(table, [*run, down], log)
    name = columns.name_column(repeats=len(rows.stamps) < len(table))
    if (totals := total_rows(table, columns.text)).any():
        table, rows = leave_out(table, totals, "as totals", log), rows.with_rows(~totals)
    names, index = (["Demand"], np.zeros((1, 1), dtype=int)) if name is None else names_in(table, name, log)
    columns.note_unused([name])
    years_down = rows.stamps[0].year is not None
    years, parts = (rows, across) if years_down else (across, rows)
    later = _next_year([part.number for part in parts.stamps], parts, log)
    most = max(part.number for part in parts.stamps)
    grid = [
        [
            in_year([year._replace(year=(year.year or 0) + step), part], most)
            for part, step in zip(parts.stamps, later, strict=True)
        ]
        for year in years.stamps
    ]
    stamps = [when for line in grid for when in line if when]
    if len(stamps) < len(years.stamps) * len(parts.stamps):
        raise ReadError(f"a year has no period {most}. Number months 1 to 12 and weeks 1 to 53.", "layout")
    cell = (rows.index, across.index.T) if years_down else (across.index.T, rows.index)
    axis = Axis(stamps, [""] * len(stamps), cell[0] * len(parts.stamps) + cell[1])
    kind = log.options.kind or (
        "history" if name is None or columns.roles.get(name) != "scenario" else "scenarios"
    )
    return Facts(kind, names, index, axis, table.with_columns(run))


def _next_year(numbers: list[int], parts: Axis, log: Log) -> list[int]:
    """1 for the periods of a financial year that fall after New Year."""
    breaks = [n for n, (a, b) in enumerate(pairwise(numbers), 1) if b != a + 1]
    if (
        len(breaks) != 1
        or numbers[breaks[0]] != 1
        or numbers[breaks[0] - 1] != max(numbers)
        or len(numbers) < 4
    ):
        return [0] * len(numbers)
    log.note(f"Each year is taken to start in {parts.labels[0]} and run into the next calendar year.")
    return [int(n >= breaks[0]) for n in range(len(numbers))]
