"""Tables that hold several measures in their rows, such as price and quantity, which must not be added up."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats, Ints
from slscc_core.common.words import listed
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.likeness import unlike
from slscc_core.reading.layout.name_cells import is_merged, unmerged
from slscc_core.reading.options import Log
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.forecast_words import is_booked, is_scheduled, may_be_booked
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.roles import DEMAND, SETTING_ROLES, mentions, role

_MONEY = ("money", "unit_cost")
_MEASURES = (*DEMAND, *SETTING_ROLES, "forecast", "money", "other")
MAY_HOLD_MEASURES = ("", "status", "name", "measure", "value", "description", "code")  # roles of columns
MOST_MEASURES = 12
_WORTH = re.compile(r"((net|gross|total|untaxed) )?(sales|amount|value|total)")
_SUMMED = re.compile(r"^(sum of|summe von|somme de|suma de|soma de|somma di|som van) ")


def pivot_role(heading: str) -> str:
    """A heading's role, but none for "Data": Excel heads a pivot table's measures so, and it is no date."""
    return "" if heading == "Data" else role(heading).name


def are_measures(names: Sequence[str]) -> bool:
    """Whether most of the names read like Quantity, Price or Stock."""
    known = [
        meaning for meaning in (role(name) for name in names if len(name) > 1) if meaning.name in _MEASURES
    ]
    plain = any(meaning.exact for meaning in known) or all(
        mentions("total", name) or mentions("statistic", name) for name in names
    )
    return len(known) > max(1, len(names) / 2) and plain


def sole_demand(names: Sequence[str]) -> str | None:
    """The one measure that counts what was sold, if all others are money, as "Sales" are beside "Units"."""
    plain = {name: _SUMMED.sub("", fold(name)) for name in names if role(name).name not in _MONEY}
    counted = any(role(words) == ("quantity", True) and "demand" not in words for words in plain.values())
    rest = [name for name, words in plain.items() if not (counted and _WORTH.fullmatch(words))]
    return rest[0] if len(rest) == 1 < len(names) and role(rest[0]).name in ("quantity", "sales") else None


def take_as_forecast(name: str, log: Log) -> None:
    """Read the table as a forecast if the one measure that is left of it is one."""
    options = log.options
    if role(name).name == "forecast" and options.kind is None and options.prefer != "scenarios":
        log.options = replace(options, kind="forecast")


def with_names_beside(table: Table, log: Log) -> Table:
    """A compact pivot table in two columns: it has each name on a row of its own, above its measures."""
    if table.width < 3 or not table.codes[0, 0] or table.codes[0, 1:].any():
        return table
    named = (table.codes[:, 0] > 0) & ~table.codes[:, 1:].any(axis=1)
    body = table.with_rows(~named)
    index, labels = body.distinct(0)
    usual = np.bincount(index, minlength=1) >= max(2, 0.8 * named.sum())
    measures = [labels[n] for n in np.flatnonzero(usual)]
    if not 1 < len(measures) <= MOST_MEASURES or usual[index].mean() < 0.6:
        return table
    body = body.with_rows(usual[index])
    figures = by_label(body, body.distinct(0)[0], list(range(1, table.width)))
    if not (are_measures(measures) or unlike(figures, by_size=False)):
        return table
    names = (
        table.with_cells(0, table.codes[:, 0] * named)
        .filled_down(0)
        .with_rows(~named)
        .with_rows(usual[index])
    )
    log.note("The rows under each name are its measures, which are read as a column 'Measure'.")
    return replace(
        body,
        codes=np.column_stack([names.codes[:, 0], body.codes]),
        columns=np.array([table.columns[0], table.columns.max() + 1, *table.columns[1:]]),
        header=(table.header[0], "Measure", *table.header[1:]),
    )


def by_measure(table: Table, log: Log) -> tuple[Table, Table | None]:
    """The rows of demand, where their labels leave no doubt; and those of booked orders beside a forecast."""
    if log.options.kind in ("costs", "scenarios"):
        return table, None
    sample, columns = table.sample(2000), range(min(table.width, MOST_MEASURES))
    itemised = any(role(table.header[j]).name == "item" for j in columns)
    for j in columns:
        if (
            pivot_role(table.header[j]) not in MAY_HOLD_MEASURES
            or len(names := sample.distinct(j)[1]) > MOST_MEASURES
        ):
            continue
        if len(names) == 1 and role(names[0]).exact:
            take_as_forecast(names[0], log)
        if not any(role(name).name in _MEASURES for name in names):
            continue
        index, names = (table.filled_down(j) if is_merged(table, j) else table).distinct(j)
        if len(names) == len(table) and not itemised:  # one item, whose rows are read like columns
            continue
        forecasts, orders = (
            [n for n in names if role(n).name == "forecast"],
            list(filter(may_be_booked, names)),
        )
        orders = list(filter(is_booked, orders)) or orders * (
            log.options.kind == "forecast" or any(map(is_scheduled, names))
        )
        schedule = len(forecasts) == len(orders) == 1 and log.options.kind != "history"
        if (demand := forecasts[0] if schedule else sole_demand(list(filter(None, names)))) is None:
            continue
        table = unmerged(table, j, log)
        unused = [checks.shown(name) for name in names if name not in ("", demand, *orders[:schedule])]
        if unused:
            log.note(f"The rows of {checks.shown(demand)} are the demand. Not used: {listed(unused)}.")
        take_as_forecast(demand, log)
        booked = table.with_rows(index == names.index(orders[0])) if schedule else None
        return table.with_rows(index == names.index(demand)), booked and replace(booked, title=orders[0])
    return table, None


def by_label(table: Table, index: Ints, figures: list[int]) -> list[Floats]:
    """Some of the figures of each label, row after row."""
    return [
        rough(table.with_rows(np.flatnonzero(index == n)[:300]).with_columns(figures[:100])).ravel()
        for n in range(index.max() + 1)
    ]
