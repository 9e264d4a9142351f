"""The choices that are still open: levels, lots and scenarios."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.methods.compact.instance import ROUNDING, Instance, built_ahead
from slscc_core.model.tree import Choices

PROBABILITY_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Domain:
    """The plans still in question: each period's range of levels, the lots allowed, the scenarios decided."""

    low: Floats  # the level's range in each period
    high: Floats
    lots: Mask  # [a, e]: the level may be set in a and stay through e; from period 0 it may stay at zero
    covered: Mask  # scenarios that must be covered
    given_up: Mask  # scenarios that must be given up

    @classmethod
    def whole(cls, instance: Instance) -> Self:
        """The domain that a search starts from, with only the scenarios out of reach given up."""
        horizon = instance.case.horizon
        lots = np.triu(np.ones((horizon, horizon), dtype=bool))
        lots[1:] &= instance.largest[1:, None] > 0
        # Above this level the last lot could be dropped or cut.
        high = np.full(horizon, instance.need[instance.reachable].max() + instance.smallest)
        return cls(np.zeros(horizon), high, lots, np.zeros_like(instance.reachable), ~instance.reachable)

    @classmethod
    def around(cls, domains: Sequence["Domain"]) -> Self:
        """The smallest domain that holds them all."""
        return cls(
            np.min([domain.low for domain in domains], axis=0),
            np.max([domain.high for domain in domains], axis=0),
            np.any([domain.lots for domain in domains], axis=0),
            np.all([domain.covered for domain in domains], axis=0),
            np.all([domain.given_up for domain in domains], axis=0),
        )

    @property
    def undecided(self) -> Mask:
        """The scenarios that may still be either covered or given up."""
        return ~(self.covered | self.given_up)

    @property
    def forced_setups(self) -> Mask:
        """The periods after the first that no earlier lot may last into."""
        last_end = (self.lots * np.arange(len(self.low))).max(axis=1)
        return np.append(False, np.maximum.accumulate(last_end)[:-1] < np.arange(1, len(self.low)))

    @property
    def choices(self) -> Choices:
        """How many lots and scenarios are still open."""
        return Choices(int(self.lots.sum()), int(self.undecided.sum()))

    def room(self, instance: Instance) -> float:
        """The probability that may still be given up."""
        return instance.budget - float(instance.case.weights[self.given_up].sum()) + PROBABILITY_ROUNDING

    def largest(self, instance: Instance) -> Floats:
        """The largest lot in each period; 0 where none may start."""
        return np.where(self.lots.any(axis=1), instance.largest, 0)

    def split_on_level(self, period: int, most: float, least: float) -> tuple["Domain", "Domain"]:
        """Two halves: the period's level is at `most` so high in one, and at `least` so high in the other."""
        high, low = self.high.copy(), self.low.copy()
        high[period], low[period] = most, least
        return replace(self, high=high), replace(self, low=low)

    def split_on_scenario(self, scenario: int) -> tuple["Domain", "Domain"]:
        """Two halves: one covers the scenario, the other gives it up."""
        chosen = np.arange(len(self.covered)) == scenario
        return replace(self, covered=self.covered | chosen), replace(self, given_up=self.given_up | chosen)

    def split_on_setup(self, period: int) -> tuple["Domain", "Domain"]:
        """Two halves: one starts a lot in the period, the other does not."""
        made, idle = self.lots.copy(), self.lots.copy()
        made[:period, period:] = False
        idle[period] = idle[:, period - 1] = False
        return replace(self, lots=made), replace(self, lots=idle)

    def tightened(self, instance: Instance) -> "Domain | None":
        """The domain cut down by the service level and the capacity; None if no plan is left."""
        slack = ROUNDING * float(self.high[-1] + instance.case.free_supply[-1] / instance.unit)
        made = np.minimum(self.largest(instance), self.high[-1]).cumsum()
        high = np.minimum.accumulate(self.high[::-1])[::-1]
        high = np.minimum(high, made + np.minimum.accumulate(np.minimum(high - made, 0)))
        domain = replace(self, given_up=self.given_up | (instance.need > high + slack).any(axis=1))
        room = domain.room(instance)
        if room < 0 or (domain.covered & domain.given_up).any() or domain.given_up.all():
            return None
        domain = replace(domain, covered=domain.covered | (domain.undecided & (instance.case.weights > room)))
        low = np.maximum.accumulate(np.maximum(self.low, domain._quantile(instance)))
        low = built_ahead(low, self.largest(instance), slack)
        if (low > high + slack).any():
            return None
        return replace(domain, low=low, high=np.maximum(low, high))

    def _quantile(self, instance: Instance) -> Floats:
        """The level that each period needs even if all the room is spent on that period."""
        need = instance.need[~self.given_up]
        weights = np.where(self.covered, np.inf, instance.case.weights)[~self.given_up]
        order = np.argsort(-need, axis=0)
        rank = np.minimum((weights[order].cumsum(axis=0) <= self.room(instance)).sum(axis=0), len(need) - 1)
        periods = np.arange(need.shape[1])
        return need[order[rank, periods], periods]
