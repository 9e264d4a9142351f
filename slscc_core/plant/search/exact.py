"""SCIP's turns at a small plant: on its overload while no plan fits, and on its cost once one does."""

import math
from concurrent.futures import Executor, Future
from queue import SimpleQueue
from threading import Event

from slscc_core.methods.base import Monitor
from slscc_core.plant.search.arrays import ItemPlan
from slscc_core.plant.search.bounds import PlantBounds
from slscc_core.runtime.progress import Watch

MOST_ITEM_PERIODS, MOST_RUNGS = 2_500, 60_000  # the largest plant that SCIP is given
OVERLOAD_SECONDS = 10  # on the least overload, once it is proven that there is some


class ExactSearch:
    """Runs the exact model in a thread, and passes on its plans and bounds."""

    def __init__(self, bounds: PlantBounds, threads: Executor, stop: Event) -> None:
        self.bounds, self.best, self.threads, self.stop = bounds, bounds.best, threads, stop
        self.job: Future[float] | None = None
        self._found: SimpleQueue[list[ItemPlan]] = SimpleQueue()
        self._monitor = Monitor()
        self._of_overload: bool | None = None  # what the last turn was about
        arrays = bounds.arrays
        rungs = sum(case.risk_budget * case.weights.size * case.horizon for case in arrays.cases)
        self._is_small = arrays.setup_cost.size <= MOST_ITEM_PERIODS and rungs <= MOST_RUNGS

    @property
    def has_turn(self) -> bool:
        """Whether a turn is left to start."""
        return self._is_small and self.job is None and self._of_overload is not (not self.best.plan.fits)

    def start(self) -> None:
        """Start a turn, which looks only for plans that beat the best by more than the gap."""
        best, monitor = self.best, self.bounds.monitor
        with monitor.off_the_clock():  # most solves end without CVXPY, which is slow to import
            from slscc_core.plant.search.exact_model import ExactModel

        self._of_overload = of_overload = not best.plan.fits
        give_up = monitor.seconds + OVERLOAD_SECONDS

        def is_needless() -> bool:
            is_settled = best.plan.fits or (self.bounds.is_infeasible and monitor.seconds > give_up)
            return self.stop.is_set() or (of_overload and is_settled)

        self._monitor = own = Monitor(monitor.gap, watch=Watch(cancelled=is_needless))
        cutoff = (best.overload if of_overload else best.plan.cost) * (1 - 0.99 * monitor.gap)
        self.job = self.threads.submit(
            lambda: ExactModel(best.arrays, of_overload=of_overload).solve(own, cutoff, self._found.put)
        )

    def collect(self) -> None:
        """Pass on what the turn has found since the last call."""
        if self.job is None:
            return
        bound = self._monitor.lower_bound
        if self.job.done():
            bound, self.job = max(bound, self.job.result()), None
        while not self._found.empty():
            self.best.offer(self._found.get())
        if math.isfinite(bound):
            (self.bounds.raise_overload if self._of_overload else self.bounds.raise_cost)(bound)
