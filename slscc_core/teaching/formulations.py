"""Every method on one case: the size of its model, the strength of its relaxation, and its effort."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from slscc_core.methods import registry
from slscc_core.methods.base import Monitor
from slscc_core.methods.paper.limits import FORMULATIONS
from slscc_core.methods.solving import solve
from slscc_core.model.case import Case
from slscc_core.model.result import Result
from slscc_core.runtime.progress import UNWATCHED, Watch

SECONDS = 10.0  # for each method
MODELS = (("textbook", "big-M"), ("n-slscc", "repaired"), ("n-slscc", "lifted"))  # all solved by SCIP
RUNS = (*MODELS, ("branch-and-bound", "lifted"), ("enumerate", None), ("compact", None), ("lot-path", None))
METHODS = tuple(dict.fromkeys(method for method, _ in RUNS))


@dataclass(frozen=True, eq=False)
class Entry:
    """One method's row in the comparison. It has either a `refusal` or a `result`."""

    method: str
    refusal: str | None = None
    result: Result | None = None
    rows: int | None = None
    lp_bound: float | None = None
    model: str | None = None  # for the paper's methods: "big-M", "repaired" or "lifted"

    @property
    def label(self) -> str:
        """The method, with its model if it has one of the paper's."""
        return f"{self.method}, {self.model}" if self.model else self.method

    @property
    def nodes(self) -> int | None:
        """The nodes that the solve last reported; None without a result or a trace."""
        return self.result.trace[-1].nodes if self.result and self.result.trace else None


def compare_methods(case: Case, gap: float = 1e-4, watch: Watch = UNWATCHED) -> list[Entry]:
    """Solve the case by each method in turn, noting its model's size and LP bound, or why it refuses."""
    entries: list[Entry] = []
    relaxation = cache(lambda model: _paper_relaxation(case, model, watch))
    for n, (method, model) in enumerate(RUNS):
        entry = Entry(method, model=model)
        watch.step(n, len(RUNS), entry.label)
        options: dict[str, Any] = {"formulation": model} if model in FORMULATIONS else {}
        if reason := registry.load(method).refusal(case, **options):
            entries.append(replace(entry, refusal=reason))
            continue
        result = solve(case, method, gap, SECONDS, watch=watch.quiet(), **options)
        rows, bound = relaxation(model) if model and result.evaluation else _relaxation(case, result, watch)
        entries.append(replace(entry, result=result, rows=rows, lp_bound=bound))
    return entries


def _paper_relaxation(case: Case, model: str, watch: Watch) -> tuple[int | None, float | None]:
    # The page imports this module too, and should not wait for the solvers to load.
    from slscc_core.teaching import relaxations

    return relaxations.paper_relaxation(case, model, Monitor(0, SECONDS, watch.quiet()))


def _relaxation(case: Case, result: Result, watch: Watch) -> tuple[int | None, float | None]:
    from slscc_core.teaching import relaxations

    if result.cost is None or result.method == "enumerate":
        return None, None
    if result.method == "compact":
        return relaxations.compact_relaxation(case, result.cost, Monitor(0, SECONDS, watch.quiet()))
    # Lot-path prices its rows instead of building them.
    return None, max((point.lower_bound for point in result.trace if point.nodes <= 1), default=None)
