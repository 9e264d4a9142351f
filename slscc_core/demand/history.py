"""Choose a method for a sales history and fit it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.demand.detection.review import Review
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.model import DemandModel, decimals_for, in_whole_units
from slscc_core.demand.screening import (
    FEWEST,
    THIN,
    closed_periods,
    is_intermittent,
    on_sale,
    warnings_for,
)
from slscc_core.demand.series import Frequency, Series
from slscc_core.demand.structural import (
    CORRELATIONS,
    SEASON_EVIDENCE,
    SPARSE_SEASON_EVIDENCE,
    TRENDS,
    Structure,
    with_seasons,
)

ASSUMED_VARIABILITY = 0.3
NOISIEST_REST = 2.0
WIDEST_LOG = 0.6  # beyond this standard deviation, growth in percent gives absurd paths
# Log odds against a level that stands still: over years, that of real sales seldom does.
RESTLESS: dict[Frequency | None, float] = {"month": 1.5, "quarter": 1.5, "year": 1.5}


def from_history(series: Series, horizon: int, edits: DemandEdits | None = None) -> DemandModel:
    """A generator for the `horizon` periods to come, with the findings acted on.

    If the history's last period is unfinished, the first is what remains of that.
    """
    edits = edits or DemandEdits()
    if series.elapsed >= 1:
        return _after(series, horizon, edits)
    if np.isnan(series.values[:-1]).all():  # so the unfinished period is all there is to go by
        pace = series.values / series.elapsed
        whole = replace(series, values=pace.round() if in_whole_units(series.values[-1:]) else pace)
    else:
        whole = series.finished()
    return _remainder(_after(whole, horizon, edits), series)


def _remainder(model: DemandModel, series: Series) -> DemandModel:
    """The first period cut down to its rest, which is noisier for its size as it holds fewer orders."""
    rest, is_first = 1 - series.elapsed, np.arange(model.horizon) == 0
    noisier = replace(model, spread=model.spread * np.where(is_first, min(rest**-0.5, NOISIEST_REST), 1))
    return replace(
        noisier.expecting(np.where(is_first, rest * model.mean, np.nan)),
        description=f"{model.description} Of {series.periods[-1]}, the last {percent(rest, 0)} is planned.",
    )


def _after(series: Series, horizon: int, edits: DemandEdits) -> DemandModel:
    frequency = series.frequency
    edited, corrections = edits.corrected(series.periods, series.values)
    history = on_sale(replace(series, values=edited))
    span = slice(-len(history), None)
    closed = closed_periods(history, frequency, horizon)
    values, selling = np.where(closed[:-horizon], np.nan, history), ~closed[-horizon:]
    part = Series(series.item, series.periods[span], values, frequency, series.dates and series.dates[span])
    review = Review(part, edits, ~np.isnan(corrections[span]))
    review.run(horizon)
    model = _fitted(review, selling)
    description = model.description
    if closed.any() and not review.is_dead:
        noun = "weekday" if frequency == "day" else frequency
        description = f"{description[:-1]}; {noun}s that never had demand stay at zero."
    known = values[~np.isnan(values)]
    unedited = np.where(np.isnan(history), series.values[span], history)
    beware = [] if review.is_dead else warnings_for(series, unedited, review.ordinary, horizon)
    model = replace(
        model,
        decimals=0 if in_whole_units(known) else decimals_for(float(known.mean())) + 1,
        scale=selling.astype(float),
        description=description,
        findings=tuple(review.findings),
        warnings=(*(finding.message for finding in review.findings), *model.warnings, *beware),
        spike_sizes=np.array([burst.extra for burst in review.spikes]),
        spike_chance=len(review.spikes) / len(known),
    )
    for peak in review.peaks:
        factors, doubts = np.ones(horizon), np.zeros(horizon)
        factors[peak.due - len(values)], doubts[peak.due - len(values)] = peak.factors, peak.doubt
        model = model.widened(doubts).lifted(factors)
    return model


def _fitted(review: Review, selling: Mask) -> DemandModel:
    values, steps, horizon = review.values, review.steps, len(selling)
    if review.is_dead:
        return DemandModel(np.zeros(horizon), np.zeros(horizon), description="No demand is expected.")
    # Steady sales and intermittent orders say nothing about each other.
    if steps and any(is_intermittent(part) for part in np.split(values, steps)):
        values, steps = values[steps[-1] :], []
    known = values[~np.isnan(values)]
    if not known.any():
        return _constant(0, horizon)
    if len(known) < FEWEST:
        return _short(known, horizon)
    if np.ptp(known) <= 1e-9 * known.max():
        return _constant(float(known[0]), horizon)
    if is_intermittent(values):
        return _intermittent(values, review.frequency, selling)
    return _regular(values, review.frequency, selling, steps)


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


def _regular(values: Floats, frequency: Frequency | None, selling: Mask, steps: Sequence[int]) -> DemandModel:
    """On the scale that fits best: plain, square root or logarithm."""
    root = with_seasons(np.sqrt(values), frequency, SEASON_EVIDENCE, steps)
    fits = {0.5: root, 1.0: Structure(values, root.seasons, steps)}
    if np.nanmin(values) > 0 and root.count >= THIN:
        fits[0.0] = Structure(np.log(values), root.seasons, steps)
    for power in sorted(
        fits, key=lambda power: -fits[power].first.likelihood - root.freedom * _stretch(values, power)
    ):
        ahead = fits[power].project(selling, TRENDS, CORRELATIONS, RESTLESS.get(frequency, 0.0))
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
        freedom=root.freedom,
        description=(
            f"A structural time-series model follows the {listed(parts)} of the last "
            f"{counted(len(values), frequency or 'period')}, with lasting errors and doubt about the fit."
        ),
    )


def _stretch(values: Floats, power: float) -> float:
    """The log-Jacobian of one period, which makes likelihoods on different scales comparable."""
    known = values[~np.isnan(values)]
    slopes = (power or 1) * np.maximum(known, known[known > 0].min() / 4) ** (power - 1)
    return float(np.log(slopes).mean())


def _intermittent(values: Floats, frequency: Frequency | None, selling: Mask) -> DemandModel:
    known = values[~np.isnan(values)]
    mean, idle = float(known.mean()), float(np.mean(known == 0))
    structure = with_seasons(values, frequency, SPARSE_SEASON_EVIDENCE)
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


def _season_names(seasons: tuple[float, ...], frequency: Frequency | None) -> list[str]:
    if frequency is None:
        return [f"{length:g}-period cycle" for length in seasons]
    return ["weekday pattern" if length == 7 else "yearly season" for length in seasons]
