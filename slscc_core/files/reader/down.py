"""Tables whose periods run down: one column for each item or scenario, or one row for each and period."""

import numpy as np

from slscc_core import checks
from slscc_core.files.reader.bounds import find_forecast
from slscc_core.files.reader.columns import Columns
from slscc_core.files.reader.facts import Axis, Facts
from slscc_core.files.reader.options import COUNT_ROWS, NO_COLUMN, Log, ReadError
from slscc_core.files.reader.rows import insist_on_one, leave_out, note_sums, total_rows
from slscc_core.files.reader.table import Table
from slscc_core.files.reader.vocabulary import DEMAND, name_scenarios, role

_LONGEST_GUESS = 26  # more undated periods than this are more likely a history than scenarios


def read_down(table: Table, axis: Axis, taken: list[int], beside: dict[str, Table], log: Log) -> Facts:
    """`taken` are the period columns. `beside` holds rows, such as probabilities, with a cell for each column."""
    columns = Columns(table, taken, log)
    repeats = len(axis.stamps) < len(table) and not table.turned
    name = None if table.turned else columns.name_column(repeats)
    if name is not None and _is_incidental(columns, name):
        log.chose("item_column", NO_COLUMN, table.names(columns.rest))
        name = None
    labels = sorted({*columns.text, *([] if name is None else [name])})
    if (totals := total_rows(table, labels)).any():
        columns.table = table = leave_out(table, totals, "as totals", log)
        axis = axis.with_rows(~totals)
    if repeats:
        note_sums(table, [j for j in columns.text if j != name], log)
    axis = axis.unwrapped(repeats=not labels)
    names, index = ([], np.zeros((1, 1), dtype=int)) if name is None else names_in(table, name, log)

    if _is_cost_table(columns, name):
        settings = columns.settings()
        columns.note_unused([name, *settings.values()])
        return Facts("costs", names, index, axis, None, _parts(table, settings))
    forecast = None if "probability" in beside else find_forecast(table, columns.numeric, log)
    scenarios = not forecast and _shows_scenarios(columns, name, names, "probability" in beside)
    demand = [forecast.mean] if forecast else _demand(columns, name, repeats, scenarios)
    kind = "forecast" if forecast else _kind(columns, name, demand, axis, scenarios)
    extra = forecast.beside | _actuals(columns, demand) if forecast else {}
    if kind == "scenarios":
        extra = _scenario_extras(columns, name)
        if name is None and (firm := extra.get("firm")) is not None and not _is_flag(table, firm):
            demand.append(extra.pop("firm"))
    log.chose("quantity_column", table.names(demand) or (COUNT_ROWS,), table.names(columns.rest))
    columns.note_unused([name, *demand, *extra.values()])
    if name is None:
        names, index = _headings(table, demand, kind)
    cells = table.with_columns(demand) if demand else None
    parts = {key: row.with_columns(demand) for key, row in beside.items()} | _parts(table, extra)
    listed = name is not None or (repeats and len(axis.stamps) < len(table))
    return Facts(kind, names, index, axis, cells, parts, listed, forecast and forecast.interval)


def _parts(table: Table, columns: dict[str, int]) -> dict[str, Table]:
    return {key: table.with_columns([j]) for key, j in columns.items()}


def names_in(table: Table, j: int, log: Log) -> tuple[list[str], np.ndarray]:
    """The distinct names in a column, and each row's."""
    blank = table.codes[:, j] == 0
    # A name that is written once, with blanks under it, is a merged cell.
    written = table.codes[~blank, j]
    if blank.any() and not blank[0] and blank.mean() >= 0.3 and len(written) <= 1.2 * len(np.unique(written)):
        log.note(f"Blank cells in column {table.quoted([j])} repeat the name above them.")
        table = table.filled_down(j)
    elif blank.any():
        log.note(
            f"Named '(blank)' for having nothing in column {table.quoted([j])}: {table.row_list(blank)}."
        )
    index, names = table.distinct(j)
    return [name or "(blank)" for name in names], index[:, None]


def _is_incidental(columns: Columns, name: int) -> bool:
    """Whether the names that matter are the headings, as in "Month, Region, Apples, Pears"."""
    options = columns.log.options
    if options.item_column is not None:
        if len(options.quantity_column) > 1:
            raise ReadError("a column of names goes with one quantity column. Choose one.", "quantity_column")
        return False
    figures = [j for j in columns.numeric if j != name]
    if len(options.quantity_column) > 1 or (
        columns.roles[name] != "scenario"
        and len(columns.scenario_columns()) > 1
        and not options.quantity_column
        and not find_forecast(columns.table, figures, columns.log.copy())
    ):
        if columns.roles[name] == "item":
            insist_on_one(
                columns.table, name, "holds several items, but the columns are one item's", columns.log
            )
        return True
    plain = (
        not columns.having(*DEMAND, "forecast", among=figures) and len(columns.having("", among=figures)) > 1
    )
    return columns.roles[name] not in ("item", "scenario") and plain and not options.quantity_column


