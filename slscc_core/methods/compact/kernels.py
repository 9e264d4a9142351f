"""Shortest paths over (lot, level), compiled.

Levels are whole numbers. Period t's run from low[t] to high[t], both never falling with t, and a table's
column k in row t stands for level low[t] + k.
"""

from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.methods.jit import Kernel, helper


class LevelGraph(NamedTuple):
    """A grid as the kernels read it: the levels and lots allowed, their costs, and the scenarios' rungs."""

    low: Ints
    high: Ints
    lots: Mask
    smallest: int
    largest: Ints
    setup: Floats
    cost: Floats  # of ending a period at a level
    rung_level: Ints  # [period, rank]: the levels that undecided scenarios need, highest first
    rung_scenario: Ints


class Tables(NamedTuple):
    """What the kernels fill in, and their room to work in."""

    entry: Floats  # [period, level]: the least cost of starting a lot there
    reach: Floats  # of ending one there
    origin: Ints  # and where that one started
    rest: Floats  # the least cost from there on
    running: Floats  # [level]
    penalty: Floats
    onward: Floats
    queue: Ints

    @staticmethod
    def of(net: LevelGraph) -> "Tables":
        """Empty tables of the graph's size."""
        entry, reach, rest = np.empty((3, *net.cost.shape))
        running, penalty, onward = np.empty((3, net.cost.shape[1]))
        origin, queue = np.empty(entry.shape, np.int64), np.empty(len(running), np.int64)
        return Tables(entry, reach, origin, rest, running, penalty, onward, queue)


@helper
def _fill(out: Floats, value: float) -> None:
    for k in range(len(out)):
        out[k] = value


@helper
def _window_min(source: Floats, first: int, last: int, out: Floats, queue: Ints) -> None:
    """out[k] = min(source[k + first .. k + last]), by a queue of rising values."""
    head, tail, fed = 0, 0, max(first, 0)
    for k in range(len(out)):
        while fed <= min(k + last, len(source) - 1):
            while tail > head and source[queue[tail - 1]] >= source[fed]:
                tail -= 1
            queue[tail] = fed
            tail += 1
            fed += 1
        while tail > head and queue[head] < k + first:
            head += 1
        out[k] = source[queue[head]] if tail > head else np.inf


@helper
def _penalty(net: LevelGraph, paid: Floats, start: int, end: int, out: Floats) -> None:
    """What the lot pays at each level for the scenarios it leaves short. `paid` sums prices over time."""
    total, k = 0.0, len(out) - 1
    for rank in range(net.rung_level.shape[1]):
        rung = net.rung_level[end, rank] - net.low[end]
        if rung <= 0:
            break
        while k >= rung:
            out[k] = total
            k -= 1
        scenario = net.rung_scenario[end, rank]
        total += paid[end + 1, scenario] - paid[start, scenario]
    while k >= 0:
        out[k] = total
        k -= 1


@helper
def _last_end(net: LevelGraph, start: int) -> int:
    end = len(net.low) - 1
    while end >= start and not (net.lots[start, end] and net.low[end] <= net.high[start]):
        end -= 1
    return end


@Kernel
def forward(net: LevelGraph, paid: Floats, tables: Tables) -> None:
    """Fill in `entry`, `reach` and `origin`."""
    entry, reach, origin = tables.entry, tables.reach, tables.origin
    running, penalty = tables.running, tables.penalty
    for t in range(len(net.low)):
        _fill(reach[t, : net.high[t] - net.low[t] + 1], np.inf)
    penalty[0] = 0.0  # stands for the one level before the first period
    for start in range(len(net.low)):
        last_end = _last_end(net, start)
        if last_end < start:
            continue
        width = net.high[start] - net.low[start] + 1
        before = reach[start - 1, : net.high[start - 1] - net.low[start - 1] + 1] if start else penalty[:1]
        shift = net.low[start] - (net.low[start - 1] if start else 0)
        _window_min(before, shift - net.largest[start], shift - net.smallest, running[:width], tables.queue)
        for k in range(width):
            running[k] += net.setup[start]
            entry[start, k] = running[k]
        if start == 0 and shift == 0:
            running[0] = entry[0, 0] = 0.0
        for end in range(start, last_end + 1):
            lot, cost = running[net.low[end] - net.low[start] : width], net.cost[end]
            for k in range(len(lot)):
                lot[k] += cost[k]
            if net.lots[start, end]:
                _penalty(net, paid, start, end, penalty[: len(lot)])
                best, came = reach[end], origin[end]
                for k in range(len(lot)):
                    better = lot[k] + penalty[k] < best[k]
                    best[k] = lot[k] + penalty[k] if better else best[k]
                    came[k] = start if better else came[k]


@Kernel
def walk_back(net: LevelGraph, reach: Floats, origin: Ints, levels: Ints, setups: Mask) -> float:
    """The cost of the cheapest path, and its levels and set-ups."""
    end = len(net.low) - 1
    first, last, total = net.low[end], net.high[end], np.inf
    while end >= 0:
        level, cost = first, np.inf
        for n in range(max(first, net.low[end]), min(last, net.high[end]) + 1):
            if reach[end, n - net.low[end]] < cost:
                level, cost = n, reach[end, n - net.low[end]]
        if cost == np.inf:
            break
        if total == np.inf:
            total = cost
        start = origin[end, level - net.low[end]]
        levels[start : end + 1] = level
        setups[start] = start > 0 or level > 0
        first, last, end = level - net.largest[start], level - net.smallest, start - 1
    return total


@Kernel
def survivors(net: LevelGraph, paid: Floats, tables: Tables, limit: float, lots: Mask, span: Ints) -> None:
    """Mark the lots on some path that costs at most `limit`, and each period's lowest and highest level."""
    entry, rest = tables.entry, tables.rest
    running, penalty, onward = tables.running, tables.penalty, tables.onward
    horizon, columns = entry.shape
    _fill(rest[horizon - 1], 0.0)
    for start in range(horizon - 1, -1, -1):
        width = net.high[start] - net.low[start] + 1
        _fill(running, 0.0)
        _fill(onward, np.inf)
        for end in range(start, _last_end(net, start) + 1):
            shift = net.low[end] - net.low[start]
            _penalty(net, paid, start, end, penalty[: width - shift])
            lowest, highest = columns, -1
            for k in range(shift, width):
                running[k] += net.cost[end, k - shift]
                if net.lots[start, end]:
                    cost = running[k] + penalty[k - shift] + rest[end, k - shift]
                    onward[k] = min(onward[k], cost + net.setup[start])
                    if entry[start, k] + cost <= limit:
                        lowest, highest = min(lowest, k), k
            if highest >= 0:
                lots[start, end] = True
                for t in range(start, end + 1):
                    span[0, t] = min(span[0, t], net.low[start] + lowest)
                    span[1, t] = max(span[1, t], net.low[start] + highest)
        if start:
            shift = net.low[start - 1] - net.low[start]
            before = rest[start - 1, : net.high[start - 1] - net.low[start - 1] + 1]
            _window_min(
                onward[:width], shift + net.smallest, shift + net.largest[start], before, tables.queue
            )
