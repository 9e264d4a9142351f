"""The best plan so far."""

from collections.abc import Callable, Sequence

import numpy as np

from slscc_core.methods.base import Monitor
from slscc_core.model.evaluate import evaluate, violations
from slscc_core.plant.evaluate import PlantEvaluation, evaluate_plant
from slscc_core.plant.search.arrays import ItemPlan, PlantArrays
from slscc_core.plant.search.quantities import best_quantities
from slscc_core.runtime.progress import Watch

CLEARLY = 1e-9  # relative: a smaller gain is rounding


class PlantIncumbent:
    """The plan with the least overload, and among those the cheapest. Every item's rules hold in it."""

    def __init__(self, arrays: PlantArrays, monitor: Monitor) -> None:
        self.arrays, self.monitor = arrays, monitor
        self.plans = arrays.first_plans
        self.plan = arrays.first
        self._report()

    @property
    def overload(self) -> float:
        """The total time beyond capacity and overtime."""
        return float(self.plan.overload.sum())

    @property
    def penalty(self) -> float:
        """A price on overload at which even the last of it is worth a new plan for some items."""
        if self.plan.fits:
            return self.arrays.penalty
        return float(
            np.clip(3e3 * self.arrays.money / self.overload, self.arrays.penalty, 1e3 * self.arrays.penalty)
        )

    def rival(
        self, candidates: Sequence[Sequence[ItemPlan]], should_stop: Callable[[], bool]
    ) -> "PlantIncumbent":
        """The best of some plans for all items, as an incumbent of its own. It leaves this one alone."""
        rival = PlantIncumbent(self.arrays, Monitor(watch=Watch(cancelled=should_stop)))
        for plans in candidates:
            rival.offer(plans)
        return rival

    def offer(self, changes: Sequence[ItemPlan], *, requantify: bool = True) -> bool:
        """Try other plans for some items, with all quantities chosen anew. Says whether that was better."""
        plans = list(self.plans)
        for plan in changes:
            plans[plan.envelope.item] = plan
        is_better = self._keep_if_better(plans)
        if requantify and self.arrays.plant.resources:
            polished = best_quantities(self.arrays, plans, self.penalty, self.monitor.should_stop)
            is_better |= polished is not None and self._keep_if_better(polished)
        return is_better

    def _keep_if_better(self, plans: list[ItemPlan]) -> bool:
        items = list(self.plan.items)
        for i, (case, new, old) in enumerate(zip(self.arrays.cases, plans, self.plans, strict=True)):
            if new.envelope is not old.envelope or not np.array_equal(new.production, old.production):
                items[i] = evaluate(case, new.production, new.envelope.covered)
                if violations(case, items[i]):
                    return False
        plan = evaluate_plant(self.arrays.plant, items)
        if not self._is_beaten_by(plan):
            return False
        self.plans, self.plan = plans, plan
        self._report()
        return True

    def _is_beaten_by(self, plan: PlantEvaluation) -> bool:
        change = float(plan.overload.sum()) - self.overload
        if abs(change) > 1e-7 * self.overload:
            return change < 0
        return plan.cost < self.plan.cost * (1 - CLEARLY)

    def _report(self) -> None:
        self.monitor.report(cost=self.plan.cost if self.plan.fits else np.inf)
