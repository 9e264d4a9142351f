"""Every method on one case: the size of its model, the strength of its relaxation, and its effort."""

from dataclasses import dataclass

from slscc_core.case import Case
from slscc_core.methods import registry
from slscc_core.methods.base import Monitor
from slscc_core.methods.paper.scaled import scale
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.result import Result
from slscc_core.solving import solve
from slscc_core.watch import UNWATCHED, Watch

SECONDS = 10.0  # for each method
METHODS = ("textbook", "n-slscc", "branch-and-bound", "enumerate", "compact", "lot-path")
_MODELS = {"textbook": "textbook", "n-slscc": "n-slscc", "branch-and-bound": "n-slscc"}


@dataclass(frozen=True, eq=False)
class Entry:
    """A method has either a `refusal` or a `result`."""

    method: str
    refusal: str | None = None
    result: Result | None = None
    rows: int | None = None
    lp_bound: float | None = None

    @property
    def nodes(self) -> int | None:
        return self.result.trace[-1].nodes if self.result and self.result.trace else None


def compare_methods(case: Case, gap: float = 1e-4, watch: Watch = UNWATCHED) -> list[Entry]:
    entries: list[Entry] = []
    for n, method in enumerate(METHODS):
        watch.step(n, len(METHODS), method)
        if reason := registry.load(method).refusal(case):
            entries.append(Entry(method, reason))
            continue
        result = solve(case, method, gap, SECONDS, watch=watch.quiet())
        rows, bound = (
            _relaxation(case, _MODELS[method], watch) if method in _MODELS else (None, _root_bound(result))
        )
        entries.append(Entry(method, None, result, rows, bound))
    return entries


def _relaxation(case: Case, model: str, watch: Watch) -> tuple[int, float | None]:
    """The rows of a model, and the optimum of its LP with no presolving or cuts."""
    # The page imports this module too, and should not wait for the solvers to load.
    from slscc_core.methods.paper.lazy_lp import LazyLP
    from slscc_core.methods.scip import compile_model

    formulation = registry.load(model).formulate(scale(case, first_plan(case)))
    matrices = compile_model(formulation.problem)
    solution = LazyLP(matrices, Monitor(time_limit=SECONDS, watch=watch.quiet())).solve()
    return len(matrices.row_upper), solution.bound * formulation.data.money if solution.basis else None


def _root_bound(result: Result) -> float | None:
    """What a method that prices rows, and solves no LP, proves before it branches."""
    before_branching = [point.lower_bound for point in result.trace if point.nodes <= 1]
    return max(before_branching) if before_branching and result.method != "enumerate" else None
