"""Short bursts far above the baseline: a launch fill, one-offs, and spikes that recur."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.demand.detection.baseline import (
    DURATIONS,
    LEAST_NOISE,
    MOST,
    Baseline,
    baseline_of,
    cycles_of,
    other_cycles,
    robust_deviation,
    row_medians,
    runs,
    student,
    without_weekdays,
)
from slscc_core.demand.screening import THIN, is_intermittent
from slscc_core.demand.series import Frequency

# A burst's least size, as a multiple of the baseline and in normal deviations.
RAISED, Z_RAISED = 1.4, 2.8
SPIKE, Z_SPIKE = 1.8, 4.0
SHARP = 2.5  # times both neighbours
TOWERING = 4  # times the baseline
LONE_ORDER = 4  # times every ordinary order, where demand is intermittent
PEER = 0.25  # a burst with this share of another's excess is of its kind
PAIR_SHARE, FEWEST_FOR_A_PAIR = 0.05, 16  # of periods, for two spikes to be one-offs


@dataclass(frozen=True, eq=False)
class Burst:
    """Consecutive periods above the baseline."""

    places: Ints
    extra: float  # the sales beyond the usual, in usual periods
    is_spike: bool  # too high to be noise, even at the worst of all periods


@dataclass(frozen=True, eq=False)
class Spikes:
    """A history's spikes by kind."""

    launch: Burst | None = None
    one_offs: list[Burst] = field(default_factory=list)
    recurring: list[Burst] = field(default_factory=list)
    ongoing: Burst | None = None  # at the very end, so it may be a new level


def find_bursts(values: Floats, base: Baseline, frequency: Frequency | None) -> list[Burst]:
    """The short runs that stand out from the baseline, and from the periods on either side."""
    known, excess, sharp = ~np.isnan(values), np.nan_to_num(base.excess), _is_sharp(base)
    raised, spike = np.maximum(base.limit(Z_RAISED), math.log(RAISED)), base.limit(Z_SPIKE)
    places, even, found = np.flatnonzero(known), without_weekdays(values, frequency), []
    towering = _is_towering(base) & (not is_intermittent(values))
    for run in runs((excess > raised) | sharp | towering, known):
        top, is_first = run[excess[run].argmax()], run[0] == places[0]
        sides = [even[places[places < run[0]][:-4:-1]], even[places[places > run[-1]][:3]]]
        beside = max((max(side[0], np.median(side)) for side in sides if len(side)), default=0)
        height = min(even[top], values[top])  # what is much for a quiet weekday is no burst
        # A trend or a step also leaves the median behind, but not its neighbours.
        if height > RAISED * beside and len(run) <= DURATIONS[frequency].spike + is_first:
            limit = raised[top] if is_first else spike[top]  # only one period can be the first
            is_spike = sharp[top] or towering[top] or (excess[top] > limit and height > SPIKE * beside)
            extra = np.expm1(excess[run]) @ np.minimum(values[run] / even[run], 1)
            found.append(Burst(run, float(extra), bool(is_spike)))
    return found


