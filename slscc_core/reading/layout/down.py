"""Tables whose periods run down: one column for each item or scenario, or one row for each and period."""

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Ints
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.bounds import ForecastColumns, find_forecast
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.facts import ONE_SERIES, Axis, Facts
from slscc_core.reading.layout.item_key import name_column
from slscc_core.reading.layout.likeness import one_family
from slscc_core.reading.layout.measures import check_sums, note_sums
from slscc_core.reading.layout.rows import insist_on_one, leave_out, names_in, total_rows
from slscc_core.reading.layout.schedule import (
    booked_column,
    consumed_columns,
    forecast_sheet,
    insist_on_one_item,
    insist_on_one_version,
    outrun_column,
)
from slscc_core.reading.layout.side_by_side import (
    admit_namesakes,
    insist_on_alike,
    insist_on_no_namesake,
    set_context_aside,
)
from slscc_core.reading.layout.unmarked_items import insist_on_one_series, insist_on_sums
from slscc_core.reading.options import COUNT_ROWS, Log, ReadError
from slscc_core.reading.values.vocabulary import DEMAND, is_scenario_name, mentions, name_scenarios, role

_MOST_MEASURES = 12
_LONGEST_GUESS = 26  # more undated periods than this are more likely a history than scenarios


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
    note_sums(table, [j for j in columns.text if j != name], log, repeats)
    axis = axis.unwrapped(repeats=not labels)
    names, index = ([], ONE_SERIES[1]) if name is None else names_in(table, name, log)
    if _is_cost_table(columns, name):
        columns.note_unused([name, *columns.settings().values()])
        return Facts("costs", names, index, axis, None, _parts(table, columns.settings()))

    sampled = "probability" in beside or sum(map(is_scenario_name, table.header[:50])) >= 3
    forecast = _forecast(columns, name, axis) if log.options.kind or not sampled else None
    if forecast:
        kind, demand, extra = "forecast", [forecast.mean], dict(forecast.beside)
    else:
        kind, demand = _kind_and_demand(columns, name, names, axis, "probability" in beside)
        extra = scenario_extras(columns, name) if kind == "scenarios" else {}
    if kind == "history" and name is None:
        insist_on_no_namesake(columns, demand)
        insist_on_alike(columns, demand)
    if repeats and demand and kind != "scenarios":
        groups = (index * len(axis.stamps) + axis.index)[:, 0]
        insist_on_one_version(columns, groups, kind)
        check_sums(table, [j for j in columns.text if j != name], groups, demand[:1], log)
        if name is None and len(demand) == 1 and log.options.item_column is None:
            insist_on_sums(columns, axis)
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


def _forecast(columns: Columns, name: int | None, axis: Axis) -> ForecastColumns | None:
    """The columns of a forecast that has bounds, booked orders or past sales beside it."""
    table, options, figures = columns.table, columns.log.options, _figures(columns, name)
    found, sheet = find_forecast(table, figures, columns.log), forecast_sheet(columns, figures)
    if sheet and (not found or found.beside.items() <= sheet.beside.items()):
        return sheet._replace(interval=(found and found.interval) or sheet.interval)
    if options.kind not in (None, "forecast"):
        return None
    told = [j for j in figures if table.name(j) in options.quantity_column]
    means = (
        [found.mean]
        if found
        else columns.having("forecast", among=told if options.quantity_column else figures)
    )
    means = means or ([] if options.quantity_column else consumed_columns(columns, axis))
    booked = booked_column(columns, means[0], axis) if means else None
    outrun = outrun_column(columns, means[0], axis) if means and booked is None else None
    if (
        found is None
        and booked is None
        and outrun is None
        and not (options.kind and len(means) == 1 and len(options.quantity_column) < 2)
    ):
        return None
    if name is None:
        insist_on_one_item(columns, means)
    found = found or ForecastColumns(means[0], {})
    sold = [j for j in columns.having("sales", among=figures) if j not in (found.mean, booked)]
    sold = [j for j in sold if booked is None or not table.codes[-1, j]]
    sold = sold if outrun is None else [outrun]
    beside = ({"actual": sold[0]} if sold else {}) | ({} if booked is None else {"booked": booked})
    return found._replace(beside=found.beside | beside)


def _parts(table: Table, columns: dict[str, int]) -> dict[str, Table]:
    return {key: table.with_columns([j]) for key, j in columns.items()}


