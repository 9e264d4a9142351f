"""A region laid out for pricing: only its free scenarios, its live rungs and the rows that link them.

A row says of one scenario and one period: if the lot that serves the period gives the scenario up, so does
the knapsack. Only periods in which a lot can end need rows. A scenario's rows lie next to each other.
"""

from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.jit import Kernel, helper
from slscc_core.methods.lot_path.narrowing import COVERED, FREE, GIVEN_UP, Region
from slscc_core.methods.lot_path.network import ROUNDING, Network


class Paths(NamedTuple):
    """The shortest-path half of a relaxation: a region's lots, and the cost of each on each rung.

    A period's steps are its ranks without those given up for good. Rung k gives up the first k steps.
    """

    start: Ints  # [lot]
    end: Ints  # [lot]
    span: Ints  # [lot]: how many rows of a scenario it takes part in
    first_rung: Ints  # [lot + 1]
    cost: Floats  # [rung]; infinite where it is ruled out
    level: Floats  # [period, step]
    item: Ints  # [period, step]: the knapsack item given up; -1 after the last that any lot gives up
    row_end: Ints  # [period, step]: one past the item's row for this period


class Knapsack(NamedTuple):
    """The knapsack half of a relaxation: the scenarios that may be given up, with their weights and costs."""

    scenario: Ints  # [item]
    weight: Floats  # [item]
    cost: Floats  # [item]: of giving it up
    first_row: Ints  # [item + 1]
    least: float
    most: float
    constant: float


class Relaxation(NamedTuple):
    """A region's Lagrangian relaxation: paths of lots, a knapsack of scenarios, and the rows between them."""

    paths: Paths
    knapsack: Knapsack
    row_keys: Ints  # scenario * periods + period, rising

    @property
    def size(self) -> int:
        """The work in one pass."""
        return len(self.paths.cost) + len(self.row_keys) + len(self.knapsack.weight)


class _Draft(NamedTuple):
    ends_before: Ints  # [period]: how many earlier periods can end a lot
    rank: Ints  # [period, step]
    steps: Ints  # [period]: how many there are
    steps_used: Ints  # [period]
    floor: Floats  # [period]: the lowest level of any lot that serves it
    first_end: Ints  # [scenario]: its rows are for these ends, counted as in `ends_before`
    last_end: Ints  # [scenario]: -1 without rows


def relax(net: Network, region: Region) -> Relaxation:
    """Lay a region out for pricing, with only its free scenarios, its live rungs and their linking rows."""
    periods, scenarios = len(net.depth), len(net.weight)
    start, end = net.start[region.lots], net.end[region.lots]
    ends = np.flatnonzero(np.bincount(end))
    before = ends.searchsorted(np.arange(periods))
    rank, item, row_end = np.empty((3, *net.level.shape), np.int64)
    first_rung, cost = np.zeros(len(end) + 1, np.int64), np.empty(len(end) * net.level.shape[1])
    span = before[end] - before[start] + 1
    paths = Paths(start, end, span, first_rung, cost, np.empty(net.level.shape), item, row_end)
    steps, steps_used = np.zeros((2, periods), np.int64)
    windows = np.full(scenarios, periods), np.full(scenarios, -1)
    draft = _Draft(before, rank, steps, steps_used, np.full(periods, np.inf), *windows)
    _lay_rungs(net, region, paths, draft)
    knapsack = _knapsack(net, region, draft)
    keys = np.empty(knapsack.first_row[-1], np.int64)
    _link(paths, knapsack, draft, ends, keys)
    return Relaxation(paths._replace(cost=cost[: first_rung[-1]]), knapsack, keys)


