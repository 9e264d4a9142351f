"""Close periods of a working case: its stock, open orders, demand and horizon move on."""

from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.common.errors import InputError
from slscc_core.demand.forecast import SCENARIOS, forecast_for, planned_periods
from slscc_core.demand.labels import following
from slscc_core.demand.series import Series
from slscc_core.demand.source import DemandSource
from slscc_core.model.case import Case
from slscc_core.model.keys import PER_PERIOD
from slscc_core.model.scenarios import Scenarios
from slscc_core.planning.routine.ledger import FollowedPlan, HistoryEnd, Opening, fitted
from slscc_core.planning.working_case import WorkingCase
from slscc_core.runtime.progress import UNWATCHED, Watch


def source_of(work: WorkingCase) -> DemandSource | None:
    """The history or forecast behind the working case, if it still describes the case's periods."""
    source, case = work.source, work.case
    if work.model and source and planned_periods(source.series, case.horizon, source.start) == case.periods:
        return source
    return None


def close_period(
    work: WorkingCase,
    plan: FollowedPlan,
    sold: float,
    arrived: float,
    released: float | None = None,
    carry_overdue: bool = True,
    *,
    watch: Watch = UNWATCHED,
) -> WorkingCase:
    """The working case after its first period, in which this much was sold, came in and was released."""
    opening, source = plan.after(np.array([sold, 0.0]), arrived, released, carry_overdue), source_of(work)
    if source is None:
        return _repeating(work, opening)
    series = source.series
    if not series.is_forecast:
        return _forecast_again(work, replace(source, series=extended(series, sold)), opening, 1)
    later = series.periods[series.periods.index(work.case.periods[0]) + 1 :]
    if not later:
        raise InputError(
            f"The forecast ends with {series.periods[-1]}. Bring a newer one on the Demand page."
        )
    return _forecast_again(work, replace(source, start=later[0]), opening, 1, len(later))


def close_with_history(
    work: WorkingCase, plan: FollowedPlan, series: Series, *, watch: Watch = UNWATCHED
) -> WorkingCase:
    """The working case after the periods that a longer history adds, in which the plan was followed."""
    source = source_of(work)
    assert source is not None
    sales = new_sales(source, series)
    return _forecast_again(work, replace(source, series=series), plan.after(sales), len(sales) - 1)


def new_sales(source: DemandSource, series: Series) -> Floats:
    """What a longer history adds, as `FollowedPlan.after` takes it."""
    if series.is_forecast:
        raise InputError("This is a forecast, which does not say what was sold. Give the sales history.")
    sales = HistoryEnd.of(source.series).sales_since(series)
    if len(sales) == 1 and not sales.any():
        raise InputError(
            f"This history ends with {series.periods[-1]}, like the last one. Give a longer one."
        )
    return sales


def extended(series: Series, sold: float) -> Series:
    """The history after its next period, or the rest of its unfinished one, in which this much was sold."""
    if series.elapsed < 1:
        values = np.append(series.values[:-1], HistoryEnd.of(series).sold + sold)
        return replace(series, values=values, elapsed=1.0)
    periods, dates = (*series.periods, *following(series, 1)), series.dates
    if dates:  # unlike the file's own labels, these continue as dates
        spelt = replace(series, periods=tuple(map(str, dates)))
        dates = (*dates, date.fromisoformat(following(spelt, 1)[0]))
    return replace(series, periods=periods, values=np.append(series.values, sold), dates=dates)


def _forecast_again(
    work: WorkingCase, source: DemandSource, opening: Opening, closed: int, most: int | None = None
) -> WorkingCase:
    case, series = work.case, source.series
    horizon = min(case.horizon, most or case.horizon)
    periods = planned_periods(series, horizon, source.start)
    forecast = forecast_for(
        series,
        horizon,
        start=source.start,
        correlation=source.correlation,
        variability=source.variability,
        edits=source.edits.within(() if series.is_forecast else series.periods, periods),
    )
    settings = _moved_settings(case, opening, closed, _models(case, closed, periods))
    moved = forecast.case(settings, len(case.scenarios) or SCENARIOS)
    return _with(replace(work, model=forecast.model, source=forecast.source), moved, opening)


def _repeating(work: WorkingCase, opening: Opening) -> WorkingCase:
    """Without a history or a forecast, the new last period is a copy of another."""
    case, model = work.case, work.model
    periods = (*case.periods[1:], _next_label(case.periods))
    like = _models(case, 1, periods)
    settings, demand = _moved_settings(case, opening, 1, like), case.demand[:, like]
    if case.firm_periods == case.horizon:
        moved = Case(**settings | {"firm_demand": demand[0]}, periods=periods)
    else:
        later, old = demand[:, len(settings["firm_demand"]) :], case.scenarios
        moved = Case(**settings, periods=periods, scenarios=Scenarios(later, old.names, old.probability))
    if model:
        by_period: dict[str, Any] = {
            key: getattr(model, key)[..., like] for key in ("centre", "spread", "swings", "scale", "booked")
        }
        model = replace(model, **by_period)
    return _with(replace(work, model=model, source=None), moved, opening)


def _with(work: WorkingCase, case: Case, opening: Opening) -> WorkingCase:
    shared = min(len(opening.last_plan.periods), case.horizon)
    last_plan = replace(
        opening.last_plan, periods=case.periods[:shared], lots=opening.last_plan.lots[:shared]
    )
    frozen = last_plan.frozen(len(work.case.frozen_lots))
    return replace(work, case=case.replace(frozen_lots=frozen), draft=None, last_plan=last_plan)


def _models(case: Case, closed: int, periods: tuple[str, ...]) -> Ints:
    """The old period that each new one takes after: itself, the one of its name a season ago, or the last."""
    named = {label: t for t, label in enumerate(case.periods)}
    return np.array(
        [t if t < case.horizon else named.get(label, -1) for t, label in enumerate(periods, closed)]
    )


def _moved_settings(case: Case, opening: Opening, closed: int, like: Ints) -> dict[str, Any]:
    settings = {key: getattr(case, key) for key in ("name", *case.settings)}
    for key in PER_PERIOD:
        if (values := settings.get(key)) is not None:
            # One odd period at the end, such as a shutdown, is not to be repeated for ever.
            usual = np.median(values) if 2 * (values == np.median(values)).sum() > len(values) else values[-1]
            settings[key] = np.append(values, usual)[like]
    return settings | {
        "firm_demand": case.firm_demand[closed:][: len(like)],
        "initial_stock": opening.initial_stock,
        "receipts": fitted(opening.receipts, len(like)),
    }


def _next_label(periods: tuple[str, ...]) -> str:
    series = Series("", periods, np.zeros(len(periods)))
    for spelling, first_day, frequency in (
        ("%Y-%m", "", "month"),
        ("%G-W%V%u", "1", "week"),
        ("%Y-%m-%d", "", None),
    ):
        with suppress(ValueError):
            dates = tuple(datetime.strptime(label + first_day, spelling).date() for label in periods)
            monthly = len(dates) > 1 and 28 <= (dates[-1] - dates[-2]).days <= 31
            step: Any = frequency or ("month" if monthly else None)
            series = replace(series, dates=dates, frequency=step)
    return following(series, 1)[0]
