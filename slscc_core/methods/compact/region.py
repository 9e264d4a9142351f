"""The choices that are still open: levels, lots and scenarios."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from slscc_core.arrays import Floats, Mask
from slscc_core.methods.compact.plant import ROUNDING, Plant, built_ahead

PROBABILITY_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Region:
    low: Floats  # the level's range in each period
    high: Floats
    lots: Mask  # [a, e]: the level may be set in a and stay through e; from period 0 it may stay at zero
    kept: Mask  # scenarios that must be covered
    lost: Mask  # scenarios that must be given up

    @classmethod
    def whole(cls, plant: Plant) -> Self:
        horizon = plant.case.horizon
        lots = np.triu(np.ones((horizon, horizon), dtype=bool))
        lots[1:] &= plant.largest[1:, None] > 0
        # Above this level the last lot could be dropped or cut.
        high = np.full(horizon, plant.need[plant.reachable].max() + plant.smallest)
        return cls(np.zeros(horizon), high, lots, np.zeros_like(plant.reachable), ~plant.reachable)

    @classmethod
    def around(cls, regions: Sequence["Region"]) -> Self:
        """The smallest region that holds them all."""
        return cls(
            np.min([region.low for region in regions], axis=0),
            np.max([region.high for region in regions], axis=0),
            np.any([region.lots for region in regions], axis=0),
            np.all([region.kept for region in regions], axis=0),
            np.all([region.lost for region in regions], axis=0),
        )

    @property
    def undecided(self) -> Mask:
        return ~(self.kept | self.lost)

    @property
    def forced_setups(self) -> Mask:
        """The periods after the first that no earlier lot may last into."""
        last_end = (self.lots * np.arange(len(self.low))).max(axis=1)
        return np.append(False, np.maximum.accumulate(last_end)[:-1] < np.arange(1, len(self.low)))

    def room(self, plant: Plant) -> float:
        """The probability that may still be given up."""
        return plant.budget - float(plant.case.weights[self.lost].sum()) + PROBABILITY_ROUNDING

    def largest(self, plant: Plant) -> Floats:
        return np.where(self.lots.any(axis=1), plant.largest, 0)

    def split_on_scenario(self, scenario: int) -> tuple["Region", "Region"]:
        chosen = np.arange(len(self.kept)) == scenario
        return replace(self, kept=self.kept | chosen), replace(self, lost=self.lost | chosen)

    def split_on_setup(self, period: int) -> tuple["Region", "Region"]:
        made, idle = self.lots.copy(), self.lots.copy()
        made[:period, period:] = False
        idle[period] = idle[:, period - 1] = False
        return replace(self, lots=made), replace(self, lots=idle)

    def tightened(self, plant: Plant) -> "Region | None":
        """With what follows from the service level and the capacity; None if no plan is left."""
        slack = ROUNDING * float(self.high[-1] + plant.case.free_supply[-1] / plant.unit)
        made = np.minimum(self.largest(plant), self.high[-1]).cumsum()
        high = np.minimum.accumulate(self.high[::-1])[::-1]
        high = np.minimum(high, made + np.minimum.accumulate(np.minimum(high - made, 0)))
        region = replace(self, lost=self.lost | (plant.need > high + slack).any(axis=1))
        room = region.room(plant)
        if room < 0 or (region.kept & region.lost).any() or region.lost.all():
            return None
        region = replace(region, kept=region.kept | (region.undecided & (plant.case.weights > room)))
        low = np.maximum.accumulate(np.maximum(self.low, region._quantile(plant)))
        low = built_ahead(low, self.largest(plant), slack)
        if (low > high + slack).any():
            return None
        return replace(region, low=low, high=np.maximum(low, high))

    def _quantile(self, plant: Plant) -> Floats:
        """The level that each period needs even if all the room is spent on that period."""
        need = plant.need[~self.lost]
        weights = np.where(self.kept, np.inf, plant.case.weights)[~self.lost]
        order = np.argsort(-need, axis=0)
        rank = np.minimum((weights[order].cumsum(axis=0) <= self.room(plant)).sum(axis=0), len(need) - 1)
        periods = np.arange(need.shape[1])
        return need[order[rank, periods], periods]
