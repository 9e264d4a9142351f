"""Generators from figures that the planner supplies: a forecast file, or the quick form."""

import numpy as np

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.demand.model import DemandModel, decimals_for, in_whole_units
from slscc_core.demand.series import Series

CORRELATION = 0.5
VARIABILITY = 0.2


def first_period(series: Series, start: str | None = None) -> int:
    """Where in a forecast the plan begins: as asked, or else after the periods that only fit the past."""
    if start is None:
        if series.fitted >= len(series.periods):
            raise InputError(
                f"The forecast of {checks.shown(series.item)} only fits the past. "
                "Forecast further ahead, or name the period to start from."
            )
        return series.fitted
    if start not in series.periods:
        raise InputError(
            f"start: the forecast has no period {checks.shown(start)}. "
            f"Name one from {series.periods[0]} to {series.periods[-1]}."
        )
    return series.periods.index(start)


def from_forecast(
    series: Series,
    horizon: int,
    first: int = 0,
    correlation: float = CORRELATION,
    variability: float | None = None,
) -> DemandModel:
    """A generator around a supplied forecast, for `horizon` periods from `first`.

    Normal errors, cut off at what is booked. `variability`, a share of the mean, replaces the file's spread.
    """
    span = slice(first, first + horizon)
    mean, periods = series.values[span], series.periods[span]
    if len(mean) < horizon:
        raise InputError(
            f"horizon: the forecast of {checks.shown(series.item)} has {counted(len(mean), 'period')} from "
            f"{periods[0]} on, not {horizon}. Shorten the horizon{' or start earlier' if first else ''}."
        )
    booked = np.zeros(horizon) if series.booked is None else np.fmax(series.booked[span], 0)
    mean = np.where(np.isnan(mean) & (booked > 0), booked, mean)
    if np.isnan(mean).any():
        blank = periods[int(np.isnan(mean).argmax())]
        raise InputError(
            f"The forecast of {checks.shown(series.item)} is blank in {blank}. "
            "Fill it in, or plan other periods."
        )
    given = np.full(horizon, np.nan) if series.spread is None else series.spread[span]
    missing = np.isnan(given) | (variability is not None)
    share = VARIABILITY if variability is None else checks.amount(variability, "variability")
    source = f"a variability of {percent(share)}" if missing.all() else "its own spread"
    warnings = []
    if variability is None and missing.any():
        warnings.append(
            f"The forecast has no spread in {counted(int(missing.sum()), 'period')}, so {percent(share)} "
            "of the mean is assumed. Set the variability to what your forecasts usually miss by."
        )
    if first == 0 and len(series.periods) > 3 * horizon:
        warnings.append(
            f"The plan starts at {periods[0]}, the first of the forecast's {len(series.periods):,} periods. "
            "If the file begins with fitted past periods, as Prophet's do, choose a later start."
        )
    return DemandModel(
        mean,
        np.where(missing, share * np.maximum(mean, 0), given),
        correlation,
        decimals=0 if in_whole_units(mean) else decimals_for(float(np.abs(mean).mean())),
        booked=booked,
        description=(
            f"Paths scatter around the forecast from {periods[0]} on, with {source} and a correlation of "
            f"{correlation:g} between one period's error and the next."
            + " Booked orders consume the forecast: no path falls below them."
            * bool(booked.any())
        ),
        warnings=tuple(warnings),
    )


def from_form(
    horizon: int,
    level: float,
    *,
    trend: float = 0.0,
    season: float = 0.0,
    season_length: int = 12,
    peak: int = 1,
    variability: float = VARIABILITY,
    correlation: float = CORRELATION,
) -> DemandModel:
    """A generator of log-normal demand from a level, a trend and a season.

    `trend` (a period), `season` (at period `peak`) and `variability` are shares.
    """
    level, variability = checks.amount(level, "level"), checks.amount(variability, "variability")
    if not level:
        raise InputError("level: found 0. Write the demand of a usual period.")
    if checks.amount(season, "season") > 1 or season_length < 2:
        raise InputError("season: write a swing of at most 100%, over at least 2 periods.")
    t = np.arange(horizon)
    wave = 1 + season * np.cos(2 * np.pi * (t + 1 - peak) / season_length)
    mean = level * np.maximum(np.maximum(1 + trend * t, 0) * wave, 1e-30)
    variance = np.log1p(variability**2)
    parts = [
        f"a level of {quantity(level)}",
        *([f"a trend of {percent(trend)} a period"] if trend else []),
        *([f"a season of ±{percent(season)}"] if season else []),
        f"a variability of {percent(variability)}",
    ]
    return DemandModel(
        np.log(mean) - variance / 2,
        np.full(horizon, np.sqrt(variance)),
        correlation,
        power=0,
        decimals=decimals_for(level),
        description=f"Synthetic demand with {listed(parts)}.",
    )
