"""The column of items where no heading says "Item"."""

import re

import numpy as np
import pandas as pd

from slscc_core.common.arrays import Ints
from slscc_core.reading.cells.table import where
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.facts import Axis
from slscc_core.reading.layout.filters import is_filtered_on
from slscc_core.reading.layout.grouping import Grouping, which_names
from slscc_core.reading.layout.likeness import is_settled_by
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.movement_words import mentions_return
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.roles import DEMAND, is_product_group
from slscc_core.reading.values.sales_drivers import is_weather, names_flag
from slscc_core.reading.values.scenario_names import name_scenarios

_MOST = 12  # unexplained columns that are weighed
_CYCLES = (4, 5, 6, 7, 12)  # of seasons, weekdays and months
_TRAITS = re.compile(
    r"\b(colou?r|size|market|territory|area|zone|dealer|buyer|seller|cashier|shift|outlet)\b"
)
_YES_OR_NO = re.compile(r"|true|false|yes|no|y|n|ja|nein|oui|non|si")


def unmarked_names(columns: Columns, periods: Ints) -> tuple[int | None, bool]:
    """The column of items by the way in which it groups the rows, and whether a code may be finer still."""

    def grouping(found: list[int]) -> list[Grouping]:
        keys = [Grouping(columns, j, periods) for j in found[:_MOST]]
        return [key for key in keys if 1 < key.count + (not key.filled.all()) <= 0.9 * len(periods)]

    named = grouping(columns.having("description", "name", among=columns.text))
    unknown = grouping(columns.having("", "sales", "value", among=columns.text))
    groups = grouping([j for j in columns.filled if is_product_group(columns.table.header[j])])
    if found := [key for key in named if key.recurs] or [k for k in unknown if name_scenarios(k.examples)]:
        return found[0].j, True
    rivals = [key for key in unknown if key.recurs and _may_name_items(key, periods)]
    if groups:
        group = max(groups, key=lambda key: key.count)
        rivals = [key for key in rivals if key.count > group.count and key.refines(group)] or [group]
    rivals += _numbered(columns, periods, rivals) or ([] if rivals else _numbered_by_price(columns, periods))
    finest = [
        a for a in rivals if not any((b.count, -b.j) > (a.count, -a.j) and b.refines(a) for b in rivals)
    ]
    if len(finest) > 1:
        return _priced(columns, finest), False
    keys = finest or named or unknown or grouping(columns.having("group", "place", "name"))
    return keys[0].j if keys else None, False


def with_own_price(columns: Columns) -> list[int]:
    """Where no date repeats, the unknown columns of names that take turns and settle an unknown figure."""
    head = columns.table.with_rows(slice(2000))
    figures = columns.having("", "money", among=columns.numeric)[:_MOST]
    return [
        j
        for j in (_taking_turns(columns) if figures else ())
        if any(is_settled_by(values, head.distinct(j)[0]) for values in rough(head.with_columns(figures)).T)
    ]


def _taking_turns(columns: Columns) -> list[int]:
    """The unknown columns whose names change from row to row, and not in a cycle as weekdays do."""
    head, found = columns.table.with_rows(slice(2000)), []
    for j in columns.having("", "description", "name", among=columns.text)[:_MOST]:
        index, names = head.distinct(j)
        calendar = len(names) in _CYCLES and np.array_equal(index[len(names) :], index[: -len(names)])
        if all(names) and not calendar and np.count_nonzero(np.diff(index)) > len(index) / 3:
            found.append(j)
    return found


def ask_about_alternating_names(columns: Columns, axis: Axis) -> None:
    """Where no date repeats, ask about an unknown column of names that take turns."""
    table, counted = columns.table, columns.having(*DEMAND, among=columns.numeric)
    if len(axis.stamps) < 12 or axis.stamps[0].unit != "day":
        return
    if len(counted or columns.having("", among=columns.numeric)) != 1:
        return
    for j in _taking_turns(columns):
        key = Grouping(columns, j, None)
        told = is_weather(key.heading) or names_flag(key.heading)
        if 1 < key.count <= len(table) / 2 and not (told or _is_trait(key)):
            raise which_names(columns, [key], f"does column {table.quoted([j])} name the items?")


