"""Look for better plans on all threads. When that stalls on a small plant, SCIP starts on the proof."""

import math
import time
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import replace
from threading import Event
from typing import Any

import numpy as np

from slscc_core.plant.search.arrays import ItemPlan
from slscc_core.plant.search.bounds import PlantBounds
from slscc_core.plant.search.exact import ExactSearch
from slscc_core.plant.search.neighbourhoods import Neighbourhoods, shapes
from slscc_core.plant.search.operators import (
    Annealing,
    FixAndOptimise,
    Operator,
    Proposal,
    Recombination,
    Task,
)

FEW, HOPELESS = 5, 300  # tries in a row without a gain
TINY = 40  # items × periods, at which MIPs alone do well and nobody should wait for the compiler


class Improvement:
    """Improves the best plan until it is proven, the monitor says stop, or nothing is left to try."""

    def __init__(self, bounds: PlantBounds, threads: Executor, workers: int) -> None:
        self.bounds, self.threads, self.workers = bounds, threads, workers
        self.best, self.arrays, self.monitor = bounds.best, bounds.arrays, bounds.monitor
        self.neighbourhoods = near = Neighbourhoods(self.best, bounds.master)
        self.operators: list[Operator] = [
            FixAndOptimise(near, shape) for shape in shapes(self.arrays.plant.horizon)
        ]
        self._first: Operator = self.operators[1]
        if self.arrays.setup_cost.size > TINY:
            self._first = annealing = Annealing(near)
            self.operators += [annealing, Recombination(annealing)]
        self.failures = 0
        self._stop = Event()
        self._exact = ExactSearch(bounds, threads, self._stop)
        self._jobs: dict[Future[Any], Operator] = {}
        self._patience = 1 + self.arrays.setup_cost.size // 10

    def run(self, tries: float = math.inf) -> None:
        """Search. A limit on the tries is for a quick first plan, and leaves the proof out."""
        self._stop.clear()
        self._is_fresh = True  # so the first try is the one that usually gains most
        exact = self._exact
        try:
            while not self._is_over() and (tries > 0 or self._jobs):
                if tries == math.inf and self.failures >= self._patience and exact.has_turn:
                    exact.start()
                while tries > 0 and self._has_room():
                    self._start()
                    tries -= 1
                running = [*self._jobs, *filter(None, [exact.job])]
                self._collect(wait(running, 0.05, FIRST_COMPLETED).done)
        finally:
            self._stop.set()
            done = wait([*self._jobs, *filter(None, [exact.job])]).done
        self._collect(done)

    def _is_over(self) -> bool:
        if self.bounds.is_proven or self.monitor.should_stop() or not self.arrays.plant.resources:
            return True
        if self.bounds.is_least_overloaded:  # the cost of a plan that cannot be run is worth a few tries
            return self.failures >= FEW
        if self._exact.job or (self._exact.has_turn and self.failures >= self._patience):
            return False
        return self.failures >= self._most_failures

    @property
    def _most_failures(self) -> int:
        return min(self._patience, 10) + FEW if self.bounds.is_infeasible else HOPELESS

    def _has_room(self) -> bool:
        if self._exact.job:  # a search that has long been idle leaves the processor to the proof
            return len(self._jobs) < max(1, self.workers - 1) and self.failures < 3 * self._patience + FEW
        return len(self._jobs) < self.workers and self.failures < self._most_failures

    def _start(self) -> None:
        odds = np.array([operator.odds for operator in self.operators])
        drawn = self.operators[self.neighbourhoods.rng.choice(len(odds), p=odds / odds.sum())]
        for operator in (drawn, self._first, self.operators[1])[int(self._is_fresh) :]:
            if task := operator.task():
                self._jobs[self.threads.submit(self._attempt, task, self.best.plans)] = operator
                self._is_fresh = False
                return
        self.failures += 1

    def _attempt(self, task: Task, base: list[ItemPlan]) -> tuple[Proposal, float, list[ItemPlan]]:
        """A try is judged with the covered sets that suit it, or the best plan's would always look better."""
        started = time.thread_time()
        proposal, refitted = task(self._stop.is_set), list[ItemPlan]()
        if proposal.plans and not self.arrays.is_firm.all():
            changes = {plan.envelope.item: plan for plan in proposal.plans}
            rival = self.best.rival(
                [[changes.get(i, plan) for i, plan in enumerate(base)]], self._stop.is_set
            )
            refitted = self.bounds.refit(rival, self._stop.is_set)
            proposal = replace(
                proposal,
                plans=[
                    new
                    for i, new in enumerate(rival.plans)
                    if i in changes or new.envelope is not base[i].envelope
                ],
            )
        return proposal, time.thread_time() - started, refitted

    def _collect(self, done: set[Future[Any]]) -> None:
        self._exact.collect()
        for job in done & self._jobs.keys():
            proposal, seconds, refitted = job.result()
            self.bounds.master.add(refitted)
            is_better = bool(proposal.plans) and self.best.offer(proposal.plans)
            self._jobs.pop(job).learn(proposal, is_better, seconds)
            is_gain = is_better and not self.bounds.is_least_overloaded
            self.failures = 0 if is_gain else self.failures + 1
