"""`lot-path`: a plan is a shortest path of lots, tied by prices to a knapsack of scenarios to give up."""

from collections.abc import Callable

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.methods.base import Monitor, Solution, unsupported
from slscc_core.methods.compiler import Compiler
from slscc_core.methods.lot_path.ladders import Stopped
from slscc_core.methods.lot_path.network import build_network
from slscc_core.methods.lot_path.plans import Candidate, LotPathIncumbent
from slscc_core.methods.lot_path.recording import RegionJournal
from slscc_core.methods.lot_path.search import LotPathSearch
from slscc_core.methods.risk import Risk, most_given_up, risk_of
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.model.assumption import speculative_periods
from slscc_core.model.case import Case
from slscc_core.model.evaluate import evaluate
from slscc_core.model.scenarios import Scenarios
from slscc_core.model.tree import Found

__all__ = ["COMPILER", "is_warm", "refusal", "run", "warm_up"]

MAX_RUNGS = 40_000_000  # possible lots times possible levels
SMALL_LADDERS = 3_000  # levels in all periods together; up to here, plain Python beats waiting to compile


def refusal(case: Case) -> str | None:
    """Why `lot-path` cannot take the case (its settings, its costs or its size); None if it can."""
    if reason := unsupported(case, ("receipts", "lead_time", "holding_basis")):
        return reason
    if case.holding_basis == "all" and (speculative_periods(case) >= case.lead_time).any():
        return "with holding_basis 'all', making stock early must never pay (Assumption 1)"
    if _levels(case) * case.horizon * (case.horizon + 1) // 2 > MAX_RUNGS:
        return f"it would weigh more than {MAX_RUNGS:,} combinations of lot and level"
    return None


def run(case: Case, monitor: Monitor, *, record_tree: bool = False) -> Solution:
    """Search paths of lots for the best plan. Only a large case waits for the kernels to be compiled."""
    if _levels(case) * case.horizon > SMALL_LADDERS:
        COMPILER.wait_off_the_clock(monitor)
    return _solve(case, monitor, COMPILER.meanwhile(monitor), record_tree)


def _rehearse() -> None:
    """This case takes a search through every kernel."""
    weights = np.sqrt(np.arange(1, 13))
    scenarios = Scenarios(np.arange(60).reshape(12, 5) ** 2 % 17, probability=weights / weights.sum())
    _solve(Case([], scenarios, setup_cost=9, holding_cost=1, service_level=0.6), Monitor(0), lambda: False)


COMPILER = Compiler(__name__, _rehearse)
warm_up, is_warm = COMPILER.compile, COMPILER.load


def _levels(case: Case) -> int:
    return 1 + most_given_up(case.weights[case.weights > 0], case.risk_budget)


def _solve(
    case: Case, monitor: Monitor, should_stop: Callable[[], bool], record_tree: bool = False
) -> Solution:
    risk = risk_of(case)
    try:
        net = build_network(case, risk, should_stop)
    except Stopped:
        quick = first_plan(case)
        return Solution(quick.production, quick.covered, 0.0)
    journal = RegionJournal(case, risk, monitor) if record_tree else None

    def replay(plan: Candidate) -> float:
        return evaluate(case, *_plan(case, risk, plan)).cost

    def record(plan: Candidate) -> None:
        if journal:
            journal.found(Found(*_plan(case, risk, plan), plan.cost))

    incumbent = LotPathIncumbent(net, replay, record)
    bound = LotPathSearch(incumbent, monitor, should_stop, journal).run()
    return Solution(*_plan(case, risk, incumbent.best), bound, journal.stop() if journal else None)


def _plan(case: Case, risk: Risk, plan: Candidate) -> tuple[Floats, Mask]:
    """A candidate's production, and the scenarios that it covers."""
    covered = np.zeros(len(case.weights), bool)
    covered[risk.scenarios[~plan.given_up]] = True
    # Where covering costs nothing, a scenario that the plan meets is not called given up.
    costless = np.flatnonzero(~covered & ((case.weights == 0) | (case.holding_basis == "all")))
    covered[costless] = (case.requirement[costless] <= plan.supply).all(axis=1)
    return np.diff(plan.supply, prepend=0), covered
