"""Scarf's dynamic program on the inventory position, with a price on risk.

It takes the periods as independent, and is exact if they are, up to its grid and the lot rules.
"""

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.methods.reorder.grid import PositionGrid
from slscc_core.methods.reorder.simulation import Simulation
from slscc_core.model.lots import largest_lots
from slscc_core.model.reorder_rule import ReorderRule

TIE = 1e-11  # relative: a smaller gain is rounding, and calls for no order


class Recursion:
    """The best rule for each price of risk. What does not depend on the price is worked out once.

    With `open_ended`, business goes on after the horizon, so stock left then is worth its unit cost.
    """

    def __init__(self, paths: Simulation, points: int, open_ended: bool = False) -> None:
        case, lead, weights = paths.case, paths.case.lead_time, paths.weights
        self.paths, self.grid = paths, PositionGrid.spanning(paths, points)
        self.positions, self.largest = self.grid.positions, largest_lots(case)[lead:]
        self.unit_cost = case.unit_cost[lead:] - (case.unit_cost[-1] if open_ended else 0)
        self.masses = [
            np.trim_zeros(row, "b") for row in self.grid.masses(paths.demand[: paths.decisions], weights)
        ]
        owed = self.grid.units_short(paths.lead_demand, weights)
        held = owed + self.positions - paths.average(paths.lead_demand)[:, None]
        self.cost = case.holding_cost[lead:, None] * held
        self.risk = np.zeros(owed.shape)
        if case.shortage_cost is not None:
            self.cost += case.shortage_cost[lead:, None] * owed
        elif case.target == "service_level":
            self.risk = self.grid.chance_short(paths.lead_demand, weights)
        else:
            earlier = paths.sold[lead:-1] - paths.sold[: paths.decisions]
            before = self.grid.units_short(earlier, weights) if lead else np.maximum(-self.positions, 0)
            self.risk = np.maximum(owed - before, 0) / paths.asked

    def rule(self, price: float) -> ReorderRule:
        """The rule that minimises cost + `price` × risk."""
        case = self.paths.case
        points, levels = np.full((2, case.horizon), np.nan)
        stages, value = self.cost + price * self.risk, np.zeros(len(self.positions))
        for t in reversed(range(self.paths.decisions)):
            waiting = stages[t] + self._expected(t, value)
            points[t], levels[t], value = self._decided(t, waiting)
        later = np.pad(self.paths.later_receipts, (0, case.horizon - self.paths.decisions))
        return ReorderRule(points + later, levels + later)

    def _expected(self, t: int, value: Floats) -> Floats:
        """The next period's value, from each position after this period's order."""
        if t == self.paths.decisions - 1:
            return value
        if receipt := self.paths.case.receipts[t + self.paths.case.lead_time + 1]:
            value = self._at(self.positions + receipt, value)
        below = value[0] + (value[0] - value[1]) * np.arange(len(self.masses[t]) - 1, 0, -1)
        return np.convolve(np.concatenate([below, value]), self.masses[t], "valid")

    def _at(self, positions: Floats, value: Floats) -> Floats:
        """`value` between the grid's positions, and continued above them."""
        slope = max(value[-1] - value[-2], 0) / self.grid.step
        return np.interp(positions, self.positions, value) + slope * np.maximum(
            positions - self.positions[-1], 0
        )

    def _decided(self, t: int, waiting: Floats) -> tuple[float, float, Floats]:
        """The reorder point, the level and the period's value, from the value of ordering nothing."""
        case, positions = self.paths.case, self.positions
        bought = waiting + self.unit_cost[t] * positions
        top = self._best_level(bought)
        if not top or not self.largest[t]:
            return np.nan, np.nan, waiting
        reached = np.full(top, bought[top])
        if self.paths.has_lot_rules:
            reached = self._at(positions[:top] + self.paths.lots(t, positions[top] - positions[:top]), bought)
        setup = case.setup_cost[t + case.lead_time]
        gain = bought[:top] - reached - setup
        pays = gain > TIE * (abs(bought[top]) + setup)
        first = int(pays.argmax())
        if not pays[first]:
            return np.nan, np.nan, waiting
        if self.paths.has_lot_rules:  # the gain may change its sign many times
            # Vast gains far below would swallow the small ones in a sum from the bottom.
            forgone = np.append(gain[first + 1 :][::-1].cumsum()[::-1], 0)
            last = first + int(forgone.argmin())
        else:
            last = top - 1 - int(pays[::-1].argmax())
        value = waiting.copy()
        value[: last + 1] = reached[: last + 1] + setup - self.unit_cost[t] * positions[: last + 1]
        beyond = min(gain[last + 1] if last + 1 < top else -setup, 0)
        share = min(gain[last] / (gain[last] - beyond), 0.999) if gain[last] > 0 else 0
        point = positions[last] + share * self.grid.step
        return np.floor(point) if self.paths.whole else point, positions[top], value

    def _best_level(self, bought: Floats) -> int:
        """Its index. Rounding up to a multiple spreads the position evenly over one multiple above it."""
        span = min(round((self.paths.case.lot_multiple or 0) / self.grid.step), len(bought))
        if span > 1:
            bought = np.convolve(bought, np.ones(span), "valid")
        least = bought.min()
        return int((bought <= least + TIE * abs(least)).argmax())
