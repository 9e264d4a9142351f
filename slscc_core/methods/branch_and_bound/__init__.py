"""`branch-and-bound`: the paper's Algorithm 1, with the repairs that docs/model.md explains."""

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.methods.base import Monitor, Solution, checked_node_limit
from slscc_core.methods.branch_and_bound.rules import BRANCHING, SEARCH
from slscc_core.methods.branch_and_bound.search import BranchAndBound, Settings
from slscc_core.methods.branch_and_bound.subproblem import SUBPROBLEM
from slscc_core.methods.n_slscc import choose_formulation, refusal
from slscc_core.model.assumption import speculative_periods
from slscc_core.model.case import Case

__all__ = ["refusal", "run"]


def run(
    case: Case,
    monitor: Monitor,
    *,
    search: str = "best-bound",
    branching: str = "paper",
    subproblem: str = "dynamic-program",
    formulation: str = "lifted",
    node_limit: int | None = None,
    record_tree: bool = False,
) -> Solution:
    """Solve by the paper's Algorithm 1. The tolerance Δ is the monitor's gap times the best plan's cost.

    `formulation` is as for `n-slscc`. `record_tree` returns the tree, and shows the watch how it grows.
    """
    choices = (
        ("search", search, SEARCH),
        ("branching", branching, BRANCHING),
        ("subproblem", subproblem, SUBPROBLEM),
    )
    for option, value, known in choices:
        if value not in list(known):
            raise InputError(f"{option}: found {checks.shown(value)}. {checks.nearest(value, known)}")
    if subproblem == "lp" and len(speculative_periods(case)):
        raise InputError("subproblem: 'lp' needs Assumption 1, which fails here. Use 'dynamic-program'.")
    formulate, most_nodes = choose_formulation(case, formulation), checked_node_limit(node_limit)
    settings = Settings(formulate, search, branching, subproblem, most_nodes, record_tree)
    return BranchAndBound(case, monitor, settings).run()
