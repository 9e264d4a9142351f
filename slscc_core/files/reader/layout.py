"""Decide which way a table's periods run, and read it that way."""

from slscc_core.files.reader.across import header_axis, read_across, read_grid
from slscc_core.files.reader.columns import Columns
from slscc_core.files.reader.down import probability_row, read_down
from slscc_core.files.reader.facts import Axis, Facts
from slscc_core.files.reader.numbers import classify
from slscc_core.files.reader.options import VALUES, Log, NoTable, Question
from slscc_core.files.reader.period_columns import find_period_columns, row_periods
from slscc_core.files.reader.periods import Run, period_run, read_labels
from slscc_core.files.reader.rows import leave_out
from slscc_core.files.reader.table import Table
from slscc_core.files.reader.vocabulary import DEMAND, SETTINGS, TIMES, name_scenarios, role

_NO_PERIODS = (
    "no dates or periods were found, down or across. Head their column 'Date' or 'Period', or choose it."
)


def find_facts(table: Table, log: Log) -> Facts | None:
    """None for a table of items without periods."""
    told = "down" if log.options.period_column and not log.options.layout else log.options.layout
    run = period_run(table.header)
    outside = _outside(table, run)
    down = [outside[j] for j in find_period_columns(table.with_columns(outside), log)] if outside else []
    if run and len(down) == 1 and _is_grid(table, run, down[0]):
        log.chose("layout", told or "across")
        return read_grid(table, run.columns, header_axis(table, run.columns, log), down[0], log)
    layout = told or _direction(table, run, down, log)
    if layout is None:
        return None
    log.chose("layout", layout)
    if layout == "across":
        if run:
            return read_across(table, run.columns, header_axis(table, run.columns, log), log)
        figures = Columns(table, [], log).any_figures()
        if not figures:
            raise NoTable(_NO_PERIODS, "layout")
        labels = [table.header[j] or str(n) for n, j in enumerate(figures, 1)]
        return read_across(table, figures, Axis.in_order(labels), log)
    table, beside = probability_row(table, log)
    if down := down or _label_column(table, log):
        table, axis = row_periods(table, down, log)
    else:
        log.chose("period_column", (), table.names())
        log.note("No column holds periods, so each row is one period, oldest first.")
        table = leave_out(
            table, ~classify(table)[0].any(axis=1) & (table.width > 1), "for having no figures", log
        )
        axis = Axis.in_order([str(n + 1) for n in range(len(table))])
    if not len(table):
        raise NoTable("there are no rows of demand. Add them.")
    return read_down(table, axis, down, beside, log)


def _outside(table: Table, run: Run | None) -> list[int]:
    return sorted(set(range(table.width)) - set(run.columns if run else ()))


def _is_grid(table: Table, run: Run, down: int) -> bool:
    meaning = role(table.header[down]).name
    labels = [text for text in table.sample(30).column(down) if text]
    across = next(filter(None, read_labels([table.header[j] for j in run.columns], None)))
    rows = next(filter(None, read_labels(labels, meaning if meaning in TIMES else None)), None)
    if rows is None or (rows.year is None) == (across.year is None):
        return False
    year, part = (rows, across) if rows.year else (across, rows)
    return (
        year.unit == "year"
        and part.unit != "label"
        and (run.clear or part.unit != "period" or len(run.columns) in (12, 52, 53))
    )


def _direction(table: Table, run: Run | None, down: list[int], log: Log) -> str | None:
    if down and not (run and run.clear and (run.dated or len(run.columns) > 2)):
        return "down"
    columns = Columns(table, [], log)
    if (
        columns.having(*TIMES, among=[0])
        and not (run and run.clear)
        and role(table.header[0]).exact
        and not _measures(table)
    ):
        return "down"
    if run:
        bare = not columns.text and not columns.having("item", "scenario", "name", "probability", "weight")
        if (
            bare
            and not run.clear
            and len(table) > 1
            and table.header[run.columns[0]].lstrip("VX").isdecimal()
        ):
            raise _which_way()
        return "across"
    figures = columns.any_figures()
    if (
        columns.having("scenario", "probability")
        and not columns.having("item")
        and len(figures) > 1
        and not columns.having("scenario", among=columns.numeric)[1:]
    ):
        return "across"
    if (
        columns.settings()
        and not columns.having(*DEMAND, among=columns.numeric)
        and (columns.having("item", "name") or (columns.text and not figures))
    ):
        return None
    if columns.having("item", "name") and columns.settings():
        return None
    if columns.scenario_columns() or not columns.text:
        if not any(table.header) and len(figures) > 1 and not columns.having("code"):
            return "across" if len(table) == 1 else _ask_way()
        if (figures or columns.settings()) and not columns.having("item", "name"):
            return "down"
    elif len(figures) > 1 and (name_scenarios(table.distinct(columns.text[0])[1]) or not any(table.header)):
        return "across"
    elif table.width == 1 and role(table.header[0]).name in DEMAND:
        return "down"
    log.chose("period_column", (), table.names())
    raise NoTable(_NO_PERIODS, "period_column")


def _measures(table: Table) -> bool:
    """Whether the first column names what rows hold, as under the heading "Period" in "Period, 1, 2, 3"."""
    labels = table.distinct(0)[1][:50]
    return name_scenarios(labels) or any(
        role(text).name in (*DEMAND, *SETTINGS, "forecast") for text in labels
    )


def _which_way() -> Question:
    return Question("do the periods run down or across?", "layout", dict(VALUES["layout"]))


def _ask_way() -> str:
    raise _which_way()


def _label_column(table: Table, log: Log) -> list[int]:
    """A first column of any labels, or of row numbers."""
    columns = Columns(table, [], log)
    if (
        table.width > 1
        and (0 in columns.text or columns.roles[0] in TIMES)
        and columns.roles[0] not in DEMAND
    ):
        return [0]
    return []
