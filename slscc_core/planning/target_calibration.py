"""Calibration for a fill rate, a shortage cost or a reorder rule.

A fixed plan is solved again on more scenarios, for a fill rate that is adjusted until tuning paths confirm
the promise. A reorder rule is tuned on those paths directly.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slscc_core.demand.model import DemandModel
from slscc_core.methods.base import Monitor
from slscc_core.methods.solving import result_of
from slscc_core.model.case import Case
from slscc_core.model.evaluate import evaluate, replay
from slscc_core.model.feasibility import best_stock
from slscc_core.model.frozen import as_open_orders
from slscc_core.model.recovery import as_recovery, at_reachable_level
from slscc_core.model.result import Result, Status
from slscc_core.planning.budgeted_solver import BudgetedSolver
from slscc_core.planning.calibration import (
    MORE_SCENARIOS,
    MOST_CELLS,
    MOST_ROUNDS,
    MOST_SCENARIOS,
    TUNING,
    Verdict,
)
from slscc_core.planning.validation import FRESH_PATHS, assured

SAMPLE = 2000  # scenarios to solve a fixed plan on, or to show a rule on
TAIL = 20  # scenarios for each share of demand that may be late
WINDOW = 0.04  # of that share: needless safety that is not worth a solve


class TunedResult(NamedTuple):
    """A result, with the service that the tuning paths assure and its expected cost on them."""

    result: Result
    assured: float
    cost: float


class TargetCalibrator:
    """The search for the cheapest plan or rule that the tuning paths confirm."""

    def __init__(
        self, case: Case, first: Result, model: DemandModel, solver: BudgetedSolver, seed: int
    ) -> None:
        assert first.evaluation is not None
        self.case, self.first, self.model, self.solver, self.seed = case, first, model, solver, seed
        self.late = first.evaluation.late_periods
        self.promised = case.promise or 0.0
        self.demand = model.paths(case, FRESH_PATHS, (seed, TUNING))
        self.cumulative = self.demand.cumsum(axis=1)

    def run(self) -> tuple[Result, Verdict]:
        """Return the cheapest confirmed result, or else the safest, with the verdict."""
        found = [self._candidate(self.first)]
        if self.promised < 1 and not self.solver.stopped:
            # A rule's figures must come from paths that it was not tuned on, so the first is no rival.
            found = [self._rule()] if self.case.policy == "reorder" else found + self._plans()
        confirmed = [candidate for candidate in found if candidate.assured >= self.promised]
        best = min(confirmed, key=lambda c: c.cost) if confirmed else max(found, key=lambda c: c.assured)
        result, stopped = best.result, self.solver.stopped
        if stopped is Status.CANCELLED or (stopped and not confirmed):
            result = replace(result, status=stopped)
        if confirmed:
            return result, Verdict.NOT_NEEDED if best.result is self.first else Verdict.CONFIRMED
        best_case = best_stock(self.case, self.cumulative)
        if (best_case < 0).any() and assured(self.case, best_case, self.demand, self.late) < self.promised:
            return result, Verdict.OUT_OF_REACH
        return result, Verdict.STOPPED if stopped else Verdict.TOO_HIGH

    def _rule(self) -> TunedResult:
        from slscc_core.planning.reorder import tuned_rule

        monitor = Monitor()
        rule = tuned_rule(as_open_orders(self.case), self.model, self.late, self.seed, self.solver.watch)
        sample = self._redrawn(SAMPLE)
        result = result_of(sample, evaluate(sample, rule, late=self.late), self.first.method, monitor, None)
        return self._candidate(as_recovery(sample, self.late, result) if self.late else result)

    def _plans(self) -> list[TunedResult]:
        sample = self._redrawn(max(SAMPLE, round(TAIL / (1 - self.promised))))
        if self.case.fill_rate is None:
            return [self._candidate(self.solver.solve(sample))]
        window, level = WINDOW * (1 - self.promised), self.promised
        found: list[TunedResult] = []
        for round_ in range(MOST_ROUNDS):
            posed = at_reachable_level(sample.replace(fill_rate=level), self.late)
            if posed is None or self.solver.stopped:
                break
            rough = not round_
            candidate = self._candidate(self.solver.solve(posed, share=1 / 3, rough=rough, late=self.late))
            margin = candidate.assured - self.promised
            if not rough:
                repeated = any(other.cost == candidate.cost for other in found)
                found.append(candidate)
                if (
                    0 <= margin <= window
                    or (repeated and margin > 0)
                    or (margin < 0 and posed.promise != level)
                ):
                    break
            # Whole lots may leave a plan above its level, so a rise starts from what the plan reached.
            start = level if margin >= 0 else candidate.result.fill_rate or level
            factor = np.clip((1 - self.promised - window / 2) / max(1 - candidate.assured, 1e-12), 0.1, 3)
            level = round(float(np.clip(1 - (1 - start) * factor, self.promised / 2, 1)), 8)
        return found

    def _redrawn(self, count: int) -> Case:
        count = min(count, MOST_SCENARIOS, MOST_CELLS // self.case.horizon)
        if count <= len(self.case.scenarios):
            return self.case
        return self.model.redrawn(self.case, count, (self.seed, MORE_SCENARIOS))

    def _candidate(self, result: Result) -> TunedResult:
        assert result.evaluation is not None
        run = replay(self.case, result.evaluation.decision, self.cumulative)
        return TunedResult(
            result, assured(self.case, run.stock, self.demand, self.late), float(run.cost.mean())
        )