def _knapsack(net: Network, region: Region, draft: _Draft) -> Knapsack:
    kept = region.fate != GIVEN_UP
    most = net.budget - float(net.weight[~kept].sum())
    # Some optimum leaves no room for another scenario.
    no_room_for = net.weight[region.fate == COVERED].min(initial=net.weight.max())
    # Scenarios without rows keep their order of merit, so only the first few can be chosen.
    is_item = draft.last_end >= 0
    unlinked = net.by_saving[((region.fate == FREE) & ~is_item)[net.by_saving]]
    is_item[unlinked[: 1 + net.weight[unlinked].cumsum().searchsorted(most, "right")]] = True
    items = np.flatnonzero(is_item)
    first_row = np.zeros(len(items) + 1, np.int64)
    np.maximum(draft.last_end[items] - draft.first_end[items] + 1, 0).cumsum(out=first_row[1:])
    # Budget left unspent pays holding too, on at least this much stock.
    carried = float(net.holding @ np.maximum(draft.floor - net.level[:, -1], 0))
    held = (net.weight * net.saving)[kept]
    constant = net.constant + held.sum() + most * carried
    constant -= ROUNDING * (net.constant + np.abs(held).sum() + most * carried)
    weight = net.weight[items]
    cost = -weight * (net.saving[items] + carried)
    return Knapsack(
        items, weight, cost, first_row, float(most - no_room_for + net.grain), most, float(constant)
    )


@Kernel
def _lay_rungs(net: Network, region: Region, paths: Paths, draft: _Draft) -> None:
    _lay_steps(net, region, paths, draft)
    for n in range(len(region.lots)):
        start, end, last = paths.start[n], paths.end[n], _lay_lot(net, region, paths, draft, n)
        paths.first_rung[n + 1] = paths.first_rung[n] + last + 1
        for t in range(start, end + 1):
            draft.floor[t] = min(draft.floor[t], paths.level[end, last])
        # Lots come in order of their start, so a step that an earlier lot took has its rows already.
        for step in range(draft.steps_used[end], last):
            j = paths.item[end, step]
            draft.first_end[j] = min(draft.first_end[j], draft.ends_before[start])
            draft.last_end[j] = max(draft.last_end[j], draft.ends_before[end])
        draft.steps_used[end] = max(draft.steps_used[end], last)


@helper
def _lay_steps(net: Network, region: Region, paths: Paths, draft: _Draft) -> None:
    """List each period's steps. Until `_link`, `paths.item` holds scenarios."""
    for t in range(len(net.depth)):
        step = 0
        for rank in range(net.depth[t] + 1):
            j = net.ranked[t, rank]
            if rank == net.depth[t] or region.fate[j] != GIVEN_UP:
                draft.rank[t, step], paths.level[t, step], paths.item[t, step] = rank, net.level[t, rank], j
                step += 1
        draft.steps[t] = step


@helper
def _lay_lot(net: Network, region: Region, paths: Paths, draft: _Draft, n: int) -> int:
    """Cost a lot's live rungs and return the last. Among equal levels, only the first is live."""
    end, first, last = paths.end[n], paths.first_rung[n], 0
    for k in range(draft.steps[end]):
        level = paths.level[end, k]
        paths.cost[first + k] = np.inf
        if level < region.low[n]:
            break
        if level <= region.high[n] and (k == 0 or level < paths.level[end, k - 1]):
            paths.cost[first + k], last = net.cost[region.lots[n], draft.rank[end, k]], k
    return last


@Kernel
def _link(paths: Paths, knapsack: Knapsack, draft: _Draft, ends: Ints, keys: Ints) -> None:
    item_of = draft.last_end  # no longer needed for its own sake
    for i in range(len(knapsack.scenario)):
        j, first = knapsack.scenario[i], knapsack.first_row[i]
        item_of[j] = i
        for n in range(knapsack.first_row[i + 1] - first):
            keys[first + n] = j * len(draft.steps) + ends[draft.first_end[j] + n]
    for t in range(len(draft.steps)):
        for step in range(draft.steps_used[t]):
            j = paths.item[t, step]
            row = knapsack.first_row[item_of[j]] + draft.ends_before[t] - draft.first_end[j]
            paths.item[t, step], paths.row_end[t, step] = item_of[j], row + 1
        paths.item[t, draft.steps_used[t]] = -1
