"""Correct a plan for being tuned to its own scenarios.

The plan is solved again, on more scenarios and giving up fewer of them, until tuning paths confirm the
promised service level. The figures that are reported come from a third set of paths.
"""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

import numpy as np

from slscc_core.analysis.solver import Solver
from slscc_core.analysis.validation import FRESH_PATHS, wilson
from slscc_core.case import Case
from slscc_core.demand.model import DemandModel
from slscc_core.errors import MethodError
from slscc_core.evaluate import never_short, stock_levels
from slscc_core.feasibility import within_reach
from slscc_core.result import Result, Status

TUNING, MORE_SCENARIOS, REPORTING = 1, 2, 3  # streams of random numbers that never meet
Z_CONFIRMED = 1.645  # one-sided 95%
FAST_METHOD = "lot-path"
TAIL_FAST, TAIL_SLOW = 40, 12  # scenarios wanted beyond the service level; they set how hard a solve is
MOST_SCENARIOS = 10_000
MOST_CELLS = 500_000
MOST_ROUNDS = 7


class Verdict(StrEnum):
    CONFIRMED = "confirmed"
    NOT_NEEDED = "not_needed"
    OUT_OF_REACH = "out_of_reach"  # of the plant rules
    TOO_HIGH = "too_high"  # for any number of scenarios that can be solved
    STOPPED = "stopped"


@dataclass(frozen=True)
class Calibration:
    verdict: Verdict
    promised: float
    solved_for: float  # the in-sample level that was asked of the solver
    scenarios: int
    solves: int
    service_before: float  # delivered by the uncorrected plan
    cost_before: float  # its expected cost, on the same paths
    extra_cost: float

    @property
    def extra_share(self) -> float:
        return self.extra_cost / self.cost_before if self.cost_before else 0.0

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"verdict": self.verdict.value}


@dataclass(frozen=True, eq=False)
class Trial:
    case: Case
    result: Result
    risk: float  # on the tuning paths


class Search:
    """For the most scenarios that can be given up while the tuning paths still confirm the promise."""

    def __init__(self, case: Case, first: Result, model: DemandModel, solver: Solver, seed: int) -> None:
        self.model, self.solver, self.seed = model, solver, seed
        self.fast = first.method == FAST_METHOD
        self.demand = model.paths(case, FRESH_PATHS, (seed, TUNING)).cumsum(axis=1)
        self.promised_risk = 1 - case.service_level
        self.allowed = wilson(self.promised_risk, FRESH_PATHS, Z_CONFIRMED)[0]
        self.window = min(0.005, 0.15 * self.promised_risk)  # of needless safety that is not worth a solve
        self.most = min(MOST_SCENARIOS, MOST_CELLS // case.horizon)
        self.first = self._trial(case, first)
        self.trials = [self.first]
        self.blocked = False

    def run(self) -> tuple[Trial, Verdict]:
        if self._confirmed(self.first):
            return self.first, Verdict.NOT_NEEDED
        if self.promised_risk <= 0:
            return self.first, Verdict.TOO_HIGH
        case = self._with_enough_scenarios(self.first.case)
        try:
            self._tighten_and_grow(case)
        except MethodError:  # the chosen method cannot take so many scenarios
            if len(self.trials) == 1:
                self._tighten(self.first.case)
        if confirmed := [trial for trial in self.trials if self._confirmed(trial)]:
            return self._proven(max(confirmed, key=lambda trial: trial.risk))
        return self._proven(min(self.trials, key=lambda trial: trial.risk))

    def _with_enough_scenarios(self, case: Case) -> Case:
        tail = TAIL_FAST if self.fast else TAIL_SLOW
        wanted = min(100 * math.ceil(tail / self.promised_risk / 100 - 1e-9), self.most)
        if len(case.scenarios) >= wanted or (not self.fast and self.solver.method not in ("auto", "compact")):
            return case
        return self.model.redrawn(case, wanted, (self.seed, MORE_SCENARIOS))

    def _tighten_and_grow(self, case: Case) -> None:
        while not (self._tighten(case) or self.blocked or self.solver.stopped):
            if len(case.scenarios) >= self.most:
                return
            count = min(3 * len(case.scenarios), self.most)
            case = self.model.redrawn(case, count, (self.seed, MORE_SCENARIOS))

    def _tighten(self, case: Case) -> bool:
        """Bracket the number to give up. One more scenario given up adds about 1/count of risk."""
        count = len(case.scenarios)
        fewest = int((~within_reach(case)).sum())
        self.blocked = fewest > 0
        safe, unsafe = fewest - 1, int(case.risk_budget * count) + 1
        aim = self.allowed - self.window / 2
        guess = aim * count - self._overfit(count)
        for round_ in range(MOST_ROUNDS):
            if unsafe - safe <= 1 or self.solver.stopped:
                break
            if round_ == MOST_ROUNDS - 1 and safe < fewest:
                guess = fewest
            given_up = int(np.clip(round(guess), safe + 1, unsafe - 1))
            trial = self._solve(case.replace(service_level=1 - given_up / count), rough=not self.fast)
            guess = given_up + (aim - trial.risk) * count
            assert trial.result.plan is not None
            missed = int((~trial.result.plan.met).sum())
            if not self._confirmed(trial):
                unsafe = min(given_up, max(missed, safe + 1))
            elif trial.risk >= self.allowed - self.window:
                return True
            else:
                safe = given_up
        return safe >= fewest

    def _overfit(self, count: int) -> float:
        """A first guess, in scenarios, at how many more a plan misses than it gives up."""
        before = len(self.first.case.scenarios)
        return max(self.first.risk - self.promised_risk, 0) * math.sqrt(before * count)

    def _proven(self, trial: Trial) -> tuple[Trial, Verdict]:
        """Rough solves found the level; the plan that is handed over is solved to the gap asked for."""
        if trial is not self.first and (trial.result.gap or 0) > self.solver.gap:
            trial = self._finished(trial)
        if self._confirmed(trial):
            return trial, Verdict.CONFIRMED
        if self.solver.stopped:
            return trial, Verdict.STOPPED
        return trial, Verdict.OUT_OF_REACH if self.blocked else Verdict.TOO_HIGH

    def _finished(self, rough: Trial) -> Trial:
        case, step = rough.case, 1 / len(rough.case.scenarios)
        for _ in range(3):
            if self.fast or self.solver.stopped or case.weights[~within_reach(case)].sum() > case.risk_budget:
                break
            trial = self._trial(case, self.solver.solve(case))
            if self._confirmed(trial) or not self._confirmed(rough):
                return trial
            case = case.replace(service_level=min(1.0, case.service_level + step))
        # The rough plan keeps the promise, but is not proven within the gap asked for.
        status = self.solver.stopped or Status.FEASIBLE
        return replace(rough, result=replace(rough.result, status=status))

    def _solve(self, case: Case, rough: bool) -> Trial:
        self.trials.append(self._trial(case, self.solver.solve(case, share=1 / 3, rough=rough)))
        return self.trials[-1]

    def _trial(self, case: Case, result: Result) -> Trial:
        assert result.plan is not None
        return Trial(
            case, result, 1 - float(never_short(stock_levels(result.plan.supply, self.demand)).mean())
        )

    def _confirmed(self, trial: Trial) -> bool:
        return trial.risk <= self.allowed
