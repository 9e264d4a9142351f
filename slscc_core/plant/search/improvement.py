"""Fix and optimise, on all threads. When that stalls on a small plant, one thread starts on the proof."""

import math
import time
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from queue import SimpleQueue
from threading import Event
from typing import Any

import numpy as np

from slscc_core.methods.base import Monitor
from slscc_core.plant.search.arrays import ItemPlan
from slscc_core.plant.search.bounds import PlantBounds
from slscc_core.plant.search.neighbourhoods import Neighbourhoods, Shape
from slscc_core.plant.search.restricted import Neighbourhood, improve
from slscc_core.runtime.progress import Watch

MIP_SECONDS = 1.5  # of processor time, after which a neighbourhood counts as too large
EASY_SECONDS = 0.6
EXACT_ITEM_PERIODS, EXACT_RUNGS = 2_500, 60_000  # the largest plant that SCIP is given
OVERLOAD_PROOF_SECONDS = 10  # on the least overload, once it is proven that there is some
HOPELESS = 300  # neighbourhoods in a row without a gain


class Improvement:
    """Improves the best plan until it is proven, the monitor says stop, or nothing is left to try."""

    def __init__(self, bounds: PlantBounds, threads: Executor, workers: int) -> None:
        self.bounds, self.threads, self.workers = bounds, threads, workers
        self.best, self.arrays, self.monitor = bounds.best, bounds.arrays, bounds.monitor
        self.neighbourhoods = Neighbourhoods(self.best, bounds.master)
        self.failures = 0
        self._stop = Event()
        self._jobs: dict[Future[Any], Shape | None] = {}  # None is the proof
        self._found: SimpleQueue[list[ItemPlan]] = SimpleQueue()
        self._proof: Monitor | None = None
        self._proof_of_overload: bool | None = None  # what the last proof was about
        self._fitted: set[tuple[int, bytes]] = set()  # set-ups whose best covered set is known
        cells = self.arrays.setup_cost.size
        self._patience = 4 + cells // 20
        rungs = sum(case.risk_budget * case.weights.size * case.horizon for case in self.arrays.cases)
        self._can_prove = cells <= EXACT_ITEM_PERIODS and rungs <= EXACT_RUNGS

    def run(self, most: float = math.inf) -> None:
        """Search, in at most so many neighbourhoods."""
        self._stop.clear()
        try:
            while not self._is_over() and (most > 0 or self._jobs):
                if most > 0:
                    self._start_proof()
                while most > 0 and self._has_room():
                    self._start_neighbourhood()
                    most -= 1
                for job in wait(self._jobs, 0.05, FIRST_COMPLETED).done:
                    self._finish(job)
                self._hear_proof()
        finally:
            self._stop.set()
            wait(self._jobs)
        for job in list(self._jobs):
            self._finish(job)

    def _is_over(self) -> bool:
        if self.bounds.is_proven or self.monitor.should_stop():
            return True
        if self._proof or (self.failures >= self._patience and self._proof_is_due()):
            return False
        return self.failures >= (min(self._patience, 30) + 10 if self.bounds.is_infeasible else HOPELESS)

    def _has_room(self) -> bool:
        searching = sum(shape is not None for shape in self._jobs.values())
        if self._proof:  # a search that has long been idle leaves the processor to the proof
            return searching < max(1, self.workers - 1) and self.failures < 3 * self._patience
        return searching < self.workers and self.failures < HOPELESS

    def _start_neighbourhood(self) -> None:
        shape = self.neighbourhoods.next_shape()
        if (near := self.neighbourhoods.draw(shape)) is None:
            self.failures += 1
            shape.learn(False, True, EASY_SECONDS / 10)
            return
        unfitted = self._unfitted()
        self._jobs[self.threads.submit(self._search, near, unfitted)] = shape

    def _unfitted(self) -> list[ItemPlan]:
        """Some plans whose set-ups are new, so that another covered set may suit them better."""
        keys = {(i, (plan.production > 0).tobytes()): plan for i, plan in enumerate(self.best.plans)}
        if not self._fitted:
            self._fitted = self.bounds.priced_setups
        new = [key for key in keys if key not in self._fitted and not self.arrays.is_firm[key[0]]][:20]
        self._fitted.update(new)
        return [keys[key] for key in new]

    def _search(self, near: Neighbourhood, unfitted: list[ItemPlan]) -> tuple[Any, ...]:
        refitted = [self.bounds.refitted(plan.envelope.item, plan.production > 0) for plan in unfitted]
        started = time.thread_time()
        plans, is_solved = improve(
            self.arrays, near, lambda: self._stop.is_set() or time.thread_time() - started > MIP_SECONDS
        )
        return refitted, plans, is_solved, time.thread_time() - started

    def _finish(self, job: Future[Any]) -> None:
        shape = self._jobs.pop(job)
        if shape is None:
            self._hear_proof(job.result())
            self._proof = None
            return
        refitted, plans, is_solved, seconds = job.result()
        self.bounds.master.add(refitted)
        is_better = bool(plans) and self.best.offer(plans)
        self.failures = 0 if is_better else self.failures + 1
        shape.learn(is_better, is_solved and seconds < EASY_SECONDS, seconds)

    def _proof_is_due(self) -> bool:
        """Each of the two proofs, of overload while no plan fits and then of cost, is tried once."""
        return self._can_prove and self._proof_of_overload is not (not self.best.plan.fits)

    def _start_proof(self) -> None:
        if self._proof or self.failures < self._patience or not self._proof_is_due():
            return
        with self.monitor.off_the_clock():  # most solves end without CVXPY, which is slow to import
            from slscc_core.plant.search.proof import ExactModel

        self._proof_of_overload = of_overload = not self.best.plan.fits
        give_up = self.monitor.seconds + OVERLOAD_PROOF_SECONDS

        def is_needless() -> bool:
            is_settled = self.best.plan.fits or (self.bounds.is_infeasible and self.monitor.seconds > give_up)
            return self._stop.is_set() or (of_overload and is_settled)

        self._proof = proof = Monitor(self.monitor.gap, watch=Watch(cancelled=is_needless))
        cutoff = (self.best.overload if of_overload else self.best.plan.cost) * (1 - 0.99 * self.monitor.gap)
        job = self.threads.submit(
            lambda: ExactModel(self.arrays, of_overload=of_overload).solve(proof, cutoff, self._found.put)
        )
        self._jobs[job] = None

    def _hear_proof(self, bound: float = 0.0) -> None:
        while not self._found.empty():
            if self.best.offer(self._found.get()):
                self.failures = 0
        if self._proof and np.isfinite(bound := max(bound, self._proof.lower_bound)):
            if self._proof_of_overload:
                self.bounds.raise_overload(bound)
            else:
                self.bounds.raise_cost(bound)
