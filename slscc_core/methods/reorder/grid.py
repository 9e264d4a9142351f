"""Evenly spaced inventory positions, and each period's demand spread over them."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.methods.reorder.simulation import Simulation
from slscc_core.model.lots import largest_lots, smallest_lot


@dataclass(frozen=True, eq=False)
class PositionGrid:
    """The positions `step` × (`low` .. `high`). They leave out open orders that come after a new lot."""

    step: float
    low: int
    high: int

    @classmethod
    def spanning(cls, paths: Simulation, points: int) -> Self:
        """About `points` positions up to the highest level that may pay, and more for a deep backlog."""
        low, high = _deepest_backlog(paths), _highest_level(paths)
        step = max(high, (low + high) / 4) / points or 1.0
        # A round step keeps levels readable, and with whole numbers a step of 1 loses nothing.
        digit = 10.0 ** math.floor(math.log10(step))
        step = math.ceil(step / digit) * digit
        step = max(step, 1.0) if paths.whole else step
        return cls(step, -math.ceil(low / step) - 2, math.ceil(high / step) + 1)

    @property
    def positions(self) -> Floats:
        """All of them, in rising order."""
        return self.step * np.arange(self.low, self.high + 1, dtype=np.float64)

    def masses(self, amounts: Floats, weights: Floats, round_up: bool = False) -> Floats:
        """For each row of `amounts`, the probability of 0, 1, 2, ... steps.

        An amount is shared between its two neighbours, which keeps the expected stock exact on the grid.
        """
        steps = amounts / self.step
        below = np.ceil(steps - 1e-9) if round_up else np.floor(steps)
        width = int(below.max()) + 2
        cells = (below.astype(np.intp) + width * np.arange(len(amounts))[:, None]).ravel()
        size = width * len(amounts)
        mass = np.bincount(cells, np.broadcast_to(weights, amounts.shape).ravel(), size).astype(float)
        if not round_up:
            upper = np.bincount(cells, ((steps - below) * weights).ravel(), size)
            mass -= upper
            mass[1:] += upper[:-1]
        return np.maximum(mass, 0).reshape(-1, width)

    def _exceeding(self, masses: Floats) -> Floats:
        """For each row of `masses` and each position, the probability that the amount is above it."""
        above = np.zeros((len(masses), max(masses.shape[1], self.high + 1) - self.low))
        above[:, : masses.shape[1] - self.low - 1] = np.pad(masses, ((0, 0), (-self.low - 1, 0)))
        return above[:, ::-1].cumsum(axis=1)[:, ::-1]

    def chance_short(self, amounts: Floats, weights: Floats) -> Floats:
        """For each row of `amounts` and each position, the probability that the position falls short."""
        return self._exceeding(self.masses(amounts, weights, round_up=True))[:, : self.high - self.low + 1]

    def units_short(self, amounts: Floats, weights: Floats) -> Floats:
        """The same for the expected quantity by which it does."""
        above = self._exceeding(self.masses(amounts, weights))
        return self.step * above[:, ::-1].cumsum(axis=1)[:, ::-1][:, : self.high - self.low + 1]


def _highest_level(paths: Simulation) -> float:
    """The most demand that one lot may cover: it stops where a new set-up is clearly the cheaper."""
    case, lead = paths.case, paths.case.lead_time
    carried = case.holding_cost.cumsum() - case.holding_cost
    dearer = (case.unit_cost - carried)[:, None] - (case.unit_cost - carried)
    saved = np.triu(dearer * paths.mean - case.setup_cost > 0, 1)
    last = np.where(saved.any(axis=1), saved.argmax(axis=1), case.horizon - 1)[lead:]
    covered = float((paths.sold[last + 1] - paths.sold[: paths.decisions]).max())
    return min(covered + _built_ahead(paths), float(paths.sold[-1].max())) + smallest_lot(case)


def _built_ahead(paths: Simulation) -> float:
    """The most stock that any path needs because later capacity falls short."""
    case, needed, most = paths.case, np.zeros(len(paths.weights)), 0.0
    if case.capacity is not None:
        for demand, lot in zip(paths.demand[: case.lead_time : -1], largest_lots(case)[::-1], strict=False):
            needed = np.maximum(needed + demand - lot, 0)
            most = max(most, float(needed.max()))
    return most


def _deepest_backlog(paths: Simulation) -> float:
    """Below this the rule does not change, as far as any path gets there."""
    case = paths.case
    deepest = float(paths.sold[-1].max()) + case.owed
    if case.shortage_cost is None:
        most = case.initial_stock + largest_lots(case).cumsum()
        return max(0.0, float((paths.sold[1:].max(axis=1) - most)[case.lead_time :].max()))
    if case.capacity is not None or np.ptp(case.unit_cost):
        return deepest
    # Where set-ups are dear, a backlog may be left to grow until it pays for one.
    gain = min(float(case.shortage_cost.min()), float(case.shortage_cost[-1] - case.unit_cost[-1]))
    if gain <= 0:
        return deepest
    lot = smallest_lot(case)
    return min(deepest, float(case.setup_cost.max() + case.holding_cost.sum() * lot) / gain + lot)
