"""Several solves that share one method, one gap and one time limit."""

import math

from slscc_core import checks
from slscc_core.case import Case
from slscc_core.methods import registry
from slscc_core.result import Result, Status
from slscc_core.solving import solve
from slscc_core.watch import Watch

FAST_METHOD = "lot-path"
ROUGH_GAP = 0.01


class Solver:
    def __init__(self, method: str, gap: float, time_limit: float | None, watch: Watch) -> None:
        self.method = method
        self.gap = checks.amount(gap, "gap")
        self.watch = watch
        self.remaining = (
            math.inf if time_limit in (None, math.inf) else checks.amount(time_limit, "time_limit")
        )
        self.solves = 0

    def solve(self, case: Case, share: float = 1.0, *, rough: bool = False) -> Result:
        """Spend at most `share` of the time that is left.

        A rough solve only has to point the way, so a slow method is spared most of its proof.
        """
        slow = rough and self.method in registry.METHODS and registry.choose(case, self.method) != FAST_METHOD
        gap = max(self.gap, ROUGH_GAP) if slow else self.gap
        result = solve(case, self.method, gap, self.remaining * share, watch=self.watch)
        self.remaining = max(0.0, self.remaining - result.seconds)
        self.solves += 1
        return result

    @property
    def stopped(self) -> Status | None:
        if self.watch.cancelled():
            return Status.CANCELLED
        return Status.TIME_LIMIT if self.remaining <= 0 else None