def ask_about_types(columns: Columns, axis: Axis) -> None:
    """Where dates repeat and nothing names items, ask about a "Type" that has one row in each period."""
    table = columns.table
    for j in columns.having("status", among=columns.text)[:_MOST]:
        key = Grouping(columns, j, None)
        unique = key.pairs(axis.index[:, 0]) == len(table) >= 0.8 * key.count * len(axis.stamps)
        if (
            unique
            and not is_filtered_on(table, j, columns.log)
            and not any(map(mentions_return, key.examples))
        ):
            raise which_names(columns, [key], f"does column {table.quoted([j])} name the items?")


def _is_trait(key: Grouping) -> bool:
    """Whether the column has a yes or no, a colour, a market or the like."""
    answers = all(_YES_OR_NO.fullmatch(text.casefold()) for text in key.examples)
    return answers or bool(_TRAITS.search(fold(key.heading)))


def _may_name_items(key: Grouping, periods: Ints) -> bool:
    """Not a trait, nor what the date alone settles, such as the weekday."""
    return not _is_trait(key) and key.pairs(periods) > periods.max() + 1


def _numbered(columns: Columns, periods: Ints, known: list[Grouping]) -> list[Grouping]:
    """Columns of whole numbers without which the rows of a period cannot be told apart."""
    figures = columns.having("", among=columns.numeric)
    others = columns.having("quantity", "sales", "value", "forecast", among=columns.numeric)
    if not 0 < len(figures) <= _MOST or len(figures) + len(others) < 2:
        return []
    rows = periods
    for j in columns.having("place", "party", "group") + [key.j for key in known]:
        rows = pd.factorize(rows * (len(columns.table.texts) + 1) + columns.table.codes[:, j])[0]
    found = []
    for key in (Grouping(columns, j, periods) for j in figures if rows.max() + 1 < len(rows)):
        sizes = np.bincount(key.index)
        even = sizes.min() >= max(0.5 * sizes.max(), 2) and key.pairs(periods) >= 0.75 * key.count * (
            periods.max() + 1
        )
        if key.count > 1 and even and all(map(str.isdecimal, key.examples)):
            found.append(key)
            rows = pd.factorize(rows * len(sizes) + key.index)[0]
    if rows.max() + 1 < len(rows) or len(found) == len(figures) + len(others):
        return []
    columns.roles |= {key.j: "name" for key in found}
    return found


def _numbered_by_price(columns: Columns, periods: Ints) -> list[Grouping]:
    """In order lines, a column of whole numbers that each have one price."""
    figures = columns.having("", among=columns.numeric)
    if not 1 < len(figures) <= _MOST or len(columns.numeric) < 3:
        return []
    keys = [Grouping(columns, j, periods) for j in figures]
    keys = [
        key for key in keys if all(map(str.isdecimal, key.examples)) and 1 < key.count <= len(periods) / 4
    ]
    return [key for key in _with_prices(columns, keys) if min(map(len, key.examples)) >= 3]


def _with_prices(columns: Columns, keys: list[Grouping]) -> list[Grouping]:
    """The keys of which each value has one price. An unknown column may be a price if it has fractions."""
    figures = columns.having("money", "unit_cost", "", among=columns.numeric)[:_MOST]
    parts = where(np.nan_to_num(rough(columns.table.sample().with_columns(figures)) % 1).any(axis=0))
    prices = [Grouping(columns, j, None) for n, j in enumerate(figures) if n in parts or columns.roles[j]]
    return [key for key in keys if any(price.count > 1 and key.refines(price) for price in prices)]


def _priced(columns: Columns, keys: list[Grouping]) -> int:
    """Of columns that cross, such as product and shop, the one that settles a price. Else ask."""
    priced = _with_prices(columns, keys)
    if len(priced) == 1:
        return priced[0].j
    raise which_names(columns, keys, "which column names the items?")
