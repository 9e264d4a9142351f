"""Columns of figures that no heading explains: are they all items?"""

import re

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.demand_columns import which_demand
from slscc_core.reading.layout.facts import Axis
from slscc_core.reading.layout.likeness import (
    Nature,
    has_balance,
    has_product,
    is_settled_by,
    is_steady,
    is_temperature,
    natures,
    one_family,
    unlike,
    varies,
)
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.sales_drivers import is_weather, may_be_weather, may_drive_sales, names_flag

_MOST = 25  # more columns than this are items
_FEW = 5  # columns, as many as a list has measures
_ROWS = 2000  # that are judged
_NAMESAKES = ("period", "group", "place", "description", "status")  # roles that no measure has
_UNIT = re.compile(r"(?i)[(\[](pcs|units|ea|stk|kg|lbs?|t|tons?|tonnes|l|litres|cases|pallets)[)\]]")
_ALSO_GOODS = ("cases", "volume", "pieces")
_NAMESAKES_WITHIN = ("code", "name", "item", "scenario", "weight", "statistic", "date", "day")


def set_context_aside(columns: Columns, axis: Axis) -> None:
    """Keep the weather, the calendar and yes-or-no columns from being taken for demand."""
    table = columns.table
    if not 1 < len(columns.numeric) <= _MOST or columns.log.options.quantity_column:
        return
    found = [j for j in columns.numeric if is_weather(table.header[j])]
    if found:
        found += [j for j in columns.numeric if may_be_weather(table.header[j])]
        found += [j for j in columns.numeric if table.header[j].casefold() in ("high", "low")]
    head = table.with_rows(slice(_ROWS)).with_columns(columns.numeric)
    for j, values in zip(columns.numeric, rough(head).T, strict=True):
        if set(values[~np.isnan(values)]) <= {0, 1}:
            found += [j] * (names_flag(table.header[j]) or _follows_weekday(values, axis))
    if set(found) != set(columns.numeric):
        columns.roles |= dict.fromkeys(found, "context")


def admit_namesakes(columns: Columns) -> None:
    """Among unexplained series, one called "Bucket" or "Plant" is an item too if it varies as they do.

    One called "Ticket" or "Max" is only if it stands between two of its size.
    """
    head, found = columns.table.with_rows(slice(_ROWS)), columns.having(*_NAMESAKES, *_NAMESAKES_WITHIN)
    like = next((r for r in ("", "forecast") if len(columns.having(r, among=columns.numeric)) > 1), None)
    if not found or like is None or columns.having("item", "description", among=columns.text):
        return
    for j in found[:_MOST]:
        within = columns.roles.get(j - 1) == columns.roles.get(j + 1) == like
        series = list(rough(head.with_columns([j, j - 1, j + 1] if within else [j])).T)
        fits = columns.roles[j] in _NAMESAKES or (within and not unlike(series, by_size=True))
        if fits and varies(series[0]):
            columns.roles[j] = like


def ask_about_namesakes(columns: Columns, demand: list[int]) -> None:
    """Ask if "Cases" among unexplained series could be one more item, or a "Sum" is too small for one."""
    table, unknown = columns.table, columns.having("", among=columns.numeric)
    if not 1 < len(unknown) <= _MOST or columns.log.options.quantity_column:
        return
    head = table.with_rows(slice(_ROWS))
    others = list(rough(head.with_columns(unknown)).T)
    displacing = [j for j in demand if len(demand) == 1 and fold(table.header[j]) in _ALSO_GOODS]
    totals = [j for j in columns.having("total", among=columns.numeric) if demand == unknown]
    for j in displacing + totals:
        own = rough(head.with_columns([j]))[:, 0]
        apart = j in displacing or np.nansum(own) < 0.7 * np.nansum(others)
        if apart and varies(own) and not unlike([own, *others], by_size=j in totals):
            every = sorted([j, *unknown])
            problem = f"{table.quoted([j])} could be one item among the others. Which is the demand?"
            raise which_demand(columns, [j], problem, together=[every, unknown])


def _follows_weekday(flags: np.ndarray, axis: Axis) -> bool:
    if axis.stamps[0].unit != "day" or axis.stamps[0].year is None or len(flags) < 14:
        return False
    weekdays = [axis.stamps[n].number % 7 for n in axis.index[: len(flags), 0]]
    return len(set(zip(weekdays, flags, strict=True))) == len(set(weekdays)) and len(set(flags)) == 2


def ask_if_unlike(columns: Columns, demand: list[int]) -> None:
    """Ask which columns are demand, unless they could all be items."""
    table, names = columns.table, columns.table.names(demand)
    options = columns.log.options
    if not 1 < len(demand) <= _MOST or options.quantity_column or (table.turned and options.where):
        return
    series = list(rough(table.with_rows(slice(_ROWS)).with_columns(demand)).T)
    if one_family(names) and all(re.search(r"\d", name) or len(name) == 1 for name in names):
        return
    doubtful = [
        may_drive_sales(name) or weather
        for name, weather in zip(names, _like_weather(columns, series), strict=True)
    ]
    sorts = list(zip(doubtful, natures(series), strict=True))
    restated = len({_UNIT.sub("", name) for name in names}) < len(set(names))  # "Qty (pcs)" and "Qty (kg)"
    if len(set(sorts)) == 1 and not (restated or has_product(series) or _are_measures(columns, series)):
        return
    alike = {sort: [j for j, own in zip(demand, sorts, strict=True) if own == sort] for sort in sorted(sorts)}
    raise which_demand(
        columns,
        [j for group in alike.values() for j in group],
        "the columns are not alike, so some may be prices, stock or the like. Which is the demand?",
        together=[
            *(group for (_, nature), group in alike.items() if nature <= Nature(fractional=True)),
            demand,
        ],
    )


def _like_weather(columns: Columns, series: list[Floats]) -> list[bool]:
    """Which of a few series behave like a temperature or, beside other weather, like rainfall."""
    sizes = [np.nanmean(np.append(values, 0)) for values in series]
    small = [len(series) <= _FEW and 3 * size < max(sizes) for size in sizes]
    warm = [few and is_temperature(values) for few, values in zip(small, series, strict=True)]
    if not (any(warm) or any(is_weather(text) for text in columns.table.header[: 2 * _MOST])):
        return warm
    return [
        hot or bool(few and np.mean(values == 0) > 0.4)
        for hot, few, values in zip(warm, small, series, strict=True)
    ]


def _are_measures(columns: Columns, series: list[Floats]) -> bool:
    """Whether a few columns of whole numbers behave like the quantity, price and stock of a list."""
    if len(series) > _FEW:
        return False
    head = columns.table.with_rows(slice(_ROWS))
    labels = {j: head.codes[:, j] for j in columns.text[:_FEW] if head.codes[:, j].all()}
    priced = any(is_settled_by(values, groups) for values in series for groups in labels.values())
    one_name = any(not columns.roles[j] and np.ptp(groups) == 0 for j, groups in labels.items())
    steady = list(filter(is_steady, series))
    stepped = len(steady) == 1 and np.nanmax(steady) > np.nanmin(steady)  # a standing order is constant too
    sized = (one_name or len(steady) == 1) and unlike(series, by_size=True)
    return bool(priced or stepped or sized or has_balance(series))
