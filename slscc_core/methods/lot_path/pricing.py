"""The bound: with a price on each row, what is left is a shortest path and a knapsack."""

from typing import NamedTuple

import numpy as np

from slscc_core.arrays import Floats, Ints
from slscc_core.methods.lot_path.compiling import Kernel, helper
from slscc_core.methods.lot_path.narrowing import COVERED, GIVEN_UP, Region
from slscc_core.methods.lot_path.relaxation import Knapsack, Paths, Relaxation

BOUND, STEP, MEMORY, SEEN, NORM = range(5)


class Ascent(NamedTuple):
    """The state of the volume algorithm, and room for one pass."""

    prices: Floats  # [row]: the best so far
    direction: Floats  # [row]: by how much the average solution breaks it
    given_up: Floats  # [item]: in the average solution
    flow: Floats  # [rung]: in the average solution, up to a common factor
    figures: Floats
    trial: Floats  # [row]
    total: Floats  # [row + 1]: running sum of the trial prices
    ratio: Floats  # [item]: priced cost for each unit of weight
    taken: Floats  # [item]
    order: Ints  # [item]
    distance: Floats  # [period + 1]
    back: Floats  # [period + 1]
    via: Ints  # [period + 1, (lot, step)]
    lot_cost: Floats  # [lot]


def start_ascent(relaxation: Relaxation, prices: Floats, step: float) -> Ascent:
    paths, rows, items = relaxation.paths, len(prices), len(relaxation.knapsack.weight)
    nodes = len(paths.level) + 1
    return Ascent(
        prices,
        np.zeros(rows),
        np.zeros(items),
        np.zeros(len(paths.cost)),
        np.array([-np.inf, step, 0, 0, 0]),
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


@Kernel
def inherit(old_keys: Ints, old_prices: Floats, keys: Ints, prices: Floats, periods: int) -> None:
    """Each price moves to its scenario's next row that still exists."""
    row = 0
    for n in range(len(old_keys)):
        while row < len(keys) and keys[row] < old_keys[n]:
            row += 1
        if row < len(keys) and keys[row] // periods == old_keys[n] // periods:
            prices[row] += old_prices[n]


@Kernel
def ascend(
    paths: Paths, knapsack: Knapsack, state: Ascent, passes: int, target: float, cutoff: float, tune: Floats
) -> float:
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
        figures[SEEN] += 1
        share = max(tune[0], 1 / figures[SEEN])
        _average(paths, knapsack, state, share)
        figures[STEP] = min(2.0, figures[STEP] * tune[1]) if better else max(1e-6, figures[STEP] * tune[2])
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
    return (knapsack.constant + packed + length) - 2e-15 * running, threshold


@helper
def _shortest_path(paths: Paths, state: Ascent) -> float:
    distance, total, cost = state.distance, state.total, paths.cost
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
                best, rung = paid + cost[first + k], k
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
    figures[MEMORY] = figures[MEMORY] / (1 - share) if share < 1 else 1.0
    if figures[MEMORY] > 1e100:
        for rung in range(len(state.flow)):
            state.flow[rung] /= figures[MEMORY]
        figures[MEMORY] = 1.0
    t = len(state.distance) - 1
    while t > 0:
        n, rung = state.via[t, 0], state.via[t, 1]
        state.flow[paths.first_rung[n] + rung] += share * figures[MEMORY]
        for k in range(rung):
            for row in range(paths.row_end[t - 1, k] - paths.span[n], paths.row_end[t - 1, k]):
                direction[row] += share
        t = paths.start[n]
    norm = 0.0
    for row in range(len(direction)):
        norm += direction[row] ** 2 if (direction[row] > 0) | (prices[row] > 0) else 0.0
    figures[NORM] = norm


@Kernel
def eliminate(paths: Paths, knapsack: Knapsack, state: Ascent, region: Region, cutoff: float) -> int:
    """Rule out each rung and each fate that would lift the bound to the cutoff. Returns the rungs left."""
    bound, threshold = _price(paths, knapsack, state, state.prices)
    slack, back, total = cutoff - bound, state.back, state.total
    for i in range(len(knapsack.weight)):
        regret = (state.ratio[i] - threshold) * knapsack.weight[i]
        state.taken[i] = max(0.0, regret)
        if abs(regret) >= slack:
            region.fate[knapsack.scenario[i]] = COVERED if regret > 0 else GIVEN_UP
    for t in range(len(back)):
        back[t] = np.inf
    back[len(back) - 1] = 0.0
    left = 0
    for n in range(len(paths.end) - 1, -1, -1):
        a, e, first = paths.start[n], paths.end[n], paths.first_rung[n]
        back[a] = min(back[a], state.lot_cost[n] + back[e + 1])
        paid = state.distance[a] + back[e + 1] - state.distance[len(back) - 1]
        low, high, last = np.inf, -1.0, -1
        for k in range(paths.first_rung[n + 1] - first):
            if k > 0:
                row = paths.row_end[e, k - 1]
                paid += total[row] - total[row - paths.span[n]] + state.taken[paths.item[e, k - 1]]
            if paid + paths.cost[first + k] < slack:
                low, high, last = paths.level[e, k], max(high, paths.level[e, k]), k
        region.low[n], region.high[n] = low, high
        left += last + 1
    return left
