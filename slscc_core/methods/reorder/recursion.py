"""Scarf's dynamic program on the inventory position, with a price on risk.

It takes the periods as independent, and is exact if they are, up to its grid and the lot rules.
"""

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.methods.reorder.grid import PositionGrid
from slscc_core.methods.reorder.simulation import Simulation
from slscc_core.model.lots import largest_lots
from slscc_core.model.reorder_rule import ReorderRule, opening_position

TIE = 1e-11  # relative: a smaller gain is rounding, and calls for no order
MOST_DIPS = 4
SURCHARGE = 30  # times the price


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
        self._values = np.zeros((paths.decisions + 1, len(self.positions)))
        if case.shortage_cost is not None:
            self.cost += case.shortage_cost[lead:, None] * owed
        elif case.target == "service_level":
            self.risk = self.grid.chance_short(paths.lead_demand, weights)
        else:
            earlier = paths.sold[lead:-1] - paths.sold[: paths.decisions]
            before = self.grid.units_short(earlier, weights) if lead else np.maximum(-self.positions, 0)
            self.risk = np.maximum(owed - before, 0) / paths.asked

    def limit(self, risk: float) -> None:
        """Keep each period's risk below this, unless that is very dear."""
        self.risk = self.risk + SURCHARGE * np.maximum(self.risk - risk, 0)

    def rule(self, price: float) -> ReorderRule:
        """The rule that minimises cost + `price` × risk. The periods' values stay for `value`."""
        horizon, decisions = self.paths.case.horizon, self.paths.decisions
        points, levels = np.full((2, horizon), np.nan)
        stages = self.cost + price * self.risk
        for t in reversed(range(decisions)):
            points[t], levels[t], self._values[t] = self._decided(t, stages[t] + self._expected(t))
        points[:decisions] += self.paths.later_receipts
        levels[:decisions] += self.paths.later_receipts
        return ReorderRule(points, levels)

    def value(self, t: int, position: Floats) -> Floats:
        """The priced cost of the last `rule` from period t on, for each inventory position."""
        if t == self.paths.decisions:
            return np.zeros(position.shape)
        return self._at(position - self.paths.later_receipts[t], self._values[t])

    def _expected(self, t: int) -> Floats:
        """The next period's value, from each position after this period's order."""
        value = self._values[t + 1]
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
        positions, setup = self.positions, self.paths.case.setup_cost[t + self.paths.case.lead_time]
        bought = waiting + self.unit_cost[t] * positions
        top = self._best_level(t, bought, setup)
        if not top or not self.largest[t]:
            return np.nan, np.nan, waiting
        ordered = self._reached(t, bought, top) + setup
        gain = bought[:top] - ordered
        paying = np.flatnonzero(gain > TIE * (abs(bought[top]) + setup))
        if not len(paying):
            return np.nan, np.nan, waiting
        last = paying[-1]
        if self.paths.has_lot_rules:  # the gain may change its sign many times
            # Summed from the top, as vast gains far below would swallow the small ones.
            forgone = np.append(gain[last : paying[0] : -1].cumsum()[::-1], 0)
            last = paying[0] + forgone.argmin()
        waiting[: last + 1] = ordered[: last + 1] - self.unit_cost[t] * positions[: last + 1]
        beyond = min(gain[last + 1] if last + 1 < top else -setup, 0)
        share = min(gain[last] / (gain[last] - beyond), 0.999) if gain[last] > 0 else 0
        point = positions[last] + share * self.grid.step
        return np.floor(point) if self.paths.whole else point, positions[top], waiting

    def _reached(self, t: int, bought: Floats, top: int) -> Floats:
        """The value after an order up to the position at index `top`, from each one below it."""
        if not self.paths.has_lot_rules:
            return np.full(top, bought[top])
        below = self.positions[:top]
        return self._at(below + self.paths.lots(t, self.positions[top] - below), bought)

    def _best_level(self, t: int, bought: Floats, setup: float) -> int:
        """Its index. Rounding up to a multiple spreads the position evenly over one multiple above it."""
        case = self.paths.case
        span = min(round((case.lot_multiple or 0) / self.grid.step), len(bought))
        spread = np.convolve(bought, np.ones(span), "valid") if span > 1 else bought
        least = spread.min()
        best = int((spread <= least + TIE * abs(least)).argmax())
        if not case.min_lot:
            return best
        # A minimum lot may overshoot the best level, and then one that lasts some periods more is better.
        dips = np.flatnonzero((spread[1:-1] < spread[:-2]) & (spread[1:-1] <= spread[2:])) + 1
        dips = dips[dips > best]
        likely = (self.positions >= -self.paths.mean[t]).astype(float)
        if t == 0:
            start = opening_position(case) - self.paths.later_receipts[0]
            likely[np.abs(self.positions - start).argmin()] = len(likely)

        def loss(top: int) -> float:
            value = np.append(np.minimum(self._reached(t, bought, top) + setup, bought[:top]), bought[top:])
            return float((likely * value).sum())

        return min([best, *dips[np.argsort(spread[dips])[:MOST_DIPS]].tolist()], key=loss)