def _is_cost_table(columns: Columns, name: int | None) -> bool:
    if (kind := columns.log.options.kind) is not None or columns.log.options.quantity_column:
        if kind == "costs" and not columns.settings():
            raise ReadError("no column is headed like a cost. Use headings such as 'Set-up cost'.", "kind")
        return kind == "costs"
    figures = [j for j in columns.numeric if j != name]
    return bool(columns.settings()) and not (
        columns.having(*DEMAND, "forecast", "", "firm", "statistic", among=figures)
    )


def _shows_scenarios(columns: Columns, name: int | None, names: list[str], weighted: bool) -> bool:
    if columns.log.options.kind is not None:
        return columns.log.options.kind == "scenarios"
    if name is not None:
        meaning = columns.roles.get(name)
        return meaning == "scenario" or (
            meaning != "item" and bool(name_scenarios(names) or columns.having("probability"))
        )
    planned = {"setup_cost", "holding_cost"} & columns.settings().keys()
    return weighted or bool(columns.scenario_columns() or planned or columns.having("firm"))


def _demand(columns: Columns, name: int | None, repeats: bool, scenarios: bool) -> list[int]:
    if scenarios and name is None and not columns.log.options.quantity_column:
        if (figures := columns.any_figures()) or columns.having("firm"):
            return figures
    return columns.demand_columns(name, repeats)


def _kind(columns: Columns, name: int | None, demand: list[int], axis: Axis, scenarios: bool) -> str:
    options, table = columns.log.options, columns.table
    if options.kind or scenarios:
        return options.kind or "scenarios"
    if demand and all(columns.roles.get(j) == "forecast" for j in demand) and options.prefer != "scenarios":
        return "forecast"
    itemised = (
        columns.roles.get(name) == "item"
        if name is not None
        else any(role(table.header[j]).name in ("item", "sales", "place") for j in demand)
    )
    if itemised or not demand:
        return "history"
    return unmarked_kind(len(demand) if name is None else len(table.distinct(name)[1]), axis, columns.log)


def unmarked_kind(count: int, axis: Axis, log: Log) -> str:
    """For `count` series whose names do not tell items from scenarios."""
    short = axis.stamps[0].year is None and len(axis.stamps) <= _LONGEST_GUESS
    kind = log.options.prefer or ("scenarios" if count > 1 and short else "history")
    if count > 1:
        taken, other = (
            ("scenarios of one item", "items") if kind == "scenarios" else ("items", "scenarios of one item")
        )
        log.note(f"The {count:,} series are read as {taken}. If they are {other}, change the kind.")
    return kind


def _actuals(columns: Columns, demand: list[int]) -> dict[str, int]:
    return {"actual": j for j in columns.having("sales", among=columns.numeric)[:1] if j not in demand}


def _scenario_extras(columns: Columns, name: int | None) -> dict[str, int]:
    extra = columns.settings() | {"firm": j for j in columns.having("firm")[:1]}
    if name is not None:
        for j in columns.having("item"):
            if j != name:
                insist_on_one(columns.table, j, "holds several items, but a case plans one", columns.log)
        weights = columns.probability_column()
        chosen = NO_COLUMN if weights is None else columns.table.name(weights)
        columns.log.chose("probability_column", chosen, columns.table.names(columns.rest))
        extra |= {} if weights is None else {"probability": weights}
    return extra


def _is_flag(table: Table, j: int) -> bool:
    return all(text in ("", "0", "1") or not any(map(str.isdigit, text)) for text in table.distinct(j)[1])


def _headings(table: Table, demand: list[int], kind: str) -> tuple[list[str], np.ndarray]:
    if len(demand) <= 1 and not (demand and table.header[demand[0]]):
        return ["Demand"], np.zeros((1, 1), dtype=int)
    names = [
        table.header[j] or (f"s{n}" if kind == "scenarios" else table.name(j))
        for n, j in enumerate(demand, 1)
    ]
    if kind == "scenarios" and (twice := checks.repeated(names)) is not None:
        where = "rows" if table.turned else "columns"
        raise ReadError(f"two {where} are named {checks.shown(twice)}. Give each scenario its own name.")
    place = {name: n for n, name in enumerate(dict.fromkeys(names))}
    return list(place), np.array([[place[name] for name in names]])


def probability_row(table: Table, log: Log) -> tuple[Table, dict[str, Table]]:
    """Take out the row of probabilities that scenarios side by side have at the top or bottom."""
    ends = sorted({*range(min(3, len(table))), *range(max(len(table) - 4, 0), len(table))})
    for i in ends:
        label = next(filter(None, table.row(i)))
        meaning = role(label)
        if meaning.name == "probability" or meaning == ("weight", True):
            row = table.with_rows(slice(i, i + 1))
            wanted = log.options.probability_column != NO_COLUMN
            log.chose(
                "probability_column",
                f"row {table.rows[i]}" if wanted else NO_COLUMN,
                [f"row {table.rows[i]}"],
            )
            return table.with_rows(np.arange(len(table)) != i), {"probability": row} if wanted else {}
    return table, {}
