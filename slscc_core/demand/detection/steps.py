"""Lasting changes of level that are too sudden for a level that wanders."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from slscc_core.common.arrays import Floats, Mask
from slscc_core.demand.detection.baseline import DURATIONS, robust_deviation, without_weekdays
from slscc_core.demand.screening import is_intermittent
from slscc_core.demand.series import Frequency
from slscc_core.demand.structural import SEASON_EVIDENCE, with_seasons

RATIO, NOISY_RATIO, Z_JUMP = 1.35, 1.5, 3.5  # between the levels on either side
MOSTLY_IDLE = 0.6  # share of periods without demand, beyond which there is no level to step
# In log-likelihood. Every period gets its chance, so it grows with the logarithm of their number.
EVIDENCE_RATE, MOST_EVIDENCE = 1.6, 7.0
MOST_STEPS = 2  # more are the item's way, and stay in the fit as risk
SECOND_LOOK = 5.0  # of evidence may be lacking, only because another step masks it


@dataclass(frozen=True)
class LevelStep:
    """The first period at a new level, with the average sales before and from then on."""

    place: int
    before: float
    after: float


def find_steps(values: Floats, frequency: Frequency | None) -> list[LevelStep]:
    """The steps of a history, oldest first, each tested against a model with trend and season."""
    least = max(DURATIONS[frequency].spike + 1, 3)
    known = np.flatnonzero(~np.isnan(values))
    if len(known) < 2 * least + 2 or np.mean(values[known] == 0) > MOSTLY_IDLE:
        return []
    scaled = np.log(values) if np.nanmin(values) > 0 else np.sqrt(values)
    possible = np.zeros(len(values), dtype=bool)
    possible[known] = _jumps(without_weekdays(values, frequency)[known], least)
    # Twice as much for the youngest step, as a jump in real sales often falls back.
    needed = min(EVIDENCE_RATE * math.log(len(known)), MOST_EVIDENCE) * (
        1 + least / np.arange(len(values), 0, -1)
    )
    places: list[int] = []
    sure = 0
    while len(places) <= MOST_STEPS and possible.any():
        margin = with_seasons(scaled, frequency, SEASON_EVIDENCE, places).step_evidence() - needed
        place = int(np.where(possible, margin, -math.inf).argmax())
        if margin[place] < (-SECOND_LOOK if len(places) == sure else 0):
            break
        places.append(place)
        sure = len(places) if margin[place] >= 0 else sure
        possible[max(place - least + 1, 0) : place + least] = False
    if sure > MOST_STEPS:
        return []
    places = sorted(places[:sure])
    parts = [part[~np.isnan(part)] for part in np.split(values, places)]
    reach = DURATIONS[frequency].neighbours
    return [
        LevelStep(place, float(earlier[-reach:].mean()), float(later[:reach].mean()))
        for place, earlier, later in zip(places, parts, parts[1:], strict=False)
        if not (is_intermittent(earlier) and is_intermittent(later))
    ]


def _jumps(values: Floats, span: int) -> Mask:
    """Where the medians of `span` periods on either side are far apart. Most histories need no filter."""
    logs = np.log(values + values.mean() / 100)
    levels = np.median(sliding_window_view(logs, span), axis=1)
    noise = robust_deviation(np.diff(logs)) / math.sqrt(2)
    least = max(math.log(RATIO), min(Z_JUMP * noise, math.log(NOISY_RATIO)))
    return np.pad(np.abs(levels[span:] - levels[:-span]) > least, (span, span - 1))
