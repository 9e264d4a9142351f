"""The relaxation on evenly spaced levels, and its dynamic program.

Shift a plan's levels by a random fraction of the spacing and round them down. The mean of any function that
is linear between lattice points stays the same, no set-up is added, and each lot moves to a neighbouring
multiple of the spacing. So with the limits on lots rounded outwards, and tables whose interpolation lies
below the true functions, the cheapest path on the lattice bounds every plan.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.methods.backlog.levels import LevelProblem


@dataclass(frozen=True, eq=False)
class LevelRegion:
    """The plans of a node: each period's lowest and highest level, in spacings, and the set-ups decided."""

    units: int  # in one spacing
    low: Ints
    high: Ints
    forced: Mask
    barred: Mask

    @property
    def width(self) -> int:
        """The most levels that a period has."""
        return int((self.high - self.low).max()) + 1


class LevelPath(NamedTuple):
    """A level for each period, in spacings, with the set-ups paid and what the tables charge."""

    levels: Ints
    setups: Mask
    cost: float
    excess: float  # late units beyond the budget


class Lattice:
    """The tables of a region, by period and by level from the period's lowest."""

    def __init__(self, problem: LevelProblem, region: LevelRegion) -> None:
        case = problem.case
        self.problem, self.region = problem, region
        self.spacing = problem.unit * region.units
        self.whole = bool(case.lot_multiple) and region.units == 1  # no plan lies between the points
        levels = (region.low[:, None] + np.arange(region.width)) * self.spacing
        backlog, error = self._backlog(problem.needed)
        if region.units > 1:
            backlog -= error
        slope = case.unit_cost - np.append(case.unit_cost[1:], 0)
        rate = case.holding_cost + (0 if case.shortage_cost is None else case.shortage_cost)
        stock = levels - (case.weights @ problem.needed)[:, None]
        self.cost = slope[:, None] * levels + case.holding_cost[:, None] * stock + rate[:, None] * backlog
        self.late = np.zeros_like(backlog)
        if problem.counted.any():
            # What was already owed when the period began is concave with this sign: its chords lie below.
            self.late = (backlog - self._backlog(problem.needed - case.demand)[0]) * problem.counted[:, None]
        self.least = int(problem.smallest / self.spacing + 1e-9)
        most = np.ceil(np.minimum(problem.largest, 2 * problem.top) / self.spacing - 1e-9)
        self.most: list[int] = most.astype(np.int64).tolist()
        self.low: list[int] = region.low.tolist()
        self.sizes: list[int] = (region.high - region.low + 1).tolist()

    def _backlog(self, needed: Floats) -> tuple[Floats, Floats]:
        """The expected excess of `needed` over each level, and how far the nearest chords overstate it."""
        periods, width = needed.shape[1], self.region.width
        weights = self.problem.case.weights[:, None]
        place = np.maximum(needed / self.spacing - self.region.low, 0)
        cell = np.minimum(place, width - 1).astype(np.int64)
        part, index = place - cell, (cell + width * np.arange(periods)).ravel()

        def by_cell(values: Floats) -> Floats:
            return np.asarray(np.bincount(index, values.ravel(), periods * width), float).reshape(
                periods, width
            )

        fall = by_cell(weights * part)
        fall[:, :-1] += by_cell(np.broadcast_to(weights, part.shape))[:, :0:-1].cumsum(axis=1)[:, ::-1]
        error = by_cell(weights * part * (1 - part))
        error[np.arange(width) >= (self.region.high - self.region.low)[:, None]] = 0
        error[:, 1:] = np.maximum(error[:, 1:], error[:, :-1])
        return self.spacing * fall[:, ::-1].cumsum(axis=1)[:, ::-1], self.spacing * error

    def cheapest(self, price: float) -> LevelPath | None:
        """The path with the least cost plus `price` for each late unit; None if the region is empty."""
        values, setup_cost = self._forward(self.cost + price * self.late), self.problem.case.setup_cost
        if np.isinf(values[-1].min()):
            return None
        periods = len(self.low)
        levels, setups = np.zeros(periods, dtype=np.int64), np.zeros(periods, dtype=bool)
        level = self.low[-1] + int(values[-1].argmin())
        for t in reversed(range(periods)):
            levels[t], before, low = level, values[t], self.low[t - 1] if t else 0
            here = level - low
            stay = before[here] if 0 <= here < len(before) and not self.region.forced[t] else np.inf
            first = max(here - self.most[t], 0)
            sources = before[first : max(here - self.least + 1, 0)]
            if len(sources) and not self.region.barred[t]:
                source = int(sources.argmin())
                if sources[source] + setup_cost[t] < stay:
                    level, setups[t] = low + first + source, True
        cells = (np.arange(periods), levels - self.region.low)
        cost = float(self.cost[cells].sum() + setup_cost[setups].sum())
        return LevelPath(levels, setups, cost, float(self.late[cells].sum()) - self.problem.budget)

    def promising(self, price: float, cutoff: float) -> tuple[Ints, Ints]:
        """Each period's lowest and highest level that a plan cheaper than `cutoff` can have."""
        table = self.cost + price * self.late
        values, ahead = self._forward(table), np.zeros(self.sizes[-1])
        low, high, margin = self.region.low.copy(), self.region.high.copy(), int(not self.whole)
        for t in reversed(range(len(low))):
            through = values[t + 1] + ahead
            alive = np.flatnonzero(through <= max(cutoff + price * self.problem.budget, through.min()))
            low[t], high[t] = self.low[t] + alive[0] - margin, self.low[t] + alive[-1] + margin
            if t:
                ahead = self._step(t, ahead + table[t, : len(ahead)], backwards=True)
        return np.maximum(low, self.region.low), np.minimum(high, self.region.high)

    def _forward(self, table: Floats) -> list[Floats]:
        values = [np.zeros(1)]
        for t, size in enumerate(self.sizes):
            values.append(self._step(t, values[-1]) + table[t, :size])
        return values

    def _step(self, t: int, values: Floats, backwards: bool = False) -> Floats:
        """The least of `values` that period t's lot, or none, links with each level on its other side."""
        rise = self.low[t] - (self.low[t - 1] if t else 0)
        start, count = (-rise, self.sizes[t - 1]) if backwards else (rise, self.sizes[t])
        if self.region.barred[t]:
            return _cut(values, start, count)
        first, last = (self.least, self.most[t]) if backwards else (-self.most[t], -self.least)
        made = _sliding_least(values, start + first, start + last, count) + self.problem.case.setup_cost[t]
        return made if self.region.forced[t] else np.minimum(made, _cut(values, start, count), out=made)


def _cut(values: Floats, start: int, count: int) -> Floats:
    """`count` values from `start` on, infinite beyond the ends."""
    part = np.full(count, np.inf)
    first, end = max(start, 0), min(start + count, len(values))
    if first < end:
        part[first - start : end - start] = values[first:end]
    return part


def _sliding_least(values: Floats, first: int, last: int, count: int) -> Floats:
    """The least of the values from `first` + i to `last` + i, for each i below `count`."""
    first, last = max(first, 1 - count), min(last, len(values) - 1)
    if first > last:
        return np.full(count, np.inf)
    if first == 1 - count:  # every window begins before the values do
        return np.minimum.accumulate(_cut(values, min(last, 0), count + max(last, 0)))[max(last, 0) :]
    size, span = last - first + 1, 1
    least = _cut(values, first, count + size - 1)
    while 2 * span <= size:
        least, span = np.minimum(least[:-span], least[span:]), 2 * span
    return np.minimum(least[:count], least[size - span :])
