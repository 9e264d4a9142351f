"""Every method on one case: the size of its model, the strength of its relaxation, and its effort."""

from dataclasses import dataclass

from slscc_core.methods import registry
from slscc_core.methods.base import Monitor
from slscc_core.methods.solving import solve
from slscc_core.model.case import Case
from slscc_core.model.result import Result
from slscc_core.runtime.progress import UNWATCHED, Watch

SECONDS = 10.0  # for each method
METHODS = ("textbook", "n-slscc", "branch-and-bound", "enumerate", "compact", "lot-path")


@dataclass(frozen=True, eq=False)
class Entry:
    """One method's row in the comparison. It has either a `refusal` or a `result`."""

    method: str
    refusal: str | None = None
    result: Result | None = None
    rows: int | None = None
    lp_bound: float | None = None

    @property
    def nodes(self) -> int | None:
        """The nodes that the solve last reported; None without a result or a trace."""
        return self.result.trace[-1].nodes if self.result and self.result.trace else None


def compare_methods(case: Case, gap: float = 1e-4, watch: Watch = UNWATCHED) -> list[Entry]:
    """Solve the case by each method in turn, noting its model's size and LP bound, or why it refuses."""
    entries: list[Entry] = []
    for n, method in enumerate(METHODS):
        watch.step(n, len(METHODS), method)
        if reason := registry.load(method).refusal(case):
            entries.append(Entry(method, reason))
        else:
            result = solve(case, method, gap, SECONDS, watch=watch.quiet())
            entries.append(Entry(method, None, result, *_relaxation(case, result, watch)))
    return entries


def _relaxation(case: Case, result: Result, watch: Watch) -> tuple[int | None, float | None]:
    # The page imports this module too, and should not wait for the solvers to load.
    from slscc_core.teaching import relaxations

    monitor = Monitor(0, SECONDS, watch.quiet())
    if result.cost is None or result.method == "enumerate":
        return None, None
    if result.method == "compact":
        return relaxations.compact_relaxation(case, result.cost, monitor)
    if result.method == "lot-path":
        # It prices its rows instead of building them.
        return None, max((point.lower_bound for point in result.trace if point.nodes <= 1), default=None)
    return relaxations.paper_relaxation(
        case, "textbook" if result.method == "textbook" else "n-slscc", monitor
    )
