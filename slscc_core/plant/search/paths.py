"""Shortest paths of lots, for many envelopes at once. Arc (a, b) is a lot made in a that lasts until b."""

from collections.abc import Sequence

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.plant.search.arrays import Envelope, PlantArrays, stacked


class LotPaths:
    """The Wagner-Whitin recursion on a stack of envelopes. It ignores minimum lots and items' capacities."""

    def __init__(self, arrays: PlantArrays, envelopes: Sequence[Envelope]) -> None:
        self.arrays, self.envelopes = arrays, list(envelopes)
        self.item, self.level, self.rate, self.constant = stacked(envelopes)
        self.setup_cost = np.where(arrays.largest > 0, arrays.setup_cost, np.inf)[self.item]

    def costs(self, prices: Floats) -> tuple[Floats, Floats]:
        """The cost of a unit and of a set-up in each period, with their time at these prices."""
        unit, setup = self.arrays.priced(prices)
        return self.rate + unit[self.item], self.setup_cost + setup[self.item]

    def cheapest(self, prices: Floats) -> tuple[Floats, Floats]:
        """Each envelope's cheapest lots, mended to obey the item's rules, and their priced cost."""
        rate, setup = self.costs(prices)
        _, via = self._forward(rate, setup)
        count, periods = rate.shape
        every, target, end = np.arange(count), np.empty(rate.shape), np.full(count, periods)
        for t in range(periods - 1, -1, -1):
            target[:, t] = self.level[every, end]
            end = np.where(via[every, end] == t, t, end)
        production = np.diff(target, prepend=0)
        if (ruled := self.arrays.is_ruled[self.item]).any():
            production[ruled] = self._within_rules(np.flatnonzero(ruled), target[ruled])
        cost = (rate * production + np.where(production > 0, setup, 0)).sum(axis=1)
        return production, self.constant + cost

    def through_arcs(self, rate: Floats, setup: Floats) -> Floats:
        """The cost of the cheapest path through each arc, by envelope, a and b; infinite if there is none."""
        periods = rate.shape[1]
        size = self.level[:, None, :] - self.level[:, :-1, None]
        arcs = np.where(size > 0, setup[:, :, None] + rate[:, :, None] * size, np.inf)
        steps = np.arange(periods)
        arcs[:, steps, steps + 1] = np.where(size[:, steps, steps + 1] > 0, arcs[:, steps, steps + 1], 0)
        before, after = self._forward(rate, setup)[0], np.zeros(self.level.shape)
        for a in range(periods - 1, -1, -1):
            after[:, a] = (arcs[:, a, a + 1 :] + after[:, a + 1 :]).min(axis=1)
        return (self.constant[:, None] + before[:, :-1])[:, :, None] + arcs + after[:, None, :]

    def _forward(self, rate: Floats, setup: Floats) -> tuple[Floats, Ints]:
        distance, via = np.zeros(self.level.shape), np.zeros(self.level.shape, np.int64)
        every = np.arange(len(rate))
        for b in range(1, self.level.shape[1]):
            size = self.level[:, [b]] - self.level[:, :b]
            cost = distance[:, :b] + np.where(size > 0, setup[:, :b] + rate[:, :b] * size, 0)
            via[:, b] = b - 1 - cost[:, ::-1].argmin(axis=1)  # on a tie, as late as possible
            distance[:, b] = cost[every, via[:, b]]
        return distance, via

    def _within_rules(self, rows: Ints, target: Floats) -> Floats:
        """Head for the target levels with lots that are allowed. An envelope leaves room to catch up."""
        smallest, largest = self.arrays.smallest[self.item[rows]], self.arrays.largest[self.item[rows]]
        production, made = np.zeros(target.shape), np.zeros(len(rows))
        is_planned = np.diff(target, prepend=0) > 0
        for t in range(target.shape[1]):
            due = made < np.where(is_planned[:, t], target[:, t], self.level[rows, t + 1]) * (1 - 1e-13)
            production[:, t] = due * np.minimum(np.maximum(target[:, t] - made, smallest), largest[:, t])
            made += production[:, t]
        return production
