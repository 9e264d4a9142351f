"""`compact`: exact for every plant rule, both holding bases and any costs.

Each stage runs only if a gap is left: the lot-path plan and bound without the lot rules; a search on
priced grids of levels; the compact model in SCIP, on what that search has not ruled out.
"""

import numpy as np

from slscc_core.methods import lot_path
from slscc_core.methods.base import Monitor, Solution, unsupported
from slscc_core.methods.compact.domain import Domain
from slscc_core.methods.compact.grid import Grid
from slscc_core.methods.compact.instance import Instance
from slscc_core.methods.compact.plans import Incumbent
from slscc_core.methods.compact.search import narrow
from slscc_core.methods.compiler import Compiler
from slscc_core.methods.priced_journal import PricedJournal
from slscc_core.methods.wagner_whitin import greedy_cover
from slscc_core.model.case import Case
from slscc_core.model.evaluate import broken_rules
from slscc_core.runtime.progress import Progress, Watch

SUPPORTED = ("holding_basis", "receipts", "lead_time", "capacity", "min_lot", "lot_multiple")
ROUGH_GAP = 0.005  # enough to see whether the rules bind
MAX_PERIODS = 400
MAX_CELLS = 1_100_000  # scenarios times periods
MAX_RUNGS = 120_000  # scenarios that can be given up at once, times periods


def refusal(case: Case) -> str | None:
    """Why `compact` cannot take the case (its settings or its size); None if it can."""
    if reason := unsupported(case, SUPPORTED):
        return reason
    if case.horizon > MAX_PERIODS:
        return f"it takes at most {MAX_PERIODS} periods"
    if len(case.weights) * case.horizon > MAX_CELLS:
        return f"it takes at most {MAX_CELLS // case.horizon:,} scenarios of {case.horizon} periods"
    if (np.sort(case.weights).cumsum() <= case.risk_budget).sum() * case.horizon > MAX_RUNGS:
        return f"it can give up at most {MAX_RUNGS // case.horizon:,} scenarios of {case.horizon} periods"
    return None


def run(case: Case, monitor: Monitor, *, record_tree: bool = False) -> Solution:
    """Start from `lot-path` on the case without lot rules, then search until proven or told to stop."""
    journal = PricedJournal(case, "compact", monitor) if record_tree else None
    best = Incumbent(Instance.of(case), monitor, journal)
    for stage in (_start_from_lot_path, _search):
        if not (monitor.proven() or monitor.should_stop()):
            stage(best)
    return Solution(
        best.plan.production, best.plan.covered, monitor.lower_bound, journal.stop() if journal else None
    )


def _rehearse() -> None:
    instance = Instance.of(Case([1, 2], min_lot=2))
    Grid(instance, Domain.whole(instance), 8).within(np.zeros((2, 1)), np.inf)


COMPILER = Compiler(__name__, _rehearse)
warm_up = COMPILER.compile


def _start_from_lot_path(best: Incumbent) -> None:
    """Take a first plan and a bound from `lot-path` on a relaxed case.

    Dropping rules, or holding in the scenarios given up, can only lower the cost.
    """
    case, monitor = best.instance.case, best.monitor
    relaxed = case.replace(capacity=None, min_lot=None, lot_multiple=None)
    if lot_path.refusal(relaxed):
        relaxed = relaxed.replace(holding_basis="covered")
    if lot_path.refusal(relaxed):
        return
    with monitor.off_the_clock():
        # The inner solve could not stop this clock while it waits.
        if not lot_path.is_warm() and np.isfinite(monitor.time_limit):
            lot_path.COMPILER.wait(monitor)

    def relay(event: object) -> None:
        if isinstance(event, Progress):
            monitor.report(event.lower_bound)
        else:
            monitor.watch.report(event)

    watch = Watch(relay, monitor.should_stop)
    if best.journal:
        best.journal.take(None, "lot-path")
    for gap in sorted({max(ROUGH_GAP, monitor.gap), monitor.gap}, reverse=True):
        solution = lot_path.run(relaxed, Monitor(gap, watch=watch))
        best.try_choice(solution.production > 0, greedy_cover(case, np.where(solution.covered, 0.0, 1.0)))
        monitor.report(solution.lower_bound)
        if best.journal:
            best.journal.tighten(solution.lower_bound)
        if broken_rules(case, solution.production) or monitor.proven() or monitor.should_stop():
            return


def _search(best: Incumbent) -> None:
    monitor = best.monitor
    domain = narrow(best) if COMPILER.wait_off_the_clock(monitor) else None
    if domain and not (monitor.proven() or monitor.should_stop()):
        with monitor.off_the_clock():  # most solves end without CVXPY, which is slow to import
            from slscc_core.methods.compact.proof import prove
        if best.journal:
            best.journal.take(None, "scip")
        prove(best, domain)
        if best.journal:
            best.journal.tighten(monitor.lower_bound)