def find_spikes(values: Floats, frequency: Frequency | None, from_launch: bool) -> Spikes:
    """Sort the bursts that no season explains. A spike with more than one peer is risk, not a one-off."""
    base = _without_season(baseline_of(values, frequency), frequency)
    bursts = find_bursts(values, base, frequency)
    unexplained = [burst for burst in bursts if not _is_seasonal(base, burst, frequency)]
    if 2 * len(unexplained) < len(bursts):  # or else some of many fell a year apart by chance
        bursts = unexplained
    launch = ongoing = None
    if from_launch and bursts and bursts[0].is_spike and bursts[0].places[0] == np.argmax(values > 0):
        launch = bursts.pop(0)
    last = bursts[-1] if bursts else None
    if (
        last
        and _may_last(values, last, DURATIONS[frequency].neighbours)
        and _is_rare(last, bursts, base.count)
    ):
        ongoing = bursts.pop()
    spikes = [burst for burst in bursts if burst.is_spike]
    one_offs = [spike for spike in spikes if _is_rare(spike, bursts, base.count)]
    if is_intermittent(values):  # order sizes have long tails, and their model allows for that
        odd = [burst for burst in (launch, *one_offs) if burst and base.count >= THIN]
        largest = np.nanmax(np.delete(values, [t for burst in odd for t in burst.places]))
        lone = [burst for burst in odd if values[burst.places].max() > LONE_ORDER * largest]
        return Spikes(launch if launch in lone else None, [burst for burst in lone if burst is not launch])
    recurring = [burst for burst in bursts if burst not in one_offs] if len(one_offs) < len(spikes) else []
    return Spikes(launch, one_offs, recurring, ongoing if ongoing and ongoing.is_spike else None)


def _is_rare(spike: Burst, bursts: list[Burst], count: int) -> bool:
    """Whether a spike is alone of its size in `count` periods, or one of a short pair."""
    least = PEER * spike.extra / len(spike.places)
    lengths = [len(burst.places) for burst in bursts if burst.extra / len(burst.places) >= least]
    is_short = sum(lengths) <= max(2, PAIR_SHARE * count)
    return len(lengths) == 1 or (len(lengths) == 2 and is_short and count >= FEWEST_FOR_A_PAIR)


def _may_last(values: Floats, burst: Burst, reach: int) -> bool:
    """Whether a burst ends the history, and is not a lone figure far beyond all recent ones."""
    first, last = burst.places[[0, -1]]
    recent = np.nanmax(values[max(first - reach, 0) : first], initial=0)
    return bool(np.isnan(values[last + 1 :]).all() and (first < last or values[last] < SPIKE * recent))


def _is_towering(base: Baseline) -> Mask:
    """The few periods that dwarf all others, which shows even where too few figures measure the noise."""
    excess = np.nan_to_num(base.excess)
    high = excess > np.maximum(math.log(TOWERING), Z_SPIKE * base.noise)
    rest = excess[~high].max(initial=0)
    return high & (excess > rest + math.log(SHARP))


def _is_sharp(base: Baseline) -> Mask:
    """The periods that tower over both neighbours, which shows even where a season blurs the median."""
    sold = ~np.isnan(base.excess)
    excess, sharp = base.excess[sold], np.zeros(len(sold), dtype=bool)
    beside = np.pad(excess, 1, mode="reflect")
    least = np.full(len(excess), student(Z_SPIKE, base.count))
    least[0] = student(Z_RAISED, base.count)
    noise = np.maximum(robust_deviation(np.diff(excess)), base.noise[sold] / 2)
    sharp[sold] = excess - np.maximum(beside[:-2], beside[2:]) > np.maximum(least * noise, math.log(SHARP))
    return sharp & (base.excess > math.log(SPIKE))


def _without_season(base: Baseline, frequency: Frequency | None) -> Baseline:
    """Take out what other cycles had in the same period, if that leaves clearly less noise."""
    count = len(base.excess)
    for length in (length for length in cycles_of(frequency) if 2 * length <= count and length <= 12):
        excess = base.excess - np.nan_to_num(row_medians(other_cycles(base.excess, np.arange(count), length)))
        share = max(robust_deviation(excess), LEAST_NOISE) / max(robust_deviation(base.excess), LEAST_NOISE)
        if share < 0.7:
            base = replace(base, excess=excess, noise=base.noise * share)
    return base


def _is_seasonal(base: Baseline, burst: Burst, frequency: Frequency | None) -> bool:
    top = burst.places[base.excess[burst.places].argmax()]
    others = (other_cycles(base.excess, np.array([top]), length) for length in cycles_of(frequency))
    return any((seen > base.excess[top] / 3).sum() > MOST * np.isfinite(seen).sum() for seen in others)
