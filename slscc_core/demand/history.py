"""Choose a method for a sales history and fit it."""

from dataclasses import replace

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.demand.model import DemandModel, decimals_for, in_whole_units
from slscc_core.demand.screening import FEWEST, SEASONS, THIN, closed_periods, on_sale, warnings_for
from slscc_core.demand.series import Frequency, Series
from slscc_core.demand.structural import CORRELATIONS, TRENDS, Structure

ASSUMED_VARIABILITY = 0.3
INTERMITTENT = 0.2  # share of periods without demand
WIDEST_LOG = 0.6  # beyond this standard deviation, growth in percent gives absurd paths
# The log-likelihood by which a season must win. A few orders easily fall into a pattern by chance.
SEASON_EVIDENCE, SPARSE_SEASON_EVIDENCE = 2.0, 8.0


def from_history(series: Series, horizon: int) -> DemandModel:
    """A generator for the `horizon` periods after the history's last."""
    history = on_sale(series)
    closed = closed_periods(history, series.frequency, horizon)
    values, selling = np.where(closed[:-horizon], np.nan, history), ~closed[-horizon:]
    known = values[~np.isnan(values)]
    if not known.any():
        model = _constant(0, horizon)
    elif len(known) < FEWEST:
        model = _short(known, horizon)
    elif np.ptp(known) <= 1e-9 * known.max():
        model = _constant(float(known[0]), horizon)
    elif np.mean(known == 0) >= INTERMITTENT:
        model = _intermittent(values, series.frequency, selling)
    else:
        model = _regular(values, series.frequency, selling)
    description = model.description
    if closed.any():
        noun = "weekday" if series.frequency == "day" else series.frequency
        description = f"{description[:-1]}; {noun}s that never had demand stay at zero."
    return replace(
        model,
        decimals=0 if in_whole_units(known) else decimals_for(float(known.mean())) + 1,
        scale=selling.astype(float),
        description=description,
        warnings=(*model.warnings, *warnings_for(series, history, horizon)),
    )


def _constant(level: float, horizon: int) -> DemandModel:
    what = f"was always {quantity(level)}" if level else "shows no demand"
    return DemandModel(
        np.full(horizon, level),
        np.zeros(horizon),
        description=f"Demand stays at {quantity(level)}, as in the history.",
        warnings=(f"The history {what}, so it says nothing about risk.",),
    )


def _short(known: Floats, horizon: int) -> DemandModel:
    """Log-normal, with the variance split between each period and the unknown true average."""
    mean = float(known.mean())
    seen = float(known.std(ddof=1)) if len(known) > 1 else 0.0
    variability = max(seen / mean, ASSUMED_VARIABILITY, mean**-0.5 if in_whole_units(known) else 0.0)
    noise, doubt = np.log1p(variability**2), np.log1p(variability**2 / len(known))
    return DemandModel(
        np.full(horizon, np.log(mean) - (noise + doubt) / 2),
        np.full(horizon, np.sqrt(noise)),
        swings=np.full(horizon, np.sqrt(doubt)),
        power=0,
        description=(
            f"The average of {counted(len(known), 'period')}, {quantity(mean)}, is carried forward with an "
            f"assumed variability of {percent(variability, 0)}."
        ),
    )


def _regular(values: Floats, frequency: Frequency | None, selling: Mask) -> DemandModel:
    """On the scale that fits best: plain, square root or logarithm."""
    root = _with_seasons(np.sqrt(values), frequency, SEASON_EVIDENCE)
    fits = {0.5: root, 1.0: Structure(values, root.seasons)}
    if np.nanmin(values) > 0 and root.count >= THIN:
        fits[0.0] = Structure(np.log(values), root.seasons)
    for power in sorted(fits, key=lambda power: -fits[power].first.likelihood - _stretch(values, power)):
        ahead = fits[power].project(selling, TRENDS, CORRELATIONS)
        deviation = np.sqrt(ahead.spread**2 + (ahead.swings**2).sum(axis=0))
        if power or (deviation.max() < WIDEST_LOG and ahead.centre.max() < np.log(5 * np.nanmax(values))):
            break
    parts = ["level", *(["trend"] if ahead.has_trend else []), *_season_names(root.seasons, frequency)]
    return DemandModel(
        ahead.centre,
        ahead.spread,
        ahead.correlation,
        ahead.swings,
        power=power,
        freedom=root.count - 1,
        description=(
            f"A structural time-series model follows the {listed(parts)} of the last "
            f"{counted(len(values), frequency or 'period')}, with lasting errors and doubt about the fit."
        ),
    )


def _stretch(values: Floats, power: float) -> float:
    """The log-Jacobian, which makes likelihoods on different scales comparable."""
    known = values[~np.isnan(values)]
    slopes = (power or 1) * np.maximum(known, known[known > 0].min() / 4) ** (power - 1)
    return float(np.log(slopes).mean() * (len(known) - 1))


def _intermittent(values: Floats, frequency: Frequency | None, selling: Mask) -> DemandModel:
    known = values[~np.isnan(values)]
    mean, idle = float(known.mean()), float(np.mean(known == 0))
    structure = _with_seasons(values, frequency, SPARSE_SEASON_EVIDENCE)
    ahead = structure.project(selling, ("none",), (0.0,))
    # Orders of mean size s and variability v give a variance of s(1 + v²) for each unit of mean demand.
    smallest = 1.0 if in_whole_units(known) else 1e-6 * mean
    dispersion = max(float(ahead.spread.min()) ** 2 / mean, smallest)
    size = float(np.clip(mean / -np.log(idle), smallest, dispersion))
    parts, noun = ["rate", *_season_names(structure.seasons, frequency)], frequency or "period"
    return DemandModel(
        ahead.centre,
        np.zeros(len(selling)),
        swings=ahead.swings,
        order_size=size,
        order_variability=float(np.sqrt(dispersion / size - 1)),
        description=(
            f"Demand is intermittent ({percent(idle, 0)} of {noun}s had none), so orders arrive at random, "
            f"following the {listed(parts)} of the last {counted(len(values), noun)}."
        ),
    )


def _with_seasons(values: Floats, frequency: Frequency | None, evidence: float) -> Structure:
    """Add each season that the history has seen twice and that earns its place."""
    best = Structure(values)
    span = int(np.ptp(np.flatnonzero(~np.isnan(values)))) + 1
    for length in SEASONS[frequency]:
        # Closed months are blank here, and may leave out a year's start and end.
        if span > int(length) and len(values) >= 2 * int(length):
            rival = Structure(values, (*best.seasons, length) if frequency else (length,))
            if rival.first.likelihood > best.first.likelihood + evidence:
                best = rival
    return best


def _season_names(seasons: tuple[float, ...], frequency: Frequency | None) -> list[str]:
    if frequency is None:
        return [f"{length:g}-period cycle" for length in seasons]
    return ["weekday pattern" if length == 7 else "yearly season" for length in seasons]
