"""Runs of periods with next to no sales, where the item's own record makes that no accident."""

import statistics
from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.demand.detection.baseline import (
    DURATIONS,
    MOST,
    baseline_of,
    cycles_of,
    other_cycles,
    student,
    without_weekdays,
)
from slscc_core.demand.screening import NO_ACCIDENT, THIN, is_intermittent, zero_odds
from slscc_core.demand.series import Frequency

NEXT_TO_NOTHING, LOW, RECOVERED, PARTLY = 0.05, 0.25, 0.5, 0.7  # shares of the level before
FEWEST_SALES, FEWEST_UNITS = 4, 4
RARE_RUNS, RARE_SHARE = 3, 0.05  # more silences than both are the item's way
Z = 3.0  # deviations below the level
QUIET_SHARE = 0.7  # of a run's periods, for it to be an off-season
DEAD_ODDS = 2 * NO_ACCIDENT


@dataclass(frozen=True, eq=False)
class Silence:
    """A stock-out, or the time since a dead item's last sale."""

    places: Ints
    level: float  # of the sales before it
    is_last: bool = False
    is_dead: bool = False


def find_silences(values: Floats, frequency: Frequency | None) -> list[Silence]:
    """The stock-outs of a history, oldest first. The last may be a dead item's silence."""
    if np.count_nonzero(values > 0) < FEWEST_SALES:
        return []
    lasting, known = DURATIONS[frequency], np.flatnonzero(~np.isnan(values))
    even = without_weekdays(values, frequency)
    low = [
        Silence(known[first:end], level, end == len(known))
        for first, end, level in _low_runs(even[known].tolist(), lasting.neighbours // 2 + 1, lasting.spike)
    ]
    low = [run for run in low if not _is_seasonal(even, run, frequency)]
    if not low:
        return []
    rest = values.copy()
    rest[np.concatenate([run.places for run in low])] = np.nan
    past = [run for run in low if not run.is_last]
    silent_share = sum(len(run.places) for run in past) / (len(known) - low[-1].is_last * len(low[-1].places))
    is_rare = (
        not is_intermittent(rest) if silent_share <= RARE_SHARE else len(past) <= RARE_RUNS and rest.all()
    )
    found = []
    if is_rare and silent_share < 1 / 3 and np.count_nonzero(rest > 0) >= FEWEST_SALES:
        base = baseline_of(rest, frequency)
        limit = student(Z, base.count - 1)
        # A season or few figures inflate the noise, yet no sale at all is still far from anything seen.
        steady = base.count >= THIN and np.nanmin(rest) >= max(LOW * np.nanmedian(rest), FEWEST_UNITS)
        never_low = steady and len(low) == 1
        for run in low:
            noise = float(base.noise[run.places[0]])
            share = even[run.places].mean() / run.level
            if (1 - share) * np.sqrt(len(run.places)) > limit * noise or (not share and never_low):
                found.append(_widened(even, run, min(PARTLY, 1 - Z * noise)))
    silent = known[known > np.flatnonzero(values > 0)[-1]]
    if low[-1].is_last and len(silent) > lasting.stock_out:
        # Spare parts fall silent for years and then sell again, so only a steady seller can be called dead.
        before = values[known[known < silent[0]]]
        stopped = np.mean(before > 0) >= 0.5 and zero_odds(before, values) > DEAD_ODDS
        sure = stopped or (found and found[-1].is_last)
        dead = [Silence(silent, low[-1].level, True, True)] if sure else []
        return [run for run in found if not run.is_last] + dead
    # Sales that go on at a trickle are a step, not a stock-out.
    return [run for run in found if not run.is_last or len(run.places) <= lasting.stock_out + 1]


def _low_runs(values: list[float], memory: int, longest_dip: int) -> list[tuple[int, int, float]]:
    """The start and end of each run far below the sales around it, with the level of those before."""
    found: list[tuple[int, int, float]] = []
    recent: list[float] = []
    first = 0
    while first < len(values):
        # The longer view keeps a few spikes from passing for the level.
        level = min(statistics.median_low(recent[-count:] or [0.0]) for count in (memory, 2 * memory))
        end = first
        # A launch fill, or the first sales at a new level, are too few to call other sales low.
        low = LOW * level * (len(recent) >= 3)
        while level and end < len(values) and values[end] <= low:
            end += 1
        run, after = values[first:end], values[end : end + 3]
        recovers = not after or statistics.median_high(after) > RECOVERED * level
        if run and (
            statistics.median_low(run) <= NEXT_TO_NOTHING * level or (len(run) <= longest_dip and recovers)
        ):
            found.append((first, end, level))
            first = end
            continue
        if run:
            recent.clear()
        recent += [values[first]] if values[first] else []
        first += 1
    return found


def _is_seasonal(values: Floats, run: Silence, frequency: Frequency | None) -> bool:
    """Whether other years mostly sold little in these periods too."""
    drift, others = DURATIONS[frequency].drift, values.copy()
    others[run.places] = np.nan
    padded = np.pad(others, drift, constant_values=np.nan)
    lowest = np.fmin.reduce([padded[shift : shift + len(values)] for shift in range(2 * drift + 1)])
    for length in cycles_of(frequency):
        cycles = other_cycles(lowest, run.places, length)
        seen = np.isfinite(cycles).sum(axis=1)
        quiet = ((cycles <= run.level / 2).sum(axis=1) >= MOST * seen)[seen > 0]
        if len(run.places) < length and len(quiet) and quiet.mean() >= QUIET_SHARE:
            return True
    return False


def _widened(values: Floats, run: Silence, share: float) -> Silence:
    """With the periods on either side, if stock ran out or came back in the course of them."""
    beside = [t for t in (run.places[0] - 1, run.places[-1] + 1) if t < len(values)]
    partly = [t for t in beside if values[t] < share * run.level]
    return Silence(np.union1d(run.places, partly).astype(int), run.level, run.is_last)
