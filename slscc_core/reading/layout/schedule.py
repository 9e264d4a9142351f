"""Forecasts that show by their shape: a master schedule, one that outruns the sales, and Excel's sheet."""

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.demand_columns import holds_demand, which_demand
from slscc_core.reading.layout.facts import Axis
from slscc_core.reading.layout.filters import ask_which_rows
from slscc_core.reading.layout.forecast_columns import ForecastColumns
from slscc_core.reading.layout.likeness import has_balance
from slscc_core.reading.options import Question
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.forecast_words import is_booked, may_be_booked
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.roles import DEMAND, role

_EXCEL_INTERVAL = 0.95
_SHORT = 12  # periods
_FEW = 6  # columns of figures


def booked_column(columns: Columns, mean: int, axis: Axis) -> int | None:
    """The column of customer orders beside the forecast in `mean`, if the table looks ahead.

    Booked orders thin out towards the horizon; past orders keep up with their forecast to the end.
    """
    table, options = columns.table, columns.log.options
    found = [j for j in columns.rest if j != mean and may_be_booked(table.header[j])]
    found = [j for j in found if j in columns.numeric or not table.codes[:, j].any()]
    if options.kind not in (None, "forecast"):
        return None
    if not found:
        unnamed = columns.having("", *DEMAND, "code", "party", among=columns.numeric[:_FEW])
        return next((j for j in unnamed if _consumes(columns, j, mean, axis)), None)
    j = max(_partners(columns, mean, found), key=lambda j: is_booked(table.header[j]))
    told = bool(options.kind or options.quantity_column)
    if told and is_booked(table.header[j]):
        return j
    if options.prefer == "scenarios" and columns.roles[j] == "firm":
        return None
    forecast, orders = (_by_period(column, axis) for column in rough(table.with_columns([mean, j])).T)
    tail = -max(1, len(forecast) // 4)
    thins_out, clear = orders[tail:].sum() < 0.6 * forecast[tail:].sum(), is_booked(table.header[j])
    gradually = np.sum((orders > 0) & (orders < 0.7 * forecast)) >= min(2, len(orders) / 4)
    kept_up = np.mean(orders >= 0.75 * forecast) > 0.6
    if (thins_out and not kept_up and (clear or gradually)) or (clear and len(forecast) <= _SHORT):
        return j
    if not (clear or (thins_out and gradually)) or columns.having(
        "sales", among=set(columns.numeric) - {*found}
    ):
        return None
    if told:
        return j
    raise Question(
        f"are the figures in {table.quoted([j])} past sales, or orders booked for periods to come?",
        "kind",
        {"forecast": "booked: plan the forecast's periods", "history": "past sales: plan what follows"},
    )


def _partners(columns: Columns, mean: int, found: list[int]) -> list[int]:
    """Those that name the same item as the forecast, as "Orders Awl" does for "Forecast Awl"; else all."""
    header = columns.table.header
    own = {word for word in fold(header[mean]).split() if role(word).name not in ("forecast", *DEMAND)}
    return [j for j in found if own and own <= set(fold(header[j]).split())] or found


def ask_which_forecast(columns: Columns, means: list[int]) -> None:
    """Ask which forecast is meant, if each of several has its own orders or sales beside it."""
    rest = [j for j in columns.numeric if j not in means]
    if len(means) > 1 and all(len(_partners(columns, mean, rest)) < len(rest) for mean in means):
        raise which_demand(
            columns, means, "several items each have a forecast and other figures. Which is meant?"
        )


def ask_which_version(columns: Columns, groups: Ints, kind: str) -> None:
    """Ask which version or snapshot is meant, if several share one of the `groups`: an item in a period."""
    snapshots = [j for j in columns.rest if kind == "forecast" and "snapshot" in columns.words(j)]
    for j in columns.having("version") + snapshots:
        if len(np.unique(groups)) < len(groups):
            ask_which_rows(
                columns.table, j, "holds several versions of the forecast", columns.log, or_all=True
            )


def consumed_columns(columns: Columns, axis: Axis) -> list[int]:
    """The columns that no heading calls a forecast, but that the orders beside them consume like one."""
    figures = columns.numeric[:_FEW]
    orders = [j for j in figures if may_be_booked(columns.table.header[j])]
    means = [j for j in columns.having("", "quantity", among=figures) if j not in orders]
    return [mean for mean in means if any(_consumes(columns, j, mean, axis) for j in orders)]


def _consumes(columns: Columns, j: int, mean: int, axis: Axis) -> bool:
    forecast, orders = (_by_period(column, axis) for column in rough(columns.table.with_columns([mean, j])).T)
    return fades(orders, forecast, 3) and not has_balance([orders, forecast])


def fades(orders: Floats, forecast: Floats, steps: int) -> bool:
    """Whether figures start near the forecast and fall to little in so many steps, as booked orders do."""
    if len(forecast) < 4 or forecast.min() <= 0 or orders.min() < 0:
        return False
    share = orders / forecast
    partial = share[(share > 0) & (share < 0.9)]
    gradually = len(partial) >= steps and np.sum(partial < 0.7) >= 2
    return bool(
        gradually and 0.6 <= share[0] <= 1.6 and share[-1] < 0.25 and np.mean(np.diff(share) <= 0.05) >= 0.8
    )


def outrun_column(columns: Columns, mean: int, axis: Axis) -> int | None:
    """The column of past sales, if the forecast in `mean` runs on for two periods or more after them.

    A single period is what a smoothing formula leaves under a history.
    """
    table = columns.table
    found = [j for j in columns.having(*DEMAND, among=columns.numeric) if holds_demand(columns, j)]
    if not found or columns.log.options.prefer == "scenarios":
        return None
    found = _partners(columns, mean, found)
    forecast, *others = rough(table.with_columns([mean, *found])).T
    ahead = _by_period(forecast, axis) > 0
    ends = [
        reported(np.where(_by_period(1.0 * ~np.isnan(sold), axis), _by_period(sold, axis), np.nan))
        for sold in others
    ]
    return found[int(np.argmax(ends))] if max(ends) and ahead[max(ends) :].sum() >= 2 else None


def reported(sold: Floats) -> int:
    """How many periods have sales reported. Closing zeros do not count where there were none before."""
    known, selling = np.flatnonzero(~np.isnan(sold)), np.flatnonzero(sold > 0)
    regular = len(selling) >= 3 and len(selling) > 0.9 * (selling[-1] - selling[0] + 1)
    if regular and known[-1] == len(sold) - 1 > selling[-1] + 1:
        return int(selling[-1]) + 1
    return int(known[-1]) + 1 if len(known) else 0


def _by_period(values: Floats, axis: Axis) -> Floats:
    sums = np.bincount(axis.index[:, 0], np.nan_to_num(values), len(axis.stamps)).astype(float)
    return sums[sorted(range(len(sums)), key=lambda n: (axis.stamps[n].year or 0, axis.stamps[n].number))]


def forecast_sheet(columns: Columns, figures: list[int]) -> ForecastColumns | None:
    """The columns of Excel's forecast sheet, in any language.

    The sales end in the row in which the forecast and its bounds begin, and there all hold one figure.
    """
    table, options = columns.table, columns.log.options
    if not 2 <= len(figures) <= 6 or options.kind not in (None, "forecast") or options.quantity_column:
        return None
    filled = table.codes[:, figures] > 0
    join = int(filled[:, 1].argmax())
    later = [j for n, j in enumerate(figures) if filled[join:, n].all() and not filled[:join, n].any()]
    if not (0 < join < len(table) - 1 and later == figures[1:4] and len(later) != 2):
        return None
    joining = rough(table.with_rows([join]).with_columns(figures[:4]))[0]
    if filled[join + 1 :, 0].any() or not np.ptp(joining) < 0.01:
        return None
    bounds = dict(zip(("lower", "upper"), later[1:], strict=False))
    return ForecastColumns(later[0], bounds | {"actual": figures[0]}, _EXCEL_INTERVAL)
