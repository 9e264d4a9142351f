"""The bound: with a price on each resource's time, every item is an ordinary case again."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.checks import LARGEST
from slscc_core.methods import registry
from slscc_core.methods.base import Monitor
from slscc_core.model.evaluate import Evaluation, evaluate
from slscc_core.plant.search.arrays import PlantArrays
from slscc_core.plant.search.paths import LotPaths
from slscc_core.runtime.progress import Watch

ROUNDING = 1e-12  # a bound is lowered by this share of the terms that cancel in it


class PricedItem(NamedTuple):
    """An item's best plan at some prices, with its cost at none, and a lower bound on its priced cost."""

    plan: Evaluation
    bound: float


@dataclass(frozen=True, eq=False)
class PricingRound:
    """Every item's plan at one set of prices, and the bound that follows for the plant."""

    items: list[PricedItem]
    bound: float


class Pricer:
    """Solves the items' priced cases by the methods for single items, on all threads."""

    def __init__(self, arrays: PlantArrays, threads: Executor, workers: int, watch: Watch) -> None:
        self.arrays, self.threads, self.workers, self.watch = arrays, threads, workers, watch
        self.alone: dict[int, PricedItem] = {}  # the answers at no price, which most rounds can use again
        self._is_plain = arrays.is_firm & ~arrays.is_ruled  # their one shortest path is exact
        self._paths = LotPaths(arrays, [plan.envelope for plan in arrays.first_plans])

    def cost_round(self, prices: Floats, gap: float, seconds: float) -> PricingRound:
        """Bound the plant's cost. `gap` and `seconds` are for each item."""
        unit, setup = self.arrays.priced(prices)
        production, cost = self._paths.cheapest(prices)

        def price(i: int) -> PricedItem:
            case, is_free = self.arrays.cases[i], not (unit[i].any() or setup[i].any())
            if is_free and i in self.alone:
                return self.alone[i]
            if self._is_plain[i]:
                answer = PricedItem(evaluate(case, production[i], np.ones(1, bool)), float(cost[i]))
            else:
                costs = {"unit_cost": case.unit_cost + unit[i], "setup_cost": case.setup_cost + setup[i]}
                answer = self._solve(i, costs, gap, seconds)
            if is_free and not self.watch.cancelled():
                self.alone[i] = answer
            return answer

        return self._round(price, self.arrays.time_value(prices))

    def overload_round(self, weights: Floats, seconds: float) -> PricingRound:
        """Bound the total overload, by the least weighted time that the items take. Weights are at most 1."""
        unit, setup = self.arrays.priced(weights)

        def price(i: int) -> PricedItem:
            costs = {"unit_cost": unit[i], "setup_cost": setup[i], "holding_cost": np.zeros(unit.shape[1])}
            return self._solve(i, costs, 1e-4, seconds)

        plant = self.arrays.plant
        available = float((weights * (plant.capacity + plant.overtime)).sum())
        return self._round(price, available)

    def with_setups(self, item: int, setups: Mask, prices: Floats, gap: float, seconds: float) -> Evaluation:
        """An item's best plan with no set-ups but these: the way to the covered set that suits them."""
        case, unit = self.arrays.cases[item], self.arrays.plant.unit_time[item] @ prices
        barred = 10 * (self.arrays.first.items[item].cost + float(unit.max() * case.requirement.max()))
        costs = {"unit_cost": case.unit_cost + unit, "setup_cost": np.where(setups, 0, barred)}
        return self._solve(item, costs, gap, seconds).plan

    def _solve(self, item: int, costs: dict[str, Floats], gap: float, seconds: float) -> PricedItem:
        case = self.arrays.cases[item]
        if self.watch.cancelled():
            return PricedItem(self.arrays.first.items[item], 0.0)
        # Lower costs keep a bound true, and a case refuses higher ones.
        priced = case.replace(**{key: np.minimum(cost, LARGEST) for key, cost in costs.items()})
        solution = registry.load(registry.choose(priced, "auto")).run(
            priced, Monitor(gap, seconds, self.watch)
        )
        return PricedItem(evaluate(case, solution.production, solution.covered), max(solution.lower_bound, 0))

    def _round(self, price: Callable[[int], PricedItem], time_value: float) -> PricingRound:
        count, step = len(self.arrays.cases), self.workers
        shares = list(
            self.threads.map(lambda first: list(map(price, range(first, count, step))), range(step))
        )
        items = [shares[i % step][i // step] for i in range(count)]
        return PricingRound(items, sum(item.bound for item in items) - time_value * (1 + ROUNDING))
