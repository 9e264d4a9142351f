"""Tables whose periods run across: one row for each item, scenario or measure."""

from dataclasses import replace

import numpy as np

from slscc_core.common import checks
from slscc_core.reading.cells.table import Table, letters, matching
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.down import read_down, scenario_extras
from slscc_core.reading.layout.facts import ONE_SERIES, Axis, Facts
from slscc_core.reading.layout.filters import is_filtered_on
from slscc_core.reading.layout.item_key import name_column
from slscc_core.reading.layout.likeness import unlike
from slscc_core.reading.layout.measures import are_measures, by_label, take_as_forecast
from slscc_core.reading.layout.name_cells import is_merged, names_in
from slscc_core.reading.layout.rows import leave_out
from slscc_core.reading.layout.sums import check_sums_by_figures, check_sums_by_words
from slscc_core.reading.layout.totals import subtotal_rows, total_rows
from slscc_core.reading.options import NO_COLUMN, Log, NoTable, ReadError
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.numbers import classify
from slscc_core.reading.values.periods import read_labels
from slscc_core.reading.values.roles import DEMAND, role
from slscc_core.reading.values.scenario_names import name_scenarios
from slscc_core.reading.values.stamps import split

_WORKDAYS = r"(?i)^((work(ing)?|business|selling) ?days|arbeitstage|jours ouvrés|días (hábiles|laborables))$"
_PIVOT_CORNERS = (
    "row labels",
    "zeilenbeschriftungen",
    "etiquettes de lignes",
    "etiquetas de fila",
    "etichette di riga",
    "rijlabels",
    "rotulos de linha",
    "названия строк",
)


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
    name = _name_column(columns, run)
    if parts := split(table.header[run[0]]):  # "Forecast Jan"
        take_as_forecast(parts.measure, log)
    kind = log.options.kind or _marked_kind(columns, name)
    columns.table = table = _without_totals(columns, name, kind, run)
    check_sums_by_words(table, columns.text_beside(name), log)
    names, index = (
        ([""], np.zeros((len(table), 1), dtype=int)) if name is None else names_in(table, name, log)
    )
    if name is not None and kind != "scenarios":
        check_sums_by_figures(table, columns.text_beside(name), index, None, run, log)
    extra = scenario_extras(columns, name) if kind == "scenarios" else {}
    extra.pop("firm", None)
    columns.note_unused([name, *extra.values()])
    headings = np.array(names, dtype=object)[index[:, 0]]
    turned = table.with_columns(run).turn(headings)
    itemised = log.options.item_column is not None or bool(columns.having("item", among=[name or 0]))
    itemised = itemised or (name is not None and _one_measure_left(columns, name))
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


def _name_column(columns: Columns, run: list[int]) -> int | None:
    name = name_column(columns)
    if name is not None or columns.log.options.item_column is not None:
        return name
    worded = [j for j in columns.text if columns.roles[j] not in ("status", "probability")]
    leading = columns.having("", "code", "place", "group", "party", among=[0]) * bool(columns.table.header[0])
    leading *= not (worded and _numbers_rows(columns.table))
    found = columns.having("name") + leading + columns.having("description") + worded
    found = [j for j in found if j == min(found) or not _holds_measures(columns, j, run)]
    # Of "Family, Type, Colour", the finest names the row.
    finest = max(found, key=lambda j: len(columns.table.distinct(j)[1]), default=None)
    return columns.named_by(finest)


def _numbers_rows(table: Table) -> bool:
    texts = list(filter(None, table.distinct(0)[1][:20]))
    return role(table.header[0]).name == "code" and texts == [str(n + 1) for n in range(len(texts))]


def _holds_measures(columns: Columns, j: int, run: list[int]) -> bool:
    """Whether a few labels repeat under each name to their left, as the measures of a pivot table do."""
    table = columns.table
    index, names = table.distinct(j)
    if len(names) > min(12, len(table) / 2) or columns.having("place", "party", "group", among=range(j)):
        return False
    outlined = any(is_merged(table, k) for k in range(j)) and not table.header[j]
    return outlined or are_measures(names) or (len(names) <= 4 and unlike(by_label(table, index, run), False))


def _one_measure_left(columns: Columns, name: int) -> bool:
    """Whether the rows were picked by a label beside their names, which are then those of items."""
    table, log = columns.table, columns.log
    picked = [j for j in columns.text if j > name and len(np.unique(table.codes[:, j])) == 1]
    found = any(
        is_filtered_on(table, j, log) or role(table.row(0)[j]).name in (*DEMAND, "forecast") for j in picked
    )
    return found and not name_scenarios(table.distinct(name)[1])


def _marked_kind(columns: Columns, name: int | None) -> str | None:
    meaning = None if name is None else columns.roles.get(name)
    if meaning == "item":
        return "history"
    weighted = columns.having("probability") or columns.log.options.probability_column
    if meaning == "scenario" or weighted or columns.having("weight"):
        return "scenarios"
    table, wanted = columns.table, columns.log.options.prefer
    if name is not None and fold(table.header[name]) in _PIVOT_CORNERS and wanted != "scenarios":
        names = table.distinct(name)[1]
        if not (name_scenarios(names) or are_measures(names[:20])):
            return "history"
    return "history" if name is not None and _one_measure_left(columns, name) else None


def _without_totals(columns: Columns, name: int | None, kind: str | None, run: list[int]) -> Table:
    table = columns.table
    totals = total_rows(table, sorted({*columns.text, *([] if name is None else [name])}))
    if name is not None and len(table) > 2:
        totals[-1] |= table.codes[-1, name] == 0 and table.codes[:-1, name].all()
        for i in range(len(table) - 1, 1, -1) if kind == "history" else ():
            if not (totals[i] or role(table.row(i)[name]) == ("statistic", True)):
                break
            totals[i] = True
    table = leave_out(table, totals, "as totals", columns.log)
    if name is None or kind == "scenarios" or columns.log.options.item_column is not None:
        return table
    calendar = matching(table.texts.take(table.codes[:, name]), _WORKDAYS)
    table = leave_out(table, calendar & ~calendar.all(), "for being no item", columns.log)
    subtotals = subtotal_rows(table.with_columns(run))
    return leave_out(table, subtotals, "as the sums of the rows beside them", columns.log)
