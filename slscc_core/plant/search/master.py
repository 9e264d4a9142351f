"""Column generation: a linear program mixes the items' plans, and its duals price the resources' time."""

from collections.abc import Callable, Iterable

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.plant.search.arrays import Envelope, ItemPlan, PlantArrays
from slscc_core.plant.search.highs import Program, run_highs
from slscc_core.plant.search.paths import LotPaths

SMOOTHING = 0.7  # the weight of the best prices so far in those that are tried next
MOST_ROUNDS = 400
NUDGE = 1e-5  # of time, in the rows' units: a full or closed resource is then priced for one hour more


class Master:
    """The plans known for each item, and their best mix.

    New plans come from shortest paths on the envelopes known so far, which is fast and proves nothing
    about the other covered sets.
    """

    def __init__(self, arrays: PlantArrays, prices: Floats) -> None:
        self.arrays, self.prices = arrays, prices
        self.envelopes: list[dict[bytes, Envelope]] = [{} for _ in arrays.cases]
        self.plans: list[ItemPlan] = []
        self.value = np.inf  # of the best mix, with the penalty on its overload
        self.is_overloaded = False
        self._seen: set[tuple[int, bytes, bytes]] = set()
        program = Program()
        self._load_rows = arrays.load_rows(program, -NUDGE * arrays.time_unit, arrays.penalty)
        self._item_rows = program.rows(len(arrays.cases), 1, 1)
        self._first_plan = program.width
        self._highs = program.load(presolve="off", simplex_strategy=4)  # primal, as columns are added
        self._shares = np.zeros(0)

    def add(self, plans: Iterable[ItemPlan]) -> int:
        """Add the plans that are new, and say how many were."""
        new = []
        for plan in plans:
            item, covered = plan.envelope.item, plan.envelope.covered.tobytes()
            key = (item, covered, plan.production.tobytes())
            if key not in self._seen:
                self._seen.add(key)
                self.envelopes[item].setdefault(covered, plan.envelope)
                new.append(plan)
        if new:
            self._add_columns(new)
        return len(new)

    def optimise(self, tolerance: float, should_stop: Callable[[], bool]) -> None:
        """Add plans until the mix is within `tolerance`, a share, of the best on the known envelopes."""
        paths = LotPaths(self.arrays, [envelope for known in self.envelopes for envelope in known.values()])
        centre = self.prices
        plans, best = self._cheapest(paths, centre)
        self.add(plans)
        for _ in range(MOST_ROUNDS):
            if (
                not self._solve(should_stop)
                or self.value - best <= tolerance * abs(self.value)
                or should_stop()
            ):
                return
            for weight in (SMOOTHING, 0.0):
                trial = weight * centre + (1 - weight) * self.prices
                plans, value = self._cheapest(paths, trial)
                if value > best:
                    centre, best = trial, value
                if self.add(self._improving(plans)):
                    break
            else:
                return

    def heaviest(self) -> list[ItemPlan]:
        """For each item, the plan with the largest share in the mix."""
        chosen = {self.plans[n].envelope.item: self.plans[n] for n in np.argsort(self._shares)}
        return [chosen.get(item, plan) for item, plan in enumerate(self.arrays.first_plans)]

    def _solve(self, should_stop: Callable[[], bool]) -> bool:
        if not run_highs(self._highs, should_stop):
            return False
        solution, arrays = self._highs.getSolution(), self.arrays
        values, duals = np.array(solution.col_value), np.array(solution.row_dual) * arrays.money
        self.prices = np.maximum(-duals[self._load_rows] / arrays.time_unit, 0)
        self.value = self._highs.getObjectiveValue() * arrays.money
        self.is_overloaded = bool(values[self._load_rows.size : self._first_plan].sum() > NUDGE)
        self._shares, self._item_duals = values[self._first_plan :], duals[self._item_rows]
        return True

    def _cheapest(self, paths: LotPaths, prices: Floats) -> tuple[list[ItemPlan], float]:
        production, cost = paths.cheapest(prices)
        order = np.lexsort((cost, paths.item))
        best = order[np.diff(paths.item[order], prepend=-1) > 0]
        plans = [ItemPlan(paths.envelopes[n], production[n].copy()) for n in best]
        return plans, float(cost[best].sum()) - self.arrays.time_value(prices)

    def _improving(self, plans: list[ItemPlan]) -> list[ItemPlan]:
        gain = self._item_duals - self.arrays.priced_costs(plans, self.prices)
        return [plans[n] for n in np.flatnonzero(gain > 1e-6 * self.arrays.money)]

    def _add_columns(self, plans: list[ItemPlan]) -> None:
        arrays, plant = self.arrays, self.arrays.plant
        item = np.array([plan.envelope.item for plan in plans])
        lots = np.array([plan.production for plan in plans])[:, None, :]
        load = plant.unit_time[item, :, None] * lots + plant.setup_time[item, :, None] * (lots > 0)
        entries = np.column_stack([(load / arrays.time_unit).reshape(len(plans), -1), np.ones(len(plans))])
        column, place = np.nonzero(entries)
        row = np.where(place < self._load_rows.size, place, self._item_rows[item[column]]).astype(np.int32)
        starts = column.searchsorted(np.arange(len(plans))).astype(np.int32)
        cost = arrays.priced_costs(plans, np.zeros(plant.capacity.shape)) / arrays.money
        bounds = np.zeros(len(plans)), np.full(len(plans), np.inf)
        self._highs.addCols(len(plans), cost, *bounds, len(row), starts, row, entries[column, place])
        self.plans += plans
