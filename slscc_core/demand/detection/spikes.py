"""Short bursts far above the baseline: a launch fill, one-offs, and spikes that recur."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.demand.detection.baseline import (
    LEAST_NOISE,
    DURATIONS,
    Baseline,
    baseline_of,
    cycles_of,
    median,
    other_cycles,
    robust_deviation,
    runs,
)
from slscc_core.demand.screening import THIN, is_intermittent
from slscc_core.demand.series import Frequency

# A burst's least size, as a multiple of the baseline and in normal deviations.
RAISED, Z_RAISED = 1.4, 2.8
SPIKE, Z_SPIKE = 1.8, 4.0
LONE_ORDER = 4  # times every ordinary order, where demand is intermittent
PEER = 0.25  # a burst with this share of another's excess is of its kind
MOST_ONE_OFFS, PERIODS_A_ONE_OFF = 2, 8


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
    ongoing: Burst | None = None  # over the last few periods, so it may be a new level


def find_bursts(values: Floats, base: Baseline, frequency: Frequency | None) -> list[Burst]:
    """The short runs that stand out from the baseline, and from the periods on either side."""
    known, excess = ~np.isnan(values), np.nan_to_num(base.excess)
    raised, spike = np.maximum(base.limit(Z_RAISED), math.log(RAISED)), base.limit(Z_SPIKE)
    places, found = np.flatnonzero(known), []
    for run in runs(excess > raised, known):
        top, is_first = run[excess[run].argmax()], run[0] == places[0]
        beside = np.concatenate([places[places < run[0]][-1:], places[places > run[-1]][:1]])
        # A trend or a step also leaves the median behind, but not its neighbours.
        rise = values[top] / max(values[beside].max(initial=0), 1e-300)
        if len(run) <= DURATIONS[frequency].spike + is_first and rise > RAISED:
            limit = raised[top] if is_first else spike[top]  # only one period can be the first
            extra = float(np.expm1(excess[run]).sum())
            found.append(Burst(run, extra, bool(excess[top] > max(limit, math.log(SPIKE)))))
    return found


def find_spikes(values: Floats, frequency: Frequency | None, from_launch: bool) -> Spikes:
    """Sort the bursts that no season explains. A spike with more than one peer is risk, not a one-off."""
    base, sparse = _without_season(baseline_of(values, frequency), frequency), is_intermittent(values)
    bursts = [
        burst for burst in find_bursts(values, base, frequency) if not _is_seasonal(base, burst, frequency)
    ]
    launch = ongoing = None
    if bursts and len(bursts[-1].places) > 1 and np.isnan(values[bursts[-1].places[-1] + 1 :]).all():
        ongoing = bursts.pop()
    if from_launch and bursts and bursts[0].is_spike and bursts[0].places[0] == np.argmax(values > 0):
        launch = bursts.pop(0)
    most = min(MOST_ONE_OFFS, max(base.count // PERIODS_A_ONE_OFF, 1))
    spikes = [burst for burst in bursts if burst.is_spike]
    one_offs = [s for s in spikes if sum(burst.extra >= PEER * s.extra for burst in bursts) <= most]
    if sparse:  # order sizes have long tails, and the intermittent model allows for them
        ordinary = np.delete(
            values, [t for burst in [*one_offs, launch, ongoing] if burst for t in burst.places]
        )
        lone = [
            s for s in [*one_offs, launch] if s and values[s.places].max() > LONE_ORDER * np.nanmax(ordinary)
        ]
        return (
            Spikes(launch if launch in lone else None, [s for s in lone if s is not launch])
            if base.count >= THIN
            else Spikes()
        )
    others = [burst for burst in bursts if burst not in one_offs]
    return Spikes(
        launch,
        one_offs,
        others if len(one_offs) < len(spikes) else [],
        ongoing if ongoing and ongoing.is_spike else None,
    )


def _without_season(base: Baseline, frequency: Frequency | None) -> Baseline:
    """Take out what other cycles had in the same period, if that leaves clearly less noise."""
    count = len(base.excess)
    for length in (length for length in cycles_of(frequency) if 2 * length <= count and length <= 12):
        season = np.array([median(other_cycles(base.excess, t, length)) for t in range(count)])
        excess = base.excess - np.nan_to_num(season)
        share = max(robust_deviation(excess), LEAST_NOISE) / max(robust_deviation(base.excess), LEAST_NOISE)
        if share < 0.7:
            base = replace(base, excess=excess, noise=base.noise * share)
    return base


def _is_seasonal(base: Baseline, burst: Burst, frequency: Frequency | None) -> bool:
    top = burst.places[base.excess[burst.places].argmax()]
    others = (other_cycles(base.excess, top, length) for length in cycles_of(frequency))
    return any(len(seen) and np.mean(seen > base.excess[top] / 3) > 0.6 for seen in others)