def _figures(columns: Columns, name: int | None) -> list[int]:
    return [j for j in columns.numeric if j != name]


def _name_column(columns: Columns, axis: Axis) -> int | None:
    """None also where the names that matter are the headings, as in "Month, Region, Apples, Pears"."""
    options, repeats = columns.log.options, len(axis.stamps) < len(columns.table)
    if len(options.quantity_column) > 1 and options.item_column is None:
        return columns.named_by(None)
    name = name_column(columns, axis.index[:, 0])
    if name is None and not repeats and options.item_column is None and options.kind != "scenarios":
        insist_on_one_series(columns, axis)
    if name is not None and len(options.quantity_column) > 1:
        raise ReadError("a column of names goes with one quantity column. Choose one.", "quantity_column")
    if name is None or options.item_column is not None or options.quantity_column:
        return name
    figures, meaning = _figures(columns, name), columns.roles[name]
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
    spread = meaning in ("place", "party", "group") or one_family(unknown) or len(unknown) > _MOST_MEASURES
    return (
        columns.named_by(None)
        if len(unknown) > 1 and spread and meaning not in ("item", "scenario")
        else name
    )


def _is_cost_table(columns: Columns, name: int | None) -> bool:
    options = columns.log.options
    if options.kind is not None or options.quantity_column:
        return options.kind == "costs"
    demand = columns.having(*DEMAND, "forecast", "", "firm", "statistic", among=_figures(columns, name))
    return bool(columns.settings()) and not demand


def _kind_and_demand(
    columns: Columns, name: int | None, names: list[str], axis: Axis, weighted: bool
) -> tuple[str, list[int]]:
    options, table = columns.log.options, columns.table
    scenarios = (
        options.kind == "scenarios" if options.kind else weighted or _shows_scenarios(columns, name, names)
    )
    side_by_side = scenarios and name is None and not options.quantity_column
    if side_by_side and ((series := columns.series_columns()) or columns.having("firm")):
        return "scenarios", series
    demand = columns.demand_columns(name, repeats=len(axis.stamps) < len(table))
    if options.kind or scenarios:
        return options.kind or "scenarios", demand
    if demand and len(columns.having("forecast", among=demand)) == len(demand):
        if options.prefer != "scenarios":
            return "forecast", demand
        columns.log.note("The forecast is taken as certain. `slscc plan` allows for its errors.")
    headings = [table.header[j] for j in (demand if name is None else [name])]
    listed_by_date = name is not None and axis.stamps[0].year is not None and options.prefer != "scenarios"
    sold = options.prefer != "scenarios" and any(mentions("sales", table.header[j]) for j in demand[:1])
    if (
        not demand
        or listed_by_date
        or (sold and name is not None)
        or any(role(text).name in ("item", "sales", "place") for text in headings[:50])
    ):
        return "history", demand
    filled = table.codes[:, demand] > 0
    ragged = bool((filled.any(axis=1) & ~filled.all(axis=1)).any())
    return _unmarked_kind(len(names or demand), axis, ragged, columns.log), demand


def _shows_scenarios(columns: Columns, name: int | None, names: list[str]) -> bool:
    if name is None:
        planned = {"setup_cost", "holding_cost"} & columns.settings().keys()
        return bool(columns.scenario_columns() or planned or columns.having("firm"))
    if (meaning := columns.roles.get(name)) in ("scenario", "item"):
        return meaning == "scenario"
    return name_scenarios(names) or bool(columns.having("probability"))


def _unmarked_kind(count: int, axis: Axis, ragged: bool, log: Log) -> str:
    """For `count` series whose names do not tell items from scenarios. Scenarios have no gaps."""
    short = axis.stamps[0].year is None and len(axis.stamps) <= _LONGEST_GUESS
    kind = log.options.prefer or ("scenarios" if count > 1 and short and not ragged else "history")
    if count > 1:
        taken, other = ("scenarios of one item", "separate items")[:: 1 if kind == "scenarios" else -1]
        log.note(f"The {count:,} series are read as {taken}. If they are {other}, correct the kind.")
    return kind


def scenario_extras(columns: Columns, name: int | None) -> dict[str, int]:
    """The columns of costs, firm periods and, beside scenario names, probabilities."""
    table, log = columns.table, columns.log
    for j in columns.having("item"):
        if j != name:
            insist_on_one(table, j, "holds several items, but a case plans one", log)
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
