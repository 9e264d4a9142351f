"""A region laid out for pricing: only its free scenarios, its live rungs and the rows that link them.

A row says of one scenario and one period: if the lot that serves the period gives the scenario up, so does
the knapsack. Only periods in which a lot can end need rows. A scenario's rows lie next to each other.
"""

from typing import NamedTuple

import numpy as np

from slscc_core.arrays import Floats, Ints
from slscc_core.methods.lot_path.compiling import Kernel
from slscc_core.methods.lot_path.narrowing import COVERED, FREE, GIVEN_UP, Region
from slscc_core.methods.lot_path.network import Network

ROUNDING = 2e-15  # of the terms in a bound, which is lowered by that much


class Paths(NamedTuple):
    """Rung k of a lot gives up the first k steps of its last period."""

    start: Ints  # [lot]
    end: Ints
    span: Ints  # [lot]: how many rows of a scenario it takes part in
    first_rung: Ints  # [lot + 1]
    cost: Floats  # [rung]; infinite where it is ruled out
    level: Floats  # [period, step]
    item: Ints  # [period, step]: the knapsack item given up
    row_end: Ints  # [period, step]: one past the item's row for this period


class Knapsack(NamedTuple):
    scenario: Ints  # [item]
    weight: Floats
    cost: Floats  # of giving it up
    first_row: Ints  # [item + 1]
    least: float
    most: float
    constant: float


class Relaxation(NamedTuple):
    paths: Paths
    knapsack: Knapsack
    row_keys: Ints  # scenario * periods + period, rising
    floor: Floats  # [period]: the lowest level of any lot that serves it


def relax(net: Network, region: Region) -> Relaxation:
    start, end = net.start[region.lots], net.end[region.lots]
    is_end = np.zeros(len(net.depth), np.int64)
    is_end[end] = 1
    ends_before = is_end.cumsum() - is_end
    steps = np.empty((3, *net.level.shape), np.int64)  # rank, item and row
    level, first_rung = np.empty(net.level.shape), np.zeros(len(end) + 1, np.int64)
    span = ends_before[end] - ends_before[start] + 1
    cost = np.empty(len(end) * level.shape[1])
    paths = Paths(start, end, span, first_rung, cost, level, steps[1], steps[2])
    floor, window = np.empty(len(is_end)), np.empty((2, len(net.weight)), np.int64)
    rows = _lay_rungs(
        net, region, paths, steps[0], ends_before, floor, window, np.empty((len(floor), 2), np.int64)
    )

    count = len(net.weight)
    items = Knapsack(
        np.empty(count, int), np.empty(count), np.empty(count), np.zeros(count + 1, int), 0.0, 0.0, 0.0
    )
    keys = np.empty(rows, np.int64)
    count, least, most, constant = _lay_items(net, region, items, floor, window, np.flatnonzero(is_end), keys)
    _link(paths, items, window, ends_before)
    knapsack = Knapsack(
        items.scenario[:count],
        items.weight[:count],
        items.cost[:count],
        items.first_row[: count + 1],
        least,
        most,
        constant,
    )
    return Relaxation(paths._replace(cost=cost[: first_rung[-1]]), knapsack, keys, floor)


@Kernel
def _lay_rungs(
    net: Network,
    region: Region,
    paths: Paths,
    rank: Ints,
    ends_before: Ints,
    floor: Floats,
    window: Ints,
    use: Ints,
) -> int:
    """Fills the rungs, and each scenario's window of rows. Returns the number of rows."""
    for t in range(len(net.depth)):
        floor[t] = np.inf
        step = 0
        for r in range(net.depth[t] + 1):
            if r == net.depth[t] or region.fate[net.ranked[t, r]] != GIVEN_UP:
                rank[t, step], paths.level[t, step], paths.item[t, step] = (
                    r,
                    net.level[t, r],
                    net.ranked[t, r],
                )
                step += 1
        use[t, 0], use[t, 1] = step, 0
    for j in range(len(net.weight)):
        window[0, j], window[1, j] = len(net.depth), 0
    for n in range(len(region.lots)):
        e, first, last = paths.end[n], paths.first_rung[n], 0
        for k in range(use[e, 0]):
            level = paths.level[e, k]
            if level < region.low[n]:
                break
            paths.cost[first + k] = np.inf
            if level <= region.high[n] and (k == 0 or level < paths.level[e, k - 1]):
                paths.cost[first + k], last = net.cost[region.lots[n], rank[e, k]], k
        if paths.level[e, 0] < region.low[n]:
            paths.cost[first] = np.inf
        paths.first_rung[n + 1] = first + last + 1
        for t in range(paths.start[n], e + 1):
            floor[t] = min(floor[t], paths.level[e, last])
        # Lots come in order of their start, so only steps that no earlier lot took can widen a window.
        for k in range(use[e, 1], last):
            j = paths.item[e, k]
            window[0, j] = min(window[0, j], ends_before[paths.start[n]])
            window[1, j] = max(window[1, j], ends_before[e] + 1)
        use[e, 1] = max(use[e, 1], last)
    for t in range(len(net.depth)):
        paths.item[t, use[t, 1]] = -1
    rows = 0
    for j in range(len(net.weight)):
        rows += max(0, window[1, j] - window[0, j])
    return rows


@Kernel
def _lay_items(
    net: Network, region: Region, items: Knapsack, floor: Floats, window: Ints, ends: Ints, keys: Ints
) -> tuple[int, float, float, float]:
    carried = 0.0
    for t in range(len(floor)):
        carried += net.holding[t] * max(0.0, floor[t] - net.level[t, net.depth[t]])
    most, free, lightest, heaviest, constant, size = (
        net.budget,
        0.0,
        np.inf,
        0.0,
        net.constant,
        abs(net.constant),
    )
    for j in range(len(net.weight)):
        if region.fate[j] == GIVEN_UP:
            most -= net.weight[j]
            continue
        constant += net.weight[j] * net.saving[j]
        size += net.weight[j] * abs(net.saving[j])
        heaviest = max(heaviest, net.weight[j])
        if region.fate[j] == COVERED:
            lightest = min(lightest, net.weight[j])
    for j in net.by_saving:
        if region.fate[j] == FREE and window[1, j] == 0 and free <= most:
            free += net.weight[j]
            window[0, j] = 0
    count = 0
    for j in range(len(net.weight)):
        if window[0, j] <= window[1, j]:
            items.scenario[count], items.weight[count] = j, net.weight[j]
            items.cost[count] = -net.weight[j] * (net.saving[j] + carried)
            row = items.first_row[count]
            for n in range(window[0, j], window[1, j]):
                keys[row] = j * len(floor) + ends[n]
                row += 1
            window[1, j] = count
            count += 1
            items.first_row[count] = row
    least = most - min(lightest, heaviest) + net.grain
    return count, least, most, constant + most * carried - ROUNDING * size


@Kernel
def _link(paths: Paths, items: Knapsack, window: Ints, ends_before: Ints) -> None:
    for t in range(len(ends_before)):
        k = 0
        while paths.item[t, k] >= 0:
            j = paths.item[t, k]
            paths.item[t, k] = window[1, j]
            paths.row_end[t, k] = items.first_row[window[1, j]] + ends_before[t] - window[0, j] + 1
            k += 1
