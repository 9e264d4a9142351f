"""A region of the search, and what follows from its choices by logic alone."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.jit import Kernel, helper
from slscc_core.methods.lot_path.network import Network

FREE, COVERED, GIVEN_UP = 0, 1, 2
Fates = NDArray[np.int8]


class Region(NamedTuple):
    """The plans that use only these lots, each between two levels, and respect the scenarios' fates."""

    lots: Ints
    low: Floats
    high: Floats
    fate: Fates

    def copy(self) -> "Region":
        """A copy without the lots that have no level left."""
        live = self.low <= self.high
        return Region(self.lots[live], self.low[live], self.high[live], self.fate.copy())


def whole_region(net: Network) -> Region:
    """The region that a search starts from: every lot on its whole ladder, and every scenario free."""
    high = np.where(np.isinf(net.cost[:, 0]), 0, net.level[net.end, 0])
    return Region(np.arange(len(high)), net.level[net.end, -1], high, np.zeros(len(net.weight), np.int8))


def narrowed(net: Network, region: Region) -> Region | None:
    """The region cut down by what its choices imply; None if it holds no plan. Changes `region`."""
    return region.copy() if _narrow(net, region, np.empty((2, len(net.depth) + 1))) else None


@Kernel
def _narrow(net: Network, region: Region, scratch: Floats) -> bool:
    floor, ceiling = scratch[0], scratch[1]
    while True:
        room = _cover_the_heavy(net, region.fate)
        if room < 0:
            return False
        _raise_lows(net, region, room, floor)
        _lower_highs(net, region, ceiling)
        if ceiling[0] < 0:
            return False
        changes = _give_up_the_unmet(net, region, ceiling)
        if changes <= 0:
            return changes == 0


@helper
def _cover_the_heavy(net: Network, fate: Fates) -> float:
    """Cover the free scenarios that no longer fit the budget. Returns the budget that is left."""
    room = net.budget
    for j in range(len(fate)):
        if fate[j] == GIVEN_UP:
            room -= net.weight[j]
    for j in range(len(fate)):
        if fate[j] == FREE and net.weight[j] > room:
            fate[j] = COVERED
    return room


@helper
def _raise_lows(net: Network, region: Region, room: float, floor: Floats) -> None:
    """A lot meets the covered scenarios and those the budget cannot pay for, and tops the lot before it."""
    floor[0] = 0.0
    for t in range(len(net.depth)):
        floor[t + 1] = net.level[t, _last_rank(net, region.fate, t, room)]
    for n in range(len(region.lots)):
        region.low[n] = max(region.low[n], floor[net.end[region.lots[n]] + 1])
    for t in range(len(net.depth)):
        floor[t + 1] = np.inf
    for n in range(len(region.lots)):
        lot = region.lots[n]
        region.low[n] = max(region.low[n], floor[net.start[lot]])
        if region.low[n] <= region.high[n]:
            floor[net.end[lot] + 1] = min(floor[net.end[lot] + 1], region.low[n])


@helper
def _last_rank(net: Network, fate: Fates, period: int, room: float) -> int:
    for rank in range(net.depth[period]):
        j = net.ranked[period, rank]
        if fate[j] == FREE:
            room -= net.weight[j]
        if fate[j] == COVERED or room < 0:
            return rank
    return net.depth[period]


@helper
def _lower_highs(net: Network, region: Region, ceiling: Floats) -> None:
    """A lot stays below the lot after it."""
    for t in range(len(net.depth)):
        ceiling[t] = -1.0
    ceiling[len(net.depth)] = np.inf
    for n in range(len(region.lots) - 1, -1, -1):
        lot = region.lots[n]
        region.high[n] = min(region.high[n], ceiling[net.end[lot] + 1])
        if region.low[n] <= region.high[n]:
            ceiling[net.start[lot]] = max(ceiling[net.start[lot]], region.high[n])


@helper
def _give_up_the_unmet(net: Network, region: Region, ceiling: Floats) -> int:
    """Returns how many scenarios no lot can meet any more, or -1 if one of them is covered."""
    for t in range(len(net.depth)):
        ceiling[t] = -1.0
    for n in range(len(region.lots)):
        if region.low[n] <= region.high[n]:
            for t in range(net.start[region.lots[n]], net.end[region.lots[n]] + 1):
                ceiling[t] = max(ceiling[t], region.high[n])
    changes = 0
    for t in range(len(net.depth)):
        for rank in range(net.depth[t]):
            j = net.ranked[t, rank]
            if net.level[t, rank] <= ceiling[t]:
                break
            if region.fate[j] == COVERED:
                return -1
            changes += region.fate[j] == FREE
            region.fate[j] = GIVEN_UP
    return changes


def hull(net: Network, regions: list[Region]) -> Region:
    """The smallest region that holds them all."""
    low, high = np.full(len(net.end), np.inf), np.full(len(net.end), -1.0)
    fate = regions[0].fate.copy()
    for region in regions:
        low[region.lots] = np.minimum(low[region.lots], region.low)
        high[region.lots] = np.maximum(high[region.lots], region.high)
        fate[region.fate != fate] = FREE
    return Region(np.arange(len(low)), low, high, fate).copy()
