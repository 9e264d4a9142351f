"""Tables whose periods run down: one column for each item or scenario, or one row for each and period."""

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Ints
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.facts import ONE_SERIES, Axis, Facts
from slscc_core.reading.layout.filters import ask_which_rows
from slscc_core.reading.layout.forecast_columns import find_forecast
from slscc_core.reading.layout.item_key import name_column
from slscc_core.reading.layout.kind import forecast_beside, is_cost_table, kind_and_demand
from slscc_core.reading.layout.likeness import one_family
from slscc_core.reading.layout.measures import MOST_MEASURES
from slscc_core.reading.layout.name_cells import names_in
from slscc_core.reading.layout.rows import leave_out
from slscc_core.reading.layout.schedule import ask_which_version
from slscc_core.reading.layout.side_by_side import (
    admit_namesakes,
    ask_about_namesakes,
    ask_if_unlike,
    set_context_aside,
)
from slscc_core.reading.layout.sums import check_sums_by_figures, check_sums_by_words
from slscc_core.reading.layout.totals import total_rows
from slscc_core.reading.layout.unmarked_items import ask_about_alternating_names, ask_about_types
from slscc_core.reading.options import COUNT_ROWS, Log, ReadError
from slscc_core.reading.values.roles import DEMAND
from slscc_core.reading.values.scenario_names import is_scenario_name


def read_down(table: Table, axis: Axis, taken: list[int], beside: dict[str, Table], log: Log) -> Facts:
    """The facts of a table whose periods run down the rows.

    `taken` are the period columns. `beside` holds rows, such as probabilities, with a cell per column.
    """
    columns = Columns(table, taken, log)
    repeats = len(axis.stamps) < len(table)
    if log.options.kind != "scenarios":
        set_context_aside(columns, axis)
    if not repeats:
        admit_namesakes(columns)
    name = None if table.turned else _name_column(columns, axis)
    table = columns.table
    labels = sorted({*columns.text, *([] if name is None else [name])})
    if (totals := total_rows(table, labels)).any():
        columns.table = table = leave_out(table, totals, "as totals", log)
        axis = axis.with_rows(~totals)
    check_sums_by_words(table, columns.text_beside(name), log, repeats)
    axis = axis.unwrapped(repeats=not labels)
    names, index = ([], ONE_SERIES[1]) if name is None else names_in(table, name, log)
    if is_cost_table(columns, name):
        columns.note_unused([name, *columns.settings().values()])
        return Facts("costs", names, index, axis, None, _parts(table, columns.settings()))

    sampled = "probability" in beside or sum(map(is_scenario_name, table.header[:50])) >= 3
    forecast = forecast_beside(columns, name, axis) if log.options.kind or not sampled else None
    if forecast:
        kind, demand, extra = "forecast", [forecast.mean], dict(forecast.beside)
    else:
        kind, demand = kind_and_demand(columns, name, names, axis, "probability" in beside)
        extra = scenario_extras(columns, name) if kind == "scenarios" else {}
    if kind == "history" and name is None:
        ask_about_namesakes(columns, demand)
        ask_if_unlike(columns, demand)
    if repeats and demand and kind != "scenarios":
        ask_which_version(columns, axis.groups(index), kind)
        check_sums_by_figures(table, columns.text_beside(name), index, axis, demand[:1], log)
        if name is None and len(demand) == 1 and log.options.item_column is None:
            ask_about_types(columns, axis)
    if name is None:
        extra.pop("probability", None)  # scenarios side by side have theirs in a row
    if name is None and "firm" in extra and not columns.is_flag(extra["firm"]):
        demand.append(extra.pop("firm"))
    if not table.turned:
        log.chose("quantity_column", table.names(demand) or (COUNT_ROWS,), table.names(columns.rest))
    columns.note_unused([name, *demand, *extra.values()])
    if name is None:
        names, index = _headings(table, demand, kind)
    cells = table.with_columns(demand) if demand else None
    parts = {key: row.with_columns(demand) for key, row in beside.items()} | _parts(table, extra)
    others = table.with_columns([j for j in columns.filled if j != name and j not in demand][:30])
    return Facts(kind, names, index, axis, cells, parts, forecast.interval if forecast else None, others)


def _parts(table: Table, columns: dict[str, int]) -> dict[str, Table]:
    return {key: table.with_columns([j]) for key, j in columns.items()}


def _name_column(columns: Columns, axis: Axis) -> int | None:
    """None also where the names that matter are the headings, as in "Month, Region, Apples, Pears"."""
    options, repeats = columns.log.options, len(axis.stamps) < len(columns.table)
    if len(options.quantity_column) > 1 and options.item_column is None:
        return columns.named_by(None)
    name = name_column(columns, axis.index[:, 0])
    if name is None and not repeats and options.item_column is None and options.kind != "scenarios":
        ask_about_alternating_names(columns, axis)
    if name is not None and len(options.quantity_column) > 1:
        raise ReadError("a column of names goes with one quantity column. Choose one.", "quantity_column")
    if name is None or options.item_column is not None or options.quantity_column:
        return name
    figures, meaning = columns.figures_beside(name), columns.roles[name]
    several = len(columns.scenario_columns()) > 1 and meaning != "scenario"
    if several and not find_forecast(columns.table, figures, columns.log.copy()):
        return columns.named_by(None)
    if columns.having(*DEMAND, "forecast", among=figures) or columns.settings():
        return name
    if name in columns.numeric and not repeats and len(columns.table.distinct(name)[1]) > 1:
        columns.roles[name] = ""  # a series called "Parts"
        return columns.named_by(None)
    unknown = columns.table.names(columns.having("", among=figures))
    # Where periods repeat, other headings are measures, unless they look like items.
    spread = meaning in ("place", "party", "group") or one_family(unknown) or len(unknown) > MOST_MEASURES
    return (
        columns.named_by(None)
        if len(unknown) > 1 and spread and meaning not in ("item", "scenario")
        else name
    )


def scenario_extras(columns: Columns, name: int | None) -> dict[str, int]:
    """The columns of costs, firm periods and, beside scenario names, probabilities."""
    table, log = columns.table, columns.log
    for j in columns.having("item"):
        if j != name:
            ask_which_rows(table, j, "holds several items, but a case plans one", log)
    extra = columns.settings() | ({"firm": firm[0]} if (firm := columns.having("firm")) else {})
    if table.turned:
        return extra
    weights = columns.probability_column()
    log.chose(
        "probability_column", None if weights is None else table.name(weights), table.names(columns.rest)
    )
    return extra if weights is None else extra | {"probability": weights}


def _headings(table: Table, demand: list[int], kind: str) -> tuple[list[str], Ints]:
    if len(demand) <= 1 and not (demand and table.header[demand[0]]):
        return ONE_SERIES
    prefix = "s" if kind == "scenarios" else "Series "
    names = [table.header[j] or f"{prefix}{n}" for n, j in enumerate(demand, 1)]
    if kind == "scenarios" and (twice := checks.repeated(names)) is not None:
        where = "rows" if table.turned else "columns"
        raise ReadError(f"two {where} are named {checks.shown(twice)}. Give each scenario its own name.")
    place = {name: n for n, name in enumerate(dict.fromkeys(names))}
    return list(place), np.array([[place[name] for name in names]])
