"""For each period, the levels of cumulative production that giving up scenarios can lead to."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.risk import Risk, most_given_up

CELLS_PER_BLOCK = 300_000  # sorted between two looks at the clock


class Stopped(Exception):
    """The solve was stopped before its network was ready."""


class Ladders(NamedTuple):
    """By period: the scenarios that need most, the level left as each is given up, and the steps down."""

    ranked: Ints  # [period, rank]: scenarios, largest requirement first
    level: Floats  # [period, rank]: the production that gives up the ranks before; the lowest fills the row
    depth: Ints  # [period]: the rank of the lowest level, which every plan must reach


def watched(steps: Iterable[int], should_stop: Callable[[], bool]) -> Iterator[int]:
    """Yield the steps, but raise `Stopped` as soon as it is time to stop."""
    for step in steps:
        if should_stop():
            raise Stopped
        yield step


def build_ladders(requirement: Floats, risk: Risk, should_stop: Callable[[], bool]) -> Ladders:
    """Rank each period's requirements, down to the lowest level that the risk budget can pay for."""
    scenarios, periods = requirement.shape
    most, block = most_given_up(risk.weight, risk.budget), max(1, CELLS_PER_BLOCK // scenarios)
    firsts = watched(range(0, periods, block), should_stop)
    ranked = np.vstack([_largest(requirement[:, t : t + block], most + 1) for t in firsts])
    level = requirement[ranked, np.arange(periods)[:, None]]
    affordable = np.minimum((risk.weight[ranked].cumsum(axis=1) <= risk.budget).sum(axis=1), most)
    lowest = level[np.arange(periods), affordable][:, None]
    depth = (level > lowest).sum(axis=1)
    width = depth.max() + 1
    return Ladders(ranked[:, :width].copy(), np.maximum(level[:, :width], lowest, order="C"), depth)


def _largest(requirement: Floats, count: int) -> Ints:
    """By period, the scenarios that need most, in falling order."""
    falling = np.negative(requirement.T, order="C")
    periods = np.arange(len(falling))[:, None]
    top = np.sort(np.argpartition(falling, count - 1, axis=1)[:, :count], axis=1)
    return top[periods, np.argsort(falling[periods, top], axis=1, kind="stable")]
