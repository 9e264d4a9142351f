"""`lot-path`: a plan is a shortest path of lots, tied by prices to a knapsack of scenarios to give up."""

import numpy as np

from slscc_core.assumption import speculative_periods
from slscc_core.case import Case
from slscc_core.methods.base import Monitor, Outcome, unsupported
from slscc_core.methods.lot_path.compiling import Kernel, is_cached, note_cached
from slscc_core.methods.lot_path.network import build_network, most_given_up
from slscc_core.methods.lot_path.risk import risk_of
from slscc_core.methods.lot_path.search import Search
from slscc_core.scenarios import Scenarios

MAX_RUNGS = 40_000_000  # possible lots times scenarios that can be given up


def refusal(case: Case) -> str | None:
    if reason := unsupported(case, ("receipts", "lead_time", "holding_basis")):
        return reason
    if case.holding_basis == "all" and (speculative_periods(case) >= case.lead_time).any():
        return "with holding_basis 'all' it needs unit costs that never rise by more than the holding cost"
    levels = 1 + most_given_up(case.weights[case.weights > 0], case.risk_budget)
    if levels * case.horizon * (case.horizon + 1) // 2 > MAX_RUNGS:
        return f"it would weigh more than {MAX_RUNGS:,} combinations of lot and level"
    return None


def run(case: Case, monitor: Monitor) -> Outcome:
    with monitor.off_the_clock():
        warm_up()
    return _solve(case, monitor)


def is_warm() -> bool:
    """Whether a solve would start without waiting for the compiler."""
    return Kernel.use_compiled or is_cached()


def warm_up() -> None:
    """Compile every kernel, or load it from the cache."""
    if not Kernel.use_compiled:
        Kernel.use_compiled = True
        demand = np.arange(60.0).reshape(12, 5) ** 2 % 17
        _solve(Case([], Scenarios(demand), setup_cost=9, holding_cost=1, service_level=0.6), Monitor(0))
        note_cached()


def _solve(case: Case, monitor: Monitor) -> Outcome:
    risk = risk_of(case)
    search = Search(build_network(case, risk), monitor)
    search.run()
    covered = np.zeros(len(case.weights), bool)
    covered[risk.scenarios[~search.best.given_up]] = True
    return Outcome(np.diff(search.best.supply, prepend=0), covered, search.lower_bound())
