"""The bound: with a price on each row, what is left is a shortest path and a knapsack."""

from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.jit import Kernel, helper
from slscc_core.methods.lot_path.narrowing import COVERED, GIVEN_UP, Region
from slscc_core.methods.lot_path.network import ROUNDING
from slscc_core.methods.lot_path.relaxation import Knapsack, Paths, Relaxation

FIRST_STEP, LONGER, SHORTER = 0.1, 1.1, 0.93  # the step grows after a better bound, else it shrinks
NEWEST_SHARE = 0.04  # of the latest solution in the average
BOUND, STEP, FLOW_SCALE, PASSES, NORM = range(5)  # the places in `Ascent.figures`


class Prices(NamedTuple):
    """The positive prices, by `Relaxation.row_keys`."""

    keys: Ints
    values: Floats


NO_PRICES = Prices(np.zeros(0, np.int64), np.zeros(0))


class Ascent(NamedTuple):
    """The state of the volume algorithm, and room for one pass."""

    prices: Floats  # [row]: the best so far
    direction: Floats  # [row]: by how much the average solution breaks it
    given_up: Floats  # [item]: in the average solution
    flow: Floats  # [rung]: in the average solution, up to a common factor
    figures: Floats
    trial: Floats  # [row]: the prices of this pass
    total: Floats  # [row + 1]: running sum of the trial prices
    ratio: Floats  # [item]: priced cost for each unit of weight
    taken: Floats  # [item]: the share in the knapsack
    order: Ints  # [item]: roughly by ratio, kept from pass to pass
    distance: Floats  # [period + 1]: from the start
    back: Floats  # [period + 1]: to the end
    via: Ints  # [period + 1, (lot, rung)]
    lot_cost: Floats  # [lot]: on its cheapest rung


def start_ascent(relaxation: Relaxation, inherited: Prices) -> Ascent:
    """A fresh ascent from the inherited prices. That of a row now gone moves to its scenario's next row."""
    paths, rows, items = relaxation.paths, len(relaxation.row_keys), len(relaxation.knapsack.weight)
    prices, nodes = np.zeros(rows), len(paths.level) + 1
    # Each price moves to its scenario's next row that still exists.
    row = relaxation.row_keys.searchsorted(inherited.keys)
    scenario = np.append(relaxation.row_keys, -1)[row] // len(paths.level)
    kept = scenario == inherited.keys // len(paths.level)
    np.add.at(prices, row[kept], inherited.values[kept])
    return Ascent(
        prices,
        np.zeros(rows),
        np.zeros(items),
        np.zeros(len(paths.cost)),
        np.array([-np.inf, FIRST_STEP, 0, 0, 0]),
        np.empty(rows),
        np.zeros(rows + 1),
        np.empty(items),
        np.empty(items),
        np.arange(items),
        np.empty(nodes),
        np.empty(nodes),
        np.empty((nodes, 2), np.int64),
        np.empty(len(paths.end)),
    )


def kept_prices(relaxation: Relaxation, state: Ascent) -> Prices:
    """The ascent's positive prices, keyed so that a smaller region can inherit them."""
    rows = np.flatnonzero(state.prices)
    return Prices(relaxation.row_keys[rows], state.prices[rows])


def given_up_by_paths(relaxation: Relaxation, state: Ascent) -> Floats:
    """For each item, the largest share of the average path that gives it up in one period."""
    first_row, share = relaxation.knapsack.first_row, state.given_up.copy()
    linked = np.flatnonzero(first_row[1:] > first_row[:-1])
    share[linked] += np.maximum.reduceat(state.direction, first_row[linked])
    return share


