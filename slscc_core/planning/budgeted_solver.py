"""Several solves that share one method, one gap and one time limit."""

from slscc_core.common import checks
from slscc_core.methods import registry
from slscc_core.methods.base import Monitor
from slscc_core.methods.solving import solve_from
from slscc_core.model.case import Case
from slscc_core.model.result import Result, Status
from slscc_core.runtime.progress import Watch
from slscc_core.runtime.time_budget import TimeBudget

FAST_METHODS = ("lot-path", "n-slscc")  # their full proof costs less than the solves that a rough plan adds
ROUGH_GAP = 0.01


class BudgetedSolver:
    """Solves case after case with one method and gap, all within one time limit."""

    def __init__(
        self, method: str, gap: float, time_limit: float | None, watch: Watch, record_tree: bool = False
    ) -> None:
        self.method = method
        self.gap, _ = checks.stopping_rule(gap, time_limit)
        self.watch = watch
        self.record_tree = record_tree
        self.budget = TimeBudget(time_limit)
        self.solves = 0

    def solve(self, case: Case, share: float = 1.0, *, rough: bool = False, late: int = 0) -> Result:
        """Spend at most `share` of the time that is left.

        A rough solve only has to point the way, so a slow method is spared most of its proof.
        With `late` periods, the answer is the recovery plan that holds the target after them.
        """
        name = registry.choose(case, self.method)
        gap = max(self.gap, ROUGH_GAP) if rough and name not in FAST_METHODS else self.gap
        recorded = self.record_tree and not late and "record_tree" in registry.options_of(name)
        options = {"record_tree": True} if recorded else {}
        monitor = Monitor(gap, self.budget.remaining * share, self.watch)
        result = solve_from(late, case, self.method, monitor, options)
        self.budget.spend(result.seconds)
        self.solves += 1
        return result

    @property
    def stopped(self) -> Status | None:
        """Why solving must end, a cancel or the time limit; None while it may go on."""
        if self.watch.cancelled():
            return Status.CANCELLED
        return Status.TIME_LIMIT if self.budget.remaining <= 0 else None
