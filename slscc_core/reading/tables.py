"""From a table's cells to a `Reading`, through its layout and its meaning."""

from dataclasses import replace
from pathlib import PurePath

import numpy as np

from slscc_core.reading.cells.table import Table, where
from slscc_core.reading.layout.compound_names import with_measures_apart
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.layout.filters import filtered
from slscc_core.reading.layout.header import with_header
from slscc_core.reading.layout.measures import by_measure, with_names_beside
from slscc_core.reading.layout.orientation import find_facts
from slscc_core.reading.layout.outline import flattened
from slscc_core.reading.layout.period_columns import find_period_columns
from slscc_core.reading.layout.totals import total_rows
from slscc_core.reading.layout.unmarked_forecast import with_forecast_found
from slscc_core.reading.meaning.cost_table import period_costs
from slscc_core.reading.meaning.forecast import forecast, with_orders
from slscc_core.reading.meaning.forecast_rows import part_ahead
from slscc_core.reading.meaning.history import history
from slscc_core.reading.meaning.item_table import item_table
from slscc_core.reading.meaning.resource_table import resource_table
from slscc_core.reading.meaning.routing import read_routing, routing_columns
from slscc_core.reading.meaning.scenario_table import scenario_table
from slscc_core.reading.meaning.stated_total import check_total
from slscc_core.reading.options import Log, ReadOptions
from slscc_core.reading.result import Reading
from slscc_core.reading.values.month_names import with_known_months
from slscc_core.reading.values.numbers import Numbers
from slscc_core.reading.values.periods import period_run
from slscc_core.reading.values.roles import TIMES, role
from slscc_core.runtime.progress import Watch

_BUILDERS = {"history": history, "forecast": forecast, "scenarios": scenario_table, "costs": period_costs}


def read_table(cells: Table, name: str, log: Log, watch: Watch) -> Reading:
    """What the cells of the file `name` hold, whichever format they came from."""
    watch.step(1, 2, "Reading the table")
    log.head = cells.head()
    table = flattened(with_header(with_known_months(cells), log), log)
    table = filtered(with_measures_apart(with_names_beside(table, log), log), log)
    told = tuple(part for wanted in log.options.quantity_column for part in table.parted(wanted))
    log.options = replace(log.options, quantity_column=told)
    part = part_ahead(table, log)
    table, orders = by_measure(part.table, log)
    numbers = Numbers(table, log)
    if log.options.prefer == "resources":
        reading = Reading("resources", resources=resource_table(table, numbers, log))
    elif (columns := routing_columns(table)) and _may_have_routing(table, log.options):
        reading = _with_routing(table, columns, numbers, log)
    else:
        if facts := find_facts(table, log):
            sheet = log.chosen("sheet") or ""
            dated_by = log.chosen("period_column") or ()
            titles = [*_titles(cells, log), *dated_by]  # "Forecast month" says as much as a title
            facts = with_forecast_found(facts, [sheet, PurePath(name).stem], titles, log)
        reading = _meaning(table, facts, numbers, log, orders or part.orders)
        reading = replace(reading, actual_column=part.sales or reading.actual_column)
    return replace(
        reading, notes=tuple(log.notes), choices=log.choices, head=log.head, other_names=log.other_names
    )


def _titles(cells: Table, log: Log) -> list[str]:
    """The texts that stand alone in a row above the headings."""
    above = where(cells.rows[:10] < log.chosen("header_row"))
    return [max(cells.row(i)) for i in above if np.count_nonzero(cells.codes[i]) == 1]


def _meaning(
    table: Table, facts: Facts | None, numbers: Numbers, log: Log, orders: Table | None = None
) -> Reading:
    log.chose("kind", facts.kind if facts else "costs")
    reading = _BUILDERS[facts.kind](facts, numbers, log) if facts else item_table(table, numbers, log)
    if orders and (booked := find_facts(replace(orders, title=""), _by_same_items(log))):
        reading = with_orders(reading, booked, orders.title, numbers, log)
    if facts and reading.totals and log.options.sign is None:
        check_total(table, facts, sum(reading.totals.values()), numbers, log)
    return reading


def _by_same_items(log: Log) -> Log:
    """A log for reading other rows of the table, with the item column that was chosen."""
    return replace(log.copy(), options=replace(log.options, item_column=log.chosen("item_column")))


def _may_have_routing(table: Table, options: ReadOptions) -> bool:
    """An item table may. A table with periods is one only if it is said to be."""
    told = {options.kind, options.prefer} - {None}
    return told == {"costs"} or not (
        told or period_run(table.header) or find_period_columns(table, Log(options))
    )


def _with_routing(table: Table, columns: dict[str, int], numbers: Numbers, log: Log) -> Reading:
    """Those columns are read apart, as "Set-up time" would pass for a cost and "Machine" for an item."""
    rest = table.with_columns([j for j in range(table.width) if j not in columns.values()])
    is_dated = period_run(rest.header) or any(
        role(text).name in TIMES and role(text).exact for text in rest.header
    )
    reading = _meaning(rest, find_facts(rest, log) if is_dated else None, numbers, log)
    if not reading.item_settings:
        return reading
    name = table.find(log.chosen("item_column"), "item_column")
    items = table.with_rows(~total_rows(table, [name]))
    return replace(reading, routing=read_routing(items, columns, name, numbers))