@Kernel
def ascend(
    paths: Paths, knapsack: Knapsack, state: Ascent, passes: int, target: float, cutoff: float
) -> float:
    """The volume algorithm: step from the best prices along the average violation. Returns the best bound."""
    figures, prices, direction, trial = state.figures, state.prices, state.direction, state.trial
    for _ in range(passes):
        length = figures[STEP] * (target - figures[BOUND]) / figures[NORM] if figures[NORM] > 1e-12 else 0.0
        for row in range(len(prices)):
            trial[row] = max(0.0, prices[row] + length * direction[row])
        value = _price(paths, knapsack, state, trial)[0]
        better = value > figures[BOUND]
        if better:
            figures[BOUND] = value
            for row in range(len(prices)):
                prices[row] = trial[row]
        if value == np.inf:
            break
        figures[PASSES] += 1
        share = max(NEWEST_SHARE, 1 / figures[PASSES])
        _average(paths, knapsack, state, share)
        figures[STEP] = min(2.0, figures[STEP] * LONGER) if better else max(1e-6, figures[STEP] * SHORTER)
        if figures[BOUND] >= cutoff or figures[NORM] <= 1e-12:
            break
    return figures[BOUND]


@helper
def _price(paths: Paths, knapsack: Knapsack, state: Ascent, prices: Floats) -> tuple[float, float]:
    """The bound for these prices, and the knapsack's own price for a unit of weight."""
    total, running = state.total, 0.0
    for row in range(len(prices)):
        running += prices[row]
        total[row + 1] = running
    for i in range(len(knapsack.weight)):
        earned = total[knapsack.first_row[i + 1]] - total[knapsack.first_row[i]]
        state.ratio[i] = (knapsack.cost[i] - earned) / knapsack.weight[i]
    packed, threshold = _pack(knapsack, state)
    length = _shortest_path(paths, state)
    return (knapsack.constant + packed + length) - ROUNDING * running, threshold


@helper
def _shortest_path(paths: Paths, state: Ascent) -> float:
    distance, total, cost = state.distance, state.total, paths.cost
    # Unsigned indices spare the inner loop numba's check for negative ones.
    for t in range(len(distance)):
        distance[t] = np.inf
    distance[0] = 0.0
    for n in range(len(paths.end)):
        e, span, first = paths.end[n], np.uint64(paths.span[n]), np.uint64(paths.first_rung[n])
        row_end = paths.row_end[e]
        best, rung, paid = cost[first], np.uint64(0), 0.0
        for k in range(np.uint64(1), np.uint64(paths.first_rung[n + 1]) - first):
            row = np.uint64(row_end[k - np.uint64(1)])
            paid += total[row] - total[row - span]
            if paid + cost[first + k] < best:
                best, rung = paid + cost[first + k], np.uint64(k)
        state.lot_cost[n] = best
        if distance[paths.start[n]] + best < distance[e + 1]:
            distance[e + 1] = distance[paths.start[n]] + best
            state.via[e + 1, 0], state.via[e + 1, 1] = n, rung
    return distance[len(distance) - 1]


@helper
def _pack(knapsack: Knapsack, state: Ascent) -> tuple[float, float]:
    """The fractional knapsack, by selection. Returns its cost and the ratio of the last item in."""
    ratio, weight, order, taken = state.ratio, knapsack.weight, state.order, state.taken
    gainful = 0.0
    for i in range(len(ratio)):
        taken[i] = 0.0
        gainful += weight[i] if ratio[i] < 0 else 0.0
    room = min(max(gainful, knapsack.least), knapsack.most)
    threshold = 0.0
    if room != gainful:
        threshold = _select(ratio, weight, order, room)
    if threshold == np.inf:
        return np.inf, 0.0
    value = threshold * room
    for i in range(len(ratio)):
        if ratio[i] < threshold:
            taken[i] = 1.0
            room -= weight[i]
            value += (ratio[i] - threshold) * weight[i]
    for i in range(len(ratio)):
        if ratio[i] == threshold and room > 0:
            taken[i] = min(1.0, room / weight[i])
            room -= weight[i]
    return value, threshold


