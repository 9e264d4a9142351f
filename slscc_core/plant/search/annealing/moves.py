"""The moves of the annealing, compiled. A move makes a few neighbouring lots of one item anew.

A load pays its augmented Lagrangian: a price that rises smoothly with the load, from the period's multiplier.
"""

import math
from typing import NamedTuple

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.jit import Kernel, inlined

ANSWERS = 20  # moves of other items that may try to make room for one
SWITCH_EVERY = 5  # moves
NOISE = 1e-12  # relative to an item's whole production


class Problem(NamedTuple):
    """A plant, with some envelopes for each item."""

    first_envelope: Ints  # [item + 1], into the next three
    level: Floats  # [envelope, period + 1], after a leading zero
    rate: Floats  # [envelope, period]
    constant: Floats
    setup_cost: Floats  # [item, period]
    largest: Floats
    smallest: Floats  # [item]
    multiple: Floats  # 0 for none
    first_use: Ints  # [item + 1], into the next three
    resource: Ints
    unit_time: Floats
    setup_time: Floats
    capacity: Floats  # [resource, period]
    overtime: Floats
    overtime_cost: Floats


class Walk(NamedTuple):
    """Where the annealing stands, and room for a move."""

    envelope: Ints  # [item]
    lots: Floats  # [item, period]
    load: Floats  # [resource, period]
    multiplier: Floats
    stiffness: Floats  # [resource]: by how much the price rises with each unit of load
    trial: Floats  # [2, period]: the lots of a move, and of the move that answers it
    starts: Ints  # the set-ups of a move
    seed: Ints


@inlined
def _below(walk: Walk, count: int) -> int:
    walk.seed[0] = walk.seed[0] * 6364136223846793005 + 1442695040888963407
    return (((walk.seed[0] >> 33) & 0x7FFFFFFF) * count) >> 31


@inlined
def _price(problem: Problem, walk: Walk, r: int, t: int, load: float) -> float:
    pull = walk.multiplier[r, t] + walk.stiffness[r] * (load - problem.capacity[r, t])
    beyond = pull - walk.stiffness[r] * problem.overtime[r, t]
    return max(0.0, min(pull, problem.overtime_cost[r, t]), beyond)


@inlined
def _charge(problem: Problem, walk: Walk, r: int, t: int, load: float) -> float:
    """The integral of the price up to this load."""
    pull = walk.multiplier[r, t] + walk.stiffness[r] * (load - problem.capacity[r, t])
    extra = pull - problem.overtime_cost[r, t]
    beyond = extra - walk.stiffness[r] * problem.overtime[r, t]
    return (max(pull, 0.0) ** 2 - max(extra, 0.0) ** 2 + max(beyond, 0.0) ** 2) / (2 * walk.stiffness[r])


@inlined
def _added_time(problem: Problem, use: int, old: float, new: float) -> float:
    return problem.unit_time[use] * (new - old) + problem.setup_time[use] * (int(new > 0) - int(old > 0))


