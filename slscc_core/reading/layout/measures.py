"""Tables that hold several measures in their rows, such as price and quantity, which must not be added up."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from slscc_core.common import checks
from slscc_core.common.arrays import Floats, Ints
from slscc_core.common.words import listed
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.ledger import doubt_receipts, go_both_ways, restocks
from slscc_core.reading.layout.likeness import has_product, one_family, unlike
from slscc_core.reading.layout.rows import insist_on_one, is_merged, unmerged
from slscc_core.reading.options import Log
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.vocabulary import (
    DEMAND,
    SETTING_ROLES,
    fold,
    goes_in,
    is_booked,
    is_planned,
    is_scheduled,
    looks_back,
    may_be_booked,
    mentions,
    names_types,
    role,
)

_MONEY = ("money", "unit_cost")
_MEASURES = (*DEMAND, *SETTING_ROLES, "forecast", "money", "other")
_UNMARKED = (
    "",
    "status",
    "name",
    "measure",
    "value",
    "description",
    "code",
)  # roles of a column that may hold them
_MOST = 12  # measures
_WORTH = re.compile(r"((net|gross|total|untaxed) )?(sales|amount|value|total)")
_SUMMED = re.compile(r"^(sum of|summe von|somme de|suma de|soma de|somma di|som van) ")


def _meaning(heading: str) -> str:
    """Excel heads the measures of a pivot table "Data", which in some languages means a date."""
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
    if not 1 < len(measures) <= _MOST or usual[index].mean() < 0.6:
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
    sample, columns = table.sample(2000), range(min(table.width, _MOST))
    itemised = any(role(table.header[j]).name == "item" for j in columns)
    for j in columns:
        if _meaning(table.header[j]) not in _UNMARKED or len(names := sample.distinct(j)[1]) > _MOST:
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


def note_sums(table: Table, columns: Iterable[int], log: Log, repeats: bool = True) -> None:
    """Ask or warn if a column's words say that the rows of one item and period should not be added up.

    Without `repeats` there is one row for each, but some may be sales and others a forecast.
    """
    for j in columns:
        meaning = _meaning(table.header[j])
        if len(np.unique(table.sample(2000).codes[:, j])) > _MOST and meaning != "measure":
            continue
        values = [text for text in table.distinct(j)[1] if text]
        if (repeats and meaning in ("measure", "scenario")) or (
            meaning in _UNMARKED and are_measures(values[:20])
        ):
            insist_on_one(table, j, "holds several measures, which cannot be added up", log)
        elif meaning in _UNMARKED and len(values) == 2 and _one_is_ahead(values):
            insist_on_one(table, j, "holds a forecast among other figures", log)
        elif meaning != "party" and go_both_ways(table, j, values):
            insist_on_one(table, j, "holds both receipts and issues", log)
        elif values and names_types(table.header[j]) and all(map(goes_in, values)):
            doubt_receipts(table, j, values, log)
        elif repeats and meaning == "status" and len(values) > 1:
            shown = listed(list(map(checks.shown, values)), 8)
            log.note(
                f"Rows count whatever their {table.quoted([j])} ({shown}). Filter them if some should not."
            )


def _one_is_ahead(values: list[str]) -> bool:
    if any(map(is_planned, values)):  # "Planned" beside "Shipped" is the status of an order
        return any(looks_back(text) and fold(text) != "shipped" for text in values)
    return sum(len(text) > 4 and role(text) == ("forecast", True) for text in values) == 1


def check_sums(table: Table, labels: Iterable[int], groups: Ints, figures: list[int], log: Log) -> None:
    """Ask before adding up rows that look like measures, in whatever language.

    Each group, which is an item in a period, then has a row for every label, and their figures are unlike.
    """
    for j in labels:
        meaning = _meaning(table.header[j])
        if meaning not in _UNMARKED or not 1 < len(np.unique(table.sample(2000).codes[:, j])) <= _MOST:
            continue
        index, names = table.distinct(j)
        if len(figures) == 1 and not one_family(names) and restocks(table, index, figures):
            insist_on_one(table, j, "may hold both receipts and issues", log, or_all=True)
        crossed = len(pd.unique(groups * len(names) + index)) >= 0.8 * len(names) * len(pd.unique(groups))
        if not crossed or one_family(names):
            continue
        outlined = len(figures) > 1 and (not table.header[j] or any(is_merged(table, k) for k in range(j)))
        series = by_label(table, index, figures)
        if outlined or unlike(series, by_size=meaning != "status") or _multiply(series):
            why = "may hold several measures, such as price and quantity"
            insist_on_one(table, j, why, log, or_all=True)


def by_label(table: Table, index: Ints, figures: list[int]) -> list[Floats]:
    """Some of the figures of each label, row after row."""
    return [
        rough(table.with_rows(np.flatnonzero(index == n)[:300]).with_columns(figures[:100])).ravel()
        for n in range(index.max() + 1)
    ]


def _multiply(series: list[Floats]) -> bool:
    return len(set(map(len, series))) == 1 and has_product(series)