@helper
def _select(ratio: Floats, weight: Floats, order: Ints, room: float) -> float:
    """The least ratio up to which the items weigh at least `room`; infinite if there is none."""
    low, high, found = 0, len(order), np.inf
    while low < high:
        pivot = ratio[order[(low + high) // 2]]
        below, above, n, lighter, equal = low, high, low, 0.0, 0.0
        while n < above:
            i = order[n]
            if ratio[i] < pivot:
                lighter += weight[i]
                order[n], order[below] = order[below], i
                below += 1
                n += 1
            elif ratio[i] > pivot:
                above -= 1
                order[n], order[above] = order[above], i
            else:
                equal += weight[i]
                n += 1
        if lighter + equal >= room - 1e-13:
            found, high = pivot, below
            if lighter < room - 1e-13:
                break
        else:
            room, low = room - lighter - equal, above
    return found


@helper
def _average(paths: Paths, knapsack: Knapsack, state: Ascent, share: float) -> None:
    """Blend the last pass's solution into the average."""
    direction, prices, figures = state.direction, state.prices, state.figures
    for row in range(len(direction)):
        direction[row] *= 1 - share
    for i in range(len(knapsack.weight)):
        state.given_up[i] += share * (state.taken[i] - state.given_up[i])
        if state.taken[i] > 0:
            for row in range(knapsack.first_row[i], knapsack.first_row[i + 1]):
                direction[row] -= share * state.taken[i]
    _average_path(paths, state, share)
    norm = 0.0
    for row in range(len(direction)):
        norm += direction[row] ** 2 if (direction[row] > 0) | (prices[row] > 0) else 0.0
    figures[NORM] = norm


@helper
def _average_path(paths: Paths, state: Ascent, share: float) -> None:
    direction, figures = state.direction, state.figures
    # New flow counts for more and more, which saves shrinking all the old.
    figures[FLOW_SCALE] = figures[FLOW_SCALE] / (1 - share) if share < 1 else 1.0
    if figures[FLOW_SCALE] > 1e100:
        for rung in range(len(state.flow)):
            state.flow[rung] /= figures[FLOW_SCALE]
        figures[FLOW_SCALE] = 1.0
    t = len(state.distance) - 1
    while t > 0:
        n, rung = state.via[t, 0], state.via[t, 1]
        state.flow[paths.first_rung[n] + rung] += share * figures[FLOW_SCALE]
        for k in range(rung):
            for row in range(paths.row_end[t - 1, k] - paths.span[n], paths.row_end[t - 1, k]):
                direction[row] += share
        t = paths.start[n]


@Kernel
def eliminate(paths: Paths, knapsack: Knapsack, state: Ascent, region: Region, cutoff: float) -> int:
    """Rule out each rung and each fate that would lift the bound to the cutoff. Returns the rungs left."""
    bound, threshold = _price(paths, knapsack, state, state.prices)
    slack, regrets = cutoff - bound, state.taken
    for i in range(len(knapsack.weight)):
        regret = (state.ratio[i] - threshold) * knapsack.weight[i]
        regrets[i] = max(0.0, regret)
        if abs(regret) >= slack:
            region.fate[knapsack.scenario[i]] = COVERED if regret > 0 else GIVEN_UP
    return _eliminate_rungs(paths, state, region, regrets, slack)


@helper
def _eliminate_rungs(paths: Paths, state: Ascent, region: Region, regrets: Floats, slack: float) -> int:
    """A rung costs the detour through it, and the knapsack's regret for the scenarios it gives up."""
    back, total, left = state.back, state.total, 0
    for t in range(len(back)):
        back[t] = np.inf
    back[len(back) - 1] = 0.0
    for n in range(len(paths.end) - 1, -1, -1):
        start, end, first = paths.start[n], paths.end[n], paths.first_rung[n]
        back[start] = min(back[start], state.lot_cost[n] + back[end + 1])
        paid = state.distance[start] + back[end + 1] - state.distance[len(back) - 1]
        low, high, last = np.inf, -1.0, -1
        for k in range(paths.first_rung[n + 1] - first):
            if k > 0:
                row = paths.row_end[end, k - 1]
                paid += total[row] - total[row - paths.span[n]] + regrets[paths.item[end, k - 1]]
            if paid + paths.cost[first + k] < slack:
                low, high, last = paths.level[end, k], max(high, paths.level[end, k]), k
        region.low[n], region.high[n] = low, high
        left += last + 1
    return left
