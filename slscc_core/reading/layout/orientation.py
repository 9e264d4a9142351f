"""Decide which way a table's periods run, and read it that way."""

from dataclasses import replace

import numpy as np

from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.across import header_axis, read_across
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.demand_columns import holds_demand
from slscc_core.reading.layout.down import read_down
from slscc_core.reading.layout.facts import Axis, Facts
from slscc_core.reading.layout.grid import is_grid, read_grid
from slscc_core.reading.layout.period_columns import counting_column, find_period_columns
from slscc_core.reading.layout.period_rows import row_periods
from slscc_core.reading.layout.rows import is_probability_row, leave_out
from slscc_core.reading.options import VALUES, Log, NoTable, Question
from slscc_core.reading.values.numbers import without_numbers
from slscc_core.reading.values.periods import PeriodHeadings, period_run
from slscc_core.reading.values.roles import DEMAND, SETTING_ROLES, TIMES, is_price, role
from slscc_core.reading.values.scenario_names import name_scenarios

_NO_PERIODS = "no dates or periods were found, down or across. Head their column 'Period', or choose it."
_WHICH_WAY = "do the periods run down or across?"


def find_facts(table: Table, log: Log) -> Facts | None:
    """The table's facts, read the way its periods run; None for a table of items without periods."""
    told = log.options.layout or ("down" if log.options.period_column else None)
    headings = period_run(table.header)
    columns = Columns(table, headings.columns if headings else [], log)
    if not told and not headings and _is_item_table(columns):
        return None
    down = [columns.rest[j] for j in find_period_columns(table.with_columns(columns.rest), log)]
    if not (down or headings or told == "across") and (down := counting_column(table)):
        log.note(f"Column {table.quoted(down)} counts upwards, so it is taken for the periods.")
    if headings and len(down) == 1 and is_grid(table, headings, down[0]):
        return read_grid(table, headings.columns, down[0], log)
    layout = told or (
        _with_period_headings(columns, headings, bool(down))
        if headings
        else "down"
        if down
        else _without_periods(columns)
    )
    log.chose("layout", layout)
    if layout == "down":
        return _down(table, down or _label_column(columns), log)
    if headings:
        return read_across(table, headings.columns, header_axis(table, headings.columns, log), log)
    if not (figures := columns.series_columns()):
        raise NoTable(_NO_PERIODS, "layout")
    labels = [table.header[j] or str(n) for n, j in enumerate(figures, 1)]
    return read_across(table, figures, Axis.in_order(labels), log)


def _is_item_table(columns: Columns) -> bool:
    table, options = columns.table, columns.log.options
    if options.kind not in (None, "costs") or options.quantity_column:
        return False
    if not columns.settings():  # a price list is one
        priced = any(is_price(table.header[j]) for j in columns.having("money"))
        listed = priced and columns.having("item") and not columns.having(*DEMAND, "forecast", *TIMES)
        return bool(listed) and not find_period_columns(table, columns.log)
    told = options.item_column and [table.find(options.item_column, "item_column")]
    dated = find_period_columns(table, columns.log)
    if names := told or columns.having("item", "name"):
        once = len(table.distinct(names[0])[1]) > 0.9 * len(table)
        sold = any(
            holds_demand(columns, j) for j in columns.having(*DEMAND, "forecast", among=columns.numeric)
        )
        ruled = len(table) > 1 and columns.settings().keys() & {"lead_time", "min_lot", "holding_cost"}
        return not dated or (once and (not sold or bool(ruled)))
    return bool(columns.text) and not (dated or columns.series_columns() or columns.having(*TIMES))


def _with_period_headings(columns: Columns, headings: PeriodHeadings, down: bool) -> str:
    """Some headings read as periods. "P1, P2" may yet be products, and "1, 2" scenarios."""
    table = columns.table
    if headings.clear and (headings.dated or len(headings.columns) > 3 or not down):
        return "across"
    if down:
        return "down"
    if columns.having(*TIMES, among=[0]):
        return "across" if _names_demand(table) or name_scenarios(table.distinct(0)[1]) else "down"
    named = columns.text or columns.having("item", "scenario", "name", "probability", "weight")
    if not named and len(table) > 1 and table.header[headings.columns[0]].lstrip("VX").isdecimal():
        raise Question(_WHICH_WAY, "layout", VALUES["layout"])
    return "across"


def _names_demand(table: Table) -> bool:
    """Whether the first column names demand or costs, so that its heading "Week" is that of the top row."""
    return any(role(text).name in (*DEMAND, *SETTING_ROLES, "forecast") for text in table.distinct(0)[1][:50])


def _without_periods(columns: Columns) -> str:
    """Nothing reads as periods, so they are either the rows or the columns, in order."""
    table, figures = columns.table, columns.series_columns()
    headless, several = not any(table.header), len(figures) > 1
    if several and columns.text and (headless or name_scenarios(table.distinct(columns.text[0])[1])):
        return "across"
    if figures and columns.having("scenario", "probability") and not columns.scenario_columns():
        return "across"
    if several and headless and not columns.having("code"):
        if len(table) > 1:
            raise Question(_WHICH_WAY, "layout", VALUES["layout"])
        return "across"
    if several and columns.having(*TIMES, among=[0]) and _names_demand(table):
        return "across"
    only_figures = not columns.text and (figures or columns.settings())
    if columns.having(*TIMES, among=[0]) or (table.width == 1 and columns.having(*DEMAND)):
        return "down"
    if (only_figures or columns.scenario_columns()) and not columns.having("item", "name"):
        return "down"
    columns.log.chose("period_column", (), table.names())
    raise NoTable(_NO_PERIODS, "period_column")


def _label_column(columns: Columns) -> list[int]:
    """The first column, if it can hold labels such as "Spring"."""
    labelled = columns.having(*TIMES, among=[0]) or (0 in columns.text and columns.roles[0] not in DEMAND)
    return [0] if labelled and columns.table.width > 1 else []


def _down(table: Table, periods: list[int], log: Log) -> Facts:
    beside = {}
    ends = [i for i in (0, 1, 2, -1, -2, -3, -4) if -len(table) <= i < len(table)]
    if found := [i % len(table) for i in ends if is_probability_row(table.row(i))]:
        beside["probability"] = replace(
            table.with_rows(np.array(found[:1])), title=next(filter(None, table.row(found[0])))
        )
        table = table.with_rows(np.arange(len(table)) != found[0])
    if not periods:
        log.chose("period_column", (), table.names())
        log.note("No column holds periods, so each row is one period, oldest first.")
        table = leave_out(table, without_numbers(table) & (table.width > 1), "for having no figures", log)
    if not len(table):
        raise NoTable("there are no rows of demand. Add them.")
    if periods:
        table, axis = row_periods(table, periods, log)
    else:
        axis = Axis.in_order([str(n + 1) for n in range(len(table))])
    return read_down(table, axis, periods, beside, log)
