"""The problem in terms of levels, which are cumulative production, and plans that follow given levels."""

import math

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.model.case import Case
from slscc_core.model.evaluate import late_units, replay
from slscc_core.model.lots import largest_lots, smallest_lot

MOST_DECIMALS = 6
FINEST = 2.0**-42  # of the highest level: the spacing for quantities that share no unit
MOST_SHIFTS = 45


class LevelProblem:
    """A case's costs, rules and budget of late units. Those of the first `late` periods are free."""

    def __init__(self, case: Case, late: int) -> None:
        self.case = case
        self.needed = case.cumulative_demand - case.free_supply  # the level at which stock is 0
        self.smallest, self.largest = smallest_lot(case), largest_lots(case)
        self.counted = np.arange(case.horizon) >= (case.horizon if case.fill_rate is None else late)
        demand = float(case.weights @ case.demand @ self.counted)
        self.budget = (1 - (case.fill_rate or 1)) * demand
        self.slack = 1e-13 * demand
        self.enough = float(case.requirement.max())
        self.top = self.enough + self.smallest  # a last lot that ends higher could be smaller
        self.unit = case.lot_multiple or self._common_unit()

    def _common_unit(self) -> float:
        """A spacing on which every kink of the costs and every limit on a lot lies."""
        limits = [*self.largest[self.largest < self.top], self.smallest, self.top]
        values = np.concatenate([self.needed.ravel(), (self.needed - self.case.demand).ravel(), limits])
        finest = 2.0 ** math.floor(math.log2(self.top or 1)) * FINEST
        for decimals in range(MOST_DECIMALS + 1):
            scaled = np.maximum(values, 0) * 10**decimals
            if 0.5 < scaled.max() < 1e12 and np.abs(scaled - scaled.round()).max() <= 1e-14 * scaled.max():
                return max(float(np.gcd.reduce(scaled.round().astype(np.int64))) / 10**decimals, finest)
        return finest

    def cost(self, production: Floats) -> float:
        """The expected cost of a plan."""
        return float(self.case.weights @ replay(self.case, production, self.case.cumulative_demand).cost)

    def excess(self, production: Floats) -> float:
        """The expected late units of a plan beyond the budget; negative if some of it is left."""
        if not self.counted.any():
            return 0.0
        late = late_units(production.cumsum() - self.needed, self.case.demand)
        return float(self.case.weights @ late @ self.counted) - self.budget

    def safest(self) -> Floats:
        """The plan with the least shortage that the rules allow."""
        return self.following(np.full(self.case.horizon, self.top), self.largest > 0)

    def following(self, levels: Floats, setups: Mask) -> Floats:
        """The lots in `setups` that come nearest to `levels` within the rules."""
        production, made, multiple = np.zeros(len(levels)), 0.0, self.case.lot_multiple
        for t in np.flatnonzero(setups).tolist():
            lot = float(levels[t]) - made
            if lot > 1e-13 * self.top:
                lot = round(lot / multiple) * multiple if multiple else lot
                production[t] = min(max(self._without_noise(lot), self.smallest), self.largest[t])
                made += production[t]
        return production

    def _without_noise(self, lot: float) -> float:
        short = float(f"{lot:.10g}")
        return short if abs(short - lot) <= 1e-15 * self.top else lot

    def rounded(self, production: Floats, decimals: int) -> Floats | None:
        """The plan with its levels rounded down, and then up one by one until it keeps the budget."""
        scaled, setups = production.cumsum() * 10**decimals, production > 0
        levels = np.floor(scaled + 1e-6)
        order = np.flatnonzero(setups)[np.argsort((levels - scaled)[setups])]
        for raised in range(len(order) + 1):
            up = np.isin(np.arange(len(levels)), order[:raised])
            plan = self.following((levels + up) / 10**decimals, setups)
            if self.excess(plan) <= self.slack:
                return plan
        return None

    def on_budget(self, levels: Floats, setups: Mask) -> Floats | None:
        """The plan with all `levels` moved alike until it just keeps the budget; None if it cannot."""
        best, short, safe = None, -math.inf, math.inf
        precision = 0.2 * self.unit if self.case.lot_multiple else 1e-12 * self.top
        shift, before, reach = 0.0, None, 1e-4 * self.top
        for _ in range(MOST_SHIFTS):
            production = self.following(levels + shift, setups)
            excess = self.excess(production)
            if excess <= self.slack:
                best, safe = production, shift
                if excess >= -1e4 * self.slack and (self.budget or not shift):
                    break
            else:
                short = shift
            if safe - short <= precision or abs(shift) > self.top:
                break
            guess = math.nan
            if before and before[1] != excess:
                guess = shift - excess * (shift - before[0]) / (excess - before[1])
            before, reach = (shift, excess), 4 * reach
            if short < guess < safe and abs(guess) <= self.top:
                shift = guess
            elif math.isfinite(safe - short):
                shift = (short + safe) / 2
            else:
                shift += reach if excess > self.slack else -reach
        return best
