"""Bursts that come at the same time each year, and are too narrow for a season's smooth waves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.demand.detection.baseline import DURATIONS, MOST, Baseline, baseline_of
from slscc_core.demand.detection.spikes import Burst, find_bursts
from slscc_core.demand.screening import is_intermittent, periods_a_year
from slscc_core.demand.series import Frequency

BY_CHANCE = 0.05  # the most peaks that bursts at random times may be expected to feign
WIDEST_SHARE = 1 / 6  # of all periods; more is a season
RECENT_YEARS = 4
LEAST_DOUBT = 0.05


@dataclass(frozen=True, eq=False)
class Peak:
    """One yearly peak: where it was, and by what factor it lifts the periods in which it is due."""

    places: Ints
    usual: Floats  # the demand of `places` without the peak
    years: int
    due: Ints  # counted from the history's first period
    factors: Floats
    doubt: float  # the standard deviation of its size, as a share


def find_peaks(
    values: Floats, frequency: Frequency | None, dates: Sequence[date] | None, horizon: int
) -> list[Peak]:
    """The bursts that came in most years, the last among them, and too regularly for chance."""
    year, drift = periods_a_year(frequency), DURATIONS[frequency].drift
    if len(values) <= year:
        return []
    base = baseline_of(values, frequency)
    bursts = find_bursts(values, base, frequency)
    middle = {burst: round(np.average(burst.places, weights=values[burst.places])) for burst in bursts}
    chains: list[tuple[list[Burst], int]] = []
    free = list(bursts)
    for last in reversed(bursts):
        if last not in free:
            continue
        chain, chances, later = [last], 1, False
        for years in range(-int(len(values) / year) - 1, int(len(values) / year) + 2):
            place = round(middle[last] + years * year)
            near = [b for b in free if abs(middle[b] - place) <= drift + (len(b.places) > 1 and drift > 0)]
            if years < 0 and near:
                chain.insert(-1, max(near, key=lambda burst: burst.extra))
                chances += 1
            elif years and 0 <= place < len(values) - drift and not np.isnan(values[place]):
                chances, later = chances + 1, later or years > 0
        if len(chain) > 1 and len(chain) >= MOST * chances and not later:
            chains.append((chain, chances))
            free = [burst for burst in free if burst not in chain]

    def feigned(chain: list[Burst], chances: int) -> float:
        rate = (sum(burst.extra > chain[-1].extra / 4 for burst in free) + 0.5) / len(values)
        return year * math.comb(chances, len(chain)) * rate * (rate * (2 * drift + 1)) ** (len(chain) - 1)

    sure = [chain for chain, chances in reversed(chains) if feigned(chain, chances) < BY_CHANCE]
    # A season of months has a wave for each of them, and follows a mild peak better than a factor does.
    if not drift or is_intermittent(values):
        sure = [chain for chain in sure if all(burst.is_spike for burst in chain)]
    if sum(len(burst.places) for chain in sure for burst in chain) > WIDEST_SHARE * len(values):
        return []
    peaks = []
    for chain in sure:
        middles = [middle[burst] for burst in chain]
        due = _coming(middles, year, len(values) + horizon, dates if frequency == "week" else None)
        peaks.append(_peak(values, base, chain, middles, due, horizon))
    return peaks


def _coming(middles: list[int], year: float, end: int, weeks: Sequence[date] | None) -> list[int]:
    """Where the peak's middle falls in the years after its last."""
    gaps = set(np.diff(middles).tolist())
    step = 364.0 if gaps == {364} else year  # tied to a weekday
    past = np.array(middles[-RECENT_YEARS:])
    last = float(np.mean(past + step * np.round((past[-1] - past) / step)))
    due = [round(last + step * n) for n in range(1, int((end - last) / step) + 2)]
    # A week's number is read at its middle, whichever day the file's weeks start on.
    numbers = {(weeks[t] + timedelta(3)).isocalendar().week for t in middles} if weeks else set()
    if weeks and len(numbers) == 1 and weeks[-1].year < date.max.year - end / year - 2:
        for n, t in enumerate(due):
            days = {s: weeks[0] + timedelta(7 * s + 3) for s in (t - 1, t, t + 1)}
            due[n] = next((s for s, day in days.items() if day.isocalendar().week in numbers), t)
    return due


def _peak(
    values: Floats, base: Baseline, chain: list[Burst], middles: list[int], due: list[int], horizon: int
) -> Peak:
    offsets = np.unique(np.concatenate([burst.places - t for burst, t in zip(chain, middles, strict=True)]))
    places = np.array(middles)[:, None] + offsets
    ratios = np.pad(values / base.usual, len(offsets), constant_values=np.nan)[places + len(offsets)]
    seen = ~np.isnan(ratios)
    # A year's missing period takes that of the others, so that a peak under way is carried on.
    recent = np.where(seen, ratios, np.nanmean(ratios, axis=0))[-RECENT_YEARS:]
    totals = recent.sum(axis=1)
    # The model's own noise is lifted with the peak, so only the rest of its variation is added.
    noise = float(base.noise[middles[-1]])
    variation = max(float(totals.std(ddof=1) / totals.mean()), noise, LEAST_DOUBT)
    doubt = math.sqrt(variation**2 * (1 + 1 / len(totals)) - noise**2)
    coming = (np.array([middles[-1], *due])[:, None] + offsets).ravel()
    planned = (coming >= len(values)) & (coming < len(values) + horizon)
    factors = np.resize(recent.mean(axis=0), len(coming))
    return Peak(places[seen], base.usual[places[seen]], len(chain), coming[planned], factors[planned], doubt)