@inlined
def _propose(problem: Problem, walk: Walk, i: int, t: int, wanted: int, slot: int) -> tuple[int, int]:
    """Draw into `trial` a few lots in place of `wanted` around period t. Returns their span, or none."""
    lots, starts, periods = walk.lots, walk.starts, walk.lots.shape[1]
    first, back = t, _below(walk, 2)
    while first > 0 and (lots[i, first] == 0 or back):
        back -= lots[i, first] > 0
        first -= 1
    end, count = first + 1, 1
    starts[0] = first
    while end < periods and (lots[i, end] == 0 or count < wanted or end <= t):
        if lots[i, end] > 0:
            starts[count] = end
            count += 1
        end += 1
    for _ in range((_below(walk, 8) + 5) // 6):
        count = _mutate(walk, count, end)
    return (first, end) if _size_lots(problem, walk, i, count, end, slot) else (0, 0)


@inlined
def _mutate(walk: Walk, count: int, end: int) -> int:
    """Drop, add or move one set-up after the first. Returns how many there are then."""
    starts, kind = walk.starts, _below(walk, 4)
    if count > 1 and kind:
        n = 1 + _below(walk, count - 1)
        if kind == 1:
            for k in range(n, count - 1):
                starts[k] = starts[k + 1]
            return count - 1
        after = starts[n + 1] if n + 1 < count else end
        starts[n] = min(max(starts[n] + 2 * kind - 5, starts[n - 1] + 1), after - 1)
        return count
    new, n = starts[0] + _below(walk, end - starts[0]), count
    while starts[n - 1] > new:
        n -= 1
    if starts[n - 1] == new:
        return count
    for k in range(count, n, -1):
        starts[k] = starts[k - 1]
    starts[n] = new
    return count + 1


@inlined
def _size_lots(problem: Problem, walk: Walk, i: int, count: int, end: int, slot: int) -> bool:
    """Make as late as the rules allow, up to the same level as before. Then even out the prices."""
    lots, trial, starts, level = walk.lots, walk.trial, walk.starts, problem.level
    made, noise = 0.0, NOISE * level[walk.envelope[i], lots.shape[1]]
    for t in range(starts[0]):
        made += lots[i, t]
    top = made
    for t in range(starts[0], end):
        top += lots[i, t]
        trial[slot, t] = 0.0
    top = level[walk.envelope[i], end] if end == lots.shape[1] else top
    for n in range(count - 1, -1, -1):  # `trial` first holds the level that each lot must reach
        trial[slot, starts[n]] = top
        top = max(top - problem.largest[i, starts[n]], level[walk.envelope[i], starts[n]])
    if top > made + noise:
        return False
    before = made
    for n in range(count):
        lot = trial[slot, starts[n]] - made
        lot = max(lot, problem.smallest[i]) if lot > noise else 0.0
        trial[slot, starts[n]] = lot
        made += lot
    for n in range(count - 1):
        _even_out(problem, walk, i, starts[n], starts[n + 1], slot)
    for t in range(starts[0], end):
        before += lots[i, t]
    return end == lots.shape[1] or made <= before + noise


@inlined
def _even_out(problem: Problem, walk: Walk, i: int, a: int, b: int, slot: int) -> None:
    """Move part of the lot in b to the one in a, by a Newton step on what their time costs."""
    trial = walk.trial
    if trial[slot, a] == 0 or trial[slot, b] == 0:
        return
    gain, curvature = problem.rate[walk.envelope[i], b] - problem.rate[walk.envelope[i], a], 0.0
    for use in range(problem.first_use[i], problem.first_use[i + 1]):
        r, time = problem.resource[use], problem.unit_time[use]
        early = walk.load[r, a] + _added_time(problem, use, walk.lots[i, a], trial[slot, a])
        late = walk.load[r, b] + _added_time(problem, use, walk.lots[i, b], trial[slot, b])
        price = _price(problem, walk, r, a, early)
        gain += time * (_price(problem, walk, r, b, late) - price)
        curvature += walk.stiffness[r] * time * time * (2 if price > 0 else 1)
    if gain > 0 and curvature > 0:
        room = min(trial[slot, b] - problem.smallest[i], problem.largest[i, a] - trial[slot, a])
        part = max(0.0, min(gain / curvature, room))
        if problem.multiple[i]:
            part = problem.multiple[i] * math.floor(part / problem.multiple[i] + 0.5)
        trial[slot, a] += part
        trial[slot, b] -= part


@inlined
def _change(
    problem: Problem, walk: Walk, i: int, first: int, end: int, slot: int
) -> tuple[float, float, int]:
    """What a move adds to the energy, the same at fixed prices, and the period whose load grows most."""
    energy, linear, most, busiest = 0.0, 0.0, 0.0, -1
    for t in range(first, end):
        old, new = walk.lots[i, t], walk.trial[slot, t]
        if old == new:
            continue
        own = problem.rate[walk.envelope[i], t] * (new - old) + problem.setup_cost[i, t] * (
            int(new > 0) - int(old > 0)
        )
        energy, linear = energy + own, linear + own
        for use in range(problem.first_use[i], problem.first_use[i + 1]):
            r, added = problem.resource[use], _added_time(problem, use, old, new)
            load = walk.load[r, t]
            charge = _charge(problem, walk, r, t, load + added) - _charge(problem, walk, r, t, load)
            energy, linear = energy + charge, linear + walk.multiplier[r, t] * added
            if charge > most:
                most, busiest = charge, t
    return energy, linear, busiest


@inlined
def _swap(problem: Problem, walk: Walk, i: int, first: int, end: int, slot: int) -> None:
    """Make a move. A second call takes it back."""
    for t in range(first, end):
        old, new = walk.lots[i, t], walk.trial[slot, t]
        if old != new:
            for use in range(problem.first_use[i], problem.first_use[i + 1]):
                walk.load[problem.resource[use], t] += _added_time(problem, use, old, new)
            walk.lots[i, t], walk.trial[slot, t] = new, old


@inlined
def _step(problem: Problem, walk: Walk, temperature: float) -> None:
    """Try one move. Now and then it takes another envelope, and so makes all the item's lots anew."""
    items, periods = walk.lots.shape
    i, t, wanted, switch = _below(walk, items), _below(walk, periods), 1 + _below(walk, 3), 0.0
    old, choices = walk.envelope[i], problem.first_envelope[i + 1] - problem.first_envelope[i]
    if choices > 1 and _below(walk, SWITCH_EVERY) == 0:
        walk.envelope[i] = new = problem.first_envelope[i] + _below(walk, choices)
        t, wanted, switch = 0, periods, problem.constant[new] - problem.constant[old]
        for s in range(periods):
            switch += (problem.rate[new, s] - problem.rate[old, s]) * walk.lots[i, s]
    first, end = _propose(problem, walk, i, t, wanted, 0)
    if end == 0 or not _settle(problem, walk, i, first, end, switch, temperature):
        walk.envelope[i] = old


@inlined
def _settle(
    problem: Problem, walk: Walk, i: int, first: int, end: int, switch: float, temperature: float
) -> bool:
    """Make the move or not. If only the load speaks against it, other items may make room."""
    energy, linear, busiest = _change(problem, walk, i, first, end, 0)
    if energy + switch == 0:
        return False
    allowed = -temperature * math.log((1 + _below(walk, 1 << 30)) / (1 << 30)) - switch
    if energy > allowed and (busiest < 0 or linear > allowed):
        return False
    _swap(problem, walk, i, first, end, 0)
    if energy <= allowed:
        return True
    for _ in range(ANSWERS):
        j = _below(walk, len(walk.lots))
        if j != i and walk.lots[j, busiest] > 0:
            start, stop = _propose(problem, walk, j, busiest, 1 + _below(walk, 3), 1)
            if energy + _change(problem, walk, j, start, stop, 1)[0] <= allowed:
                _swap(problem, walk, j, start, stop, 1)
                return True
    _swap(problem, walk, i, first, end, 0)
    return False


@Kernel
def sweep(problem: Problem, walk: Walk, sweeps: int, temperature: float, drift: float) -> None:
    """Try a move for each item and period, so many times. The multipliers drift towards the prices."""
    for _ in range(sweeps):
        for _ in range(walk.lots.size):
            _step(problem, walk, temperature)
        for r in range(walk.load.shape[0]):
            for t in range(walk.load.shape[1]):
                walk.multiplier[r, t] += drift * (
                    _price(problem, walk, r, t, walk.load[r, t]) - walk.multiplier[r, t]
                )
