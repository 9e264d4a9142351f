"""Correct a plan for being tuned to its own scenarios.

The plan is solved again, on more scenarios and giving up fewer of them, until tuning paths confirm the
promised service level. The figures that are reported come from a third set of paths.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.errors import MethodError
from slscc_core.demand.model import DemandModel
from slscc_core.methods import registry
from slscc_core.methods.base import GAP_TOLERANCE
from slscc_core.model.case import Case
from slscc_core.model.evaluate import never_short, replay
from slscc_core.model.feasibility import best_stock, find_shortfall, within_reach
from slscc_core.model.recovery import deferred, periods_at_risk, periods_unfilled
from slscc_core.model.result import Result, Status
from slscc_core.planning.budgeted_solver import BudgetedSolver
from slscc_core.planning.validation import FRESH_PATHS, Z_CONFIRMED, assured, wilson

TUNING, MORE_SCENARIOS, REPORTING = 1, 2, 3  # streams of random numbers that never meet
TAIL = 40  # scenarios wanted beyond the service level; they set how hard a solve is
FEWEST_SCENARIOS = 400  # so that all levels up to 90% share one sample, and their costs compare
MOST_SCENARIOS = 10_000
MOST_CELLS = 500_000
MOST_ROUNDS = 7  # of solving one sample
MOST_SAMPLES, GROWTH = 4, 3
SCALABLE = (*registry.AUTO, "n-slscc", "branch-and-bound")  # the others get more scenarios only in need


class Verdict(StrEnum):
    """How calibration ended: whether fresh paths confirm the promise, and if not, why."""

    CONFIRMED = "confirmed"
    NOT_NEEDED = "not_needed"
    OUT_OF_REACH = "out_of_reach"  # of the plant rules
    TOO_HIGH = "too_high"  # for any number of scenarios that can be solved
    STOPPED = "stopped"


@dataclass(frozen=True)
class Calibration:
    """What calibration did to keep the promise on fresh demand, and what that cost."""

    verdict: Verdict
    promised: float | None  # this and the next are None with a shortage cost
    solved_for: float | None  # the in-sample level that was asked of the solver
    scenarios: int
    solves: int
    service_before: float  # delivered by the uncorrected plan: its fill rate, if that is the target
    cost_before: float  # its expected cost, on the same paths
    extra_cost: float
    holds_from: str | None = None  # where the promise is out of reach: the period from which it is kept

    @property
    def extra_share(self) -> float:
        """The extra cost as a share of the uncorrected plan's expected cost."""
        return self.extra_cost / self.cost_before if self.cost_before else 0.0

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON values, with the verdict as text."""
        return vars(self) | {"verdict": self.verdict.value}


@dataclass(frozen=True, eq=False)
class Trial:
    """A plan, with its risk and its expected cost on the tuning paths."""

    case: Case
    result: Result
    risk: float
    cost: float


def confirmed_late_periods(case: Case, model: DemandModel, seed: int) -> int:
    """How many periods pass before the tuning paths can confirm the promise.

    A case's own scenarios are too few to tell: they may put the catch-up a period too soon or too late.
    """
    demand = model.paths(case, FRESH_PATHS, (seed, TUNING))
    stock = best_stock(case, demand.cumsum(axis=1))
    if case.fill_rate is not None:
        soonest = periods_unfilled(stock, demand, np.ones(FRESH_PATHS), case.fill_rate)
        lates = range(soonest, case.horizon)
        return next((t for t in lates if assured(case, stock, demand, t) >= case.fill_rate), case.horizon)
    return periods_at_risk(stock, np.full(FRESH_PATHS, 1 / FRESH_PATHS), _allowed_risk(case))


def _allowed_risk(case: Case) -> float:
    return wilson(1 - case.service_level, FRESH_PATHS, Z_CONFIRMED)[0]


class Calibrator:
    """A search for the most scenarios to give up while the tuning paths still confirm the promise.

    If the `first` plan is a recovery, the promise is for the periods after its late ones.
    """

    def __init__(
        self, case: Case, first: Result, model: DemandModel, solver: BudgetedSolver, seed: int
    ) -> None:
        assert first.evaluation is not None
        self.case, self.model, self.solver, self.seed = case, model, solver, seed
        self.late = first.evaluation.late_periods
        self.fast = first.method in SCALABLE
        self.demand = model.paths(case, FRESH_PATHS, (seed, TUNING)).cumsum(axis=1)
        self.promised_risk = 1 - case.service_level
        self.allowed = _allowed_risk(case)
        self.window = min(0.005, 0.15 * self.promised_risk)  # of needless safety that is not worth a solve
        self.most = min(MOST_SCENARIOS, MOST_CELLS // case.horizon)
        self.first = self._trial(first)
        self.trials = [self.first]
        self.blocked = self._risk(best_stock(case, self.demand)) > self.allowed

    def run(self) -> tuple[Result, Verdict]:
        """Search, and return the cheapest confirmed result, or else the least risky, with the verdict."""
        settled = (
            self._on_target(self.first) if self.fast and self.first.risk else self._confirmed(self.first)
        )
        if self.promised_risk > 0 and not settled:
            self._explore()
        if confirmed := [trial for trial in self.trials if self._confirmed(trial)]:
            best = self._proven(min(confirmed, key=lambda trial: trial.cost))
        else:
            best = self._proven(min(self.trials, key=lambda trial: trial.risk))
        if self.solver.stopped is Status.CANCELLED:  # a full search might have found a cheaper plan
            best = _marked(best, Status.CANCELLED)
        if self._confirmed(best):
            return best.result, Verdict.NOT_NEEDED if best.case is self.first.case else Verdict.CONFIRMED
        if self.solver.stopped and self.promised_risk > 0 and not self.blocked:
            return _marked(best, self.solver.stopped).result, Verdict.STOPPED
        return best.result, Verdict.OUT_OF_REACH if self.blocked else Verdict.TOO_HIGH

    def _explore(self) -> None:
        case = self.case
        wanted = 100 * math.ceil(TAIL / self.promised_risk / 100 - 1e-9)
        count = min(max(wanted, FEWEST_SCENARIOS), self.most)
        if count > len(case.scenarios) and self.fast:
            larger = self._redrawn(count)
            with suppress(MethodError):  # a method that was chosen by name may refuse so many scenarios
                registry.choose(larger, self.solver.method)
                case = larger
        with suppress(MethodError):
            for _ in range(MOST_SAMPLES):
                if self._tighten(case) or self.blocked or self.solver.stopped:
                    return
                if len(case.scenarios) >= self.most:
                    return
                case = self._redrawn(min(GROWTH * len(case.scenarios), self.most))

    def _redrawn(self, count: int) -> Case:
        return self.model.redrawn(self.case, count, (self.seed, MORE_SCENARIOS))

    def _tighten(self, case: Case) -> bool:
        """Bracket the number to give up. One more scenario given up adds about 1/count of risk."""
        count = len(case.scenarios)
        fewest = int((~within_reach(deferred(case, self.late))).sum())
        if fewest == count:
            return False
        # Where the rules put the promise out of reach, this tries the safest plan that they allow.
        safe, unsafe = fewest - 1, max(int(case.risk_budget * count), fewest) + 1
        aim = self.allowed - self.window / 2
        guess = aim * count - self._overfit(count)
        for round_ in range(MOST_ROUNDS):
            if unsafe - safe <= 1 or self.solver.stopped:
                break
            if round_ == MOST_ROUNDS - 1 and safe < fewest:
                guess = fewest
            given_up = int(np.clip(round(guess), safe + 1, unsafe - 1))
            tighter = case.replace(service_level=round(1 - given_up / count, 12))
            trial = self._trial(self.solver.solve(tighter, share=1 / 3, rough=True, late=self.late))
            self.trials.append(trial)
            if self._on_target(trial):
                return True
            if self._confirmed(trial):
                safe = given_up
            else:  # with ties, a plan may miss fewer scenarios than it is allowed to
                missed = round((1 - (trial.result.service_level or 0)) * count)
                unsafe = min(given_up, max(missed, safe + 1))
            guess = given_up + (aim - trial.risk) * count
        return safe >= fewest

    def _overfit(self, count: int) -> float:
        """A first guess, in scenarios, at how many more a plan misses than it gives up."""
        before = len(self.first.case.scenarios)
        return max(self.first.risk - self.promised_risk, 0) * math.sqrt(before * count)

    def _proven(self, rough: Trial) -> Trial:
        """Rough or hurried solves found the level; the plan handed over is solved to the gap asked for."""
        if (rough.result.gap or 0) <= self.solver.gap + GAP_TOLERANCE:
            return _marked(rough, Status.OPTIMAL)
        case = rough.case
        while not self.solver.stopped:
            trial = self._trial(self.solver.solve(case, late=self.late))
            if self.solver.stopped and trial.cost > rough.cost:
                break
            if self._confirmed(trial) or not self._confirmed(rough):
                return trial
            level = min(1.0, round(case.service_level + 1 / len(case.scenarios), 12))
            tighter = case.replace(service_level=level)
            if case.service_level == 1 or find_shortfall(deferred(tighter, self.late)):
                break
            case = tighter
        return _marked(rough, self.solver.stopped or Status.FEASIBLE)

    def _trial(self, result: Result) -> Trial:
        case, plan = result.case, result.evaluation
        assert case is not None and plan is not None
        run = replay(case, plan.production, self.demand)
        return Trial(case, result, self._risk(run.stock), float(run.cost.mean()))

    def _risk(self, stock: Floats) -> float:
        return 1 - float(never_short(stock, self.late).mean())

    def _confirmed(self, trial: Trial) -> bool:
        return trial.risk <= self.allowed

    def _on_target(self, trial: Trial) -> bool:
        return self.allowed - self.window <= trial.risk <= self.allowed


def _marked(trial: Trial, status: Status) -> Trial:
    return replace(trial, result=replace(trial.result, status=status))
