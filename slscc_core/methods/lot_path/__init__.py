"""`lot-path`: a plan is a shortest path of lots, tied by prices to a knapsack of scenarios to give up."""

from collections.abc import Callable

import numpy as np

from slscc_core.methods.base import Monitor, Solution, unsupported
from slscc_core.methods.jit import Kernel, compiling, is_warm
from slscc_core.methods.lot_path.ladders import Stopped
from slscc_core.methods.lot_path.network import build_network
from slscc_core.methods.lot_path.plans import Candidate, Planner
from slscc_core.methods.lot_path.risk import Risk, most_given_up, risk_of
from slscc_core.methods.lot_path.search import LotPathSearch
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.model.assumption import speculative_periods
from slscc_core.model.case import Case
from slscc_core.model.evaluate import evaluate
from slscc_core.model.scenarios import Scenarios

__all__ = ["is_warm", "refusal", "run", "warm_up"]

MAX_RUNGS = 40_000_000  # possible lots times possible levels

# Until the kernels are compiled, small cases run them as plain Python, for so long in all.
SMALL_CELLS = 5_000
PATIENCE_SECONDS = 2.0


def refusal(case: Case) -> str | None:
    """Why `lot-path` cannot take the case (its settings, its costs or its size); None if it can."""
    if reason := unsupported(case, ("receipts", "lead_time", "holding_basis")):
        return reason
    if case.holding_basis == "all" and (speculative_periods(case) >= case.lead_time).any():
        return "with holding_basis 'all', making stock early must never pay (Assumption 1)"
    levels = 1 + most_given_up(case.weights[case.weights > 0], case.risk_budget)
    if levels * case.horizon * (case.horizon + 1) // 2 > MAX_RUNGS:
        return f"it would weigh more than {MAX_RUNGS:,} combinations of lot and level"
    return None


def run(case: Case, monitor: Monitor) -> Solution:
    """Search paths of lots for the best plan. A small case tries plain Python before waiting to compile."""
    with monitor.off_the_clock():
        is_cold = not is_warm()
    if is_cold and len(case.weights) * case.horizon <= SMALL_CELLS:
        solution = _solve(
            case, monitor, lambda: monitor.should_stop() or Kernel.seconds_interpreted > PATIENCE_SECONDS
        )
        if monitor.stopped or monitor.proven():
            return solution
        return _better(case, solution, _solve_compiled(case, monitor))
    return _solve_compiled(case, monitor)


def warm_up() -> None:
    """Compile every kernel, or load it from the cache."""
    if Kernel.ready:
        return
    # This case takes a search through every kernel.
    weights = np.sqrt(np.arange(1, 13))
    scenarios = Scenarios(np.arange(60).reshape(12, 5) ** 2 % 17, probability=weights / weights.sum())
    with compiling():
        _solve(
            Case([], scenarios, setup_cost=9, holding_cost=1, service_level=0.6), Monitor(0), lambda: False
        )


def _solve_compiled(case: Case, monitor: Monitor) -> Solution:
    if not monitor.should_stop():
        with monitor.off_the_clock():
            warm_up()
    return _solve(case, monitor, monitor.should_stop)


def _solve(case: Case, monitor: Monitor, should_stop: Callable[[], bool]) -> Solution:
    risk = risk_of(case)
    try:
        net = build_network(case, risk, should_stop)
    except Stopped:
        quick = first_plan(case)
        return Solution(quick.production, quick.covered, 0.0)
    planner = Planner(net, replay=lambda plan: _cost(case, _solution(case, risk, plan, 0.0)))
    bound = LotPathSearch(planner, monitor, should_stop).run()
    return _solution(case, risk, planner.best, bound)


def _solution(case: Case, risk: Risk, plan: Candidate, bound: float) -> Solution:
    covered = np.zeros(len(case.weights), bool)
    covered[risk.scenarios[~plan.given_up]] = True
    # Where covering costs nothing, a scenario that the plan meets is not called given up.
    costless = np.flatnonzero(~covered & ((case.weights == 0) | (case.holding_basis == "all")))
    covered[costless] = (case.requirement[costless] <= plan.supply).all(axis=1)
    return Solution(np.diff(plan.supply, prepend=0), covered, bound)


def _cost(case: Case, solution: Solution) -> float:
    return evaluate(case, solution.production, solution.covered).cost


def _better(case: Case, first: Solution, second: Solution) -> Solution:
    best = min(second, first, key=lambda solution: _cost(case, solution))
    return Solution(best.production, best.covered, max(first.lower_bound, second.lower_bound))
