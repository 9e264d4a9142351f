"""What a table whose periods run down holds: costs, scenarios, a forecast or a history."""

from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.demand_columns import demand_columns
from slscc_core.reading.layout.facts import Axis
from slscc_core.reading.layout.forecast_columns import ForecastColumns, find_forecast
from slscc_core.reading.layout.schedule import (
    ask_which_forecast,
    booked_column,
    consumed_columns,
    forecast_sheet,
    outrun_column,
)
from slscc_core.reading.options import Log
from slscc_core.reading.values.roles import DEMAND, mentions, role
from slscc_core.reading.values.scenario_names import name_scenarios

_LONGEST_GUESS = 26  # more undated periods than this are more likely a history than scenarios


def is_cost_table(columns: Columns, name: int | None) -> bool:
    """Whether the table is said to hold costs, or has costs and no demand."""
    options = columns.log.options
    if options.kind is not None or options.quantity_column:
        return options.kind == "costs"
    demand = columns.having(*DEMAND, "forecast", "", "firm", "statistic", among=columns.figures_beside(name))
    return bool(columns.settings()) and not demand


def kind_and_demand(
    columns: Columns, name: int | None, names: list[str], axis: Axis, weighted: bool
) -> tuple[str, list[int]]:
    """The table's kind and its columns of demand. It is `weighted` if it has a row of probabilities."""
    options, table = columns.log.options, columns.table
    scenarios = (
        options.kind == "scenarios" if options.kind else weighted or _shows_scenarios(columns, name, names)
    )
    side_by_side = scenarios and name is None and not options.quantity_column
    if side_by_side and ((series := columns.series_columns()) or columns.having("firm")):
        return "scenarios", series
    demand = demand_columns(columns, name, repeats=len(axis.stamps) < len(table))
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


def forecast_beside(columns: Columns, name: int | None, axis: Axis) -> ForecastColumns | None:
    """The columns of a forecast that has bounds, booked orders or past sales beside it."""
    table, options, figures = columns.table, columns.log.options, columns.figures_beside(name)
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
        ask_which_forecast(columns, means)
    found = found or ForecastColumns(means[0], {})
    sold = [j for j in columns.having("sales", among=figures) if j not in (found.mean, booked)]
    sold = [j for j in sold if booked is None or not table.codes[-1, j]]
    sold = sold if outrun is None else [outrun]
    beside = ({"actual": sold[0]} if sold else {}) | ({} if booked is None else {"booked": booked})
    return found._replace(beside=found.beside | beside)
