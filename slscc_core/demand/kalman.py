"""One Kalman filter for many settings at once, with the smoother that tests for a step in the level.

The states are the level, the slope, the season's waves and the noise. The waves turn in the design, not in
the transition, so a period costs one rank-one update. The last axis of every array runs over the settings.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats

LEVEL, SLOPE, NOISE = 0, 1, -1


@dataclass(frozen=True, eq=False)
class StateSpace:
    """How the states move: each decays and takes a shock, and the slope adds to the level."""

    start: Floats  # variance, by state and setting
    shocks: Floats  # variance
    decay: Floats


@dataclass(frozen=True, eq=False)
class Innovations:
    """The filter's one-step errors, and the state that it predicts after the last period."""

    errors: Floats  # by period and setting; 0 where the value is missing
    variances: Floats  # 1 where it is missing
    gains: Floats  # by period, state and setting
    state: Floats
    covariance: Floats


def run_filter(
    system: StateSpace, design: Floats, values: Floats, steps: Collection[int] = ()
) -> Innovations:
    """Filter `values`, which may hold NaN. In each period of `steps` the level is learnt afresh."""
    size, count = system.start.shape
    errors, variances = np.zeros((len(values), count)), np.ones((len(values), count))
    gains = np.zeros((len(values), size, count))
    # The state rides along as a last column of its covariance, which halves the calls into numpy.
    both = np.zeros((size, size + 1, count))
    flat, diagonal = both.reshape(size, -1), both.reshape(-1, count)[:: size + 2]
    diagonal += system.start
    decay = system.decay[:, None] * np.vstack([system.decay, np.ones(count)])
    level_row, slope_row, level_column, slope_column = (
        both[LEVEL],
        both[SLOPE],
        both[:, LEVEL],
        both[:, SLOPE],
    )
    for t, value in enumerate(values.tolist()):
        if t in steps:
            diagonal[LEVEL] += system.start[LEVEL]
        if value == value:
            seen = design[t].dot(flat).reshape(size + 1, count)
            seen[size] -= value
            errors[t] = seen[size]
            variances[t] = variance = design[t].dot(seen[:size])
            both -= np.divide(seen[:size], variance, out=gains[t])[:, None] * seen
        level_row += slope_row
        level_column += slope_column
        both *= decay
        diagonal += system.shocks
    return Innovations(-errors, variances, gains, both[:, size], both[:, :size])


def step_scores(
    system: StateSpace, design: Floats, values: Floats, run: Innovations
) -> tuple[Floats, Floats]:
    """For a step in the level at each period: its score and its information, whose ratio is its size.

    This is the disturbance smoother, as de Jong and Penzer use it to diagnose shocks.
    """
    size, count = system.start.shape
    scores, informations = np.zeros((2, len(values), count))
    score, information = np.zeros((size, count)), np.zeros((size, size, count))
    decay = system.decay[:, None] * system.decay
    for t in reversed(range(len(values))):
        score *= system.decay
        score[SLOPE] += score[LEVEL]
        information *= decay
        information[SLOPE] += information[LEVEL]
        information[:, SLOPE] += information[:, LEVEL]
        if not np.isnan(values[t]):
            z, gain, weight = design[t][:, None], run.gains[t], 1 / run.variances[t]
            score += z * (run.errors[t] * weight - (gain * score).sum(axis=0))
            pull = (information * gain).sum(axis=1)
            half = z[:, None] * (pull - z * ((gain * pull).sum(axis=0) + weight) / 2)
            information -= half + half.transpose(1, 0, 2)
        scores[t], informations[t] = score[LEVEL], information[LEVEL, LEVEL]
    return scores, informations
