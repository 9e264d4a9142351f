"""What the teaching page runs: one search, or the same search under every rule."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from slscc_core.common.errors import InputError
from slscc_core.methods.paper.limits import n_slscc_refusal
from slscc_core.methods.solving import solve
from slscc_core.model.case import Case
from slscc_core.model.result import Result
from slscc_core.model.scenarios import Scenarios
from slscc_core.runtime.progress import UNWATCHED, Watch

SECONDS = 60.0
SEARCHES = {"best-bound": "Best bound", "depth-first": "Depth first"}
BRANCHINGS = {"paper": "The paper's", "most-fractional": "Most fractional"}


@dataclass(frozen=True)
class Lesson:
    """How a tree is to be grown: the method, its rules, and when to stop."""

    method: str = "branch-and-bound"
    search: str = "best-bound"
    branching: str = "paper"
    bare: bool = True  # for SCIP, which otherwise ends most small cases at the root
    gap: float = 1e-4
    node_limit: int = 5_000


def obstacle(case: Case) -> str | None:
    """Why no tree can be grown for a case, and what would help."""
    reason = n_slscc_refusal(case)
    if reason is None:
        return None
    if case.rules:
        return f"The paper's method cannot take your case: {reason}. Switch that off under Plant rules."
    return (
        f"Your case is too large for the paper's method: {reason}. "
        "About 12 periods and 12 scenarios make a tree that can be read."
    )


def grow_tree(case: Case, lesson: Lesson, seconds: float = SECONDS, watch: Watch = UNWATCHED) -> Result:
    """Solve the case with the lesson's method and options, and record the search tree."""
    own = lesson.method == "branch-and-bound"
    options: dict[str, Any] = (
        {"search": lesson.search, "branching": lesson.branching} if own else {"bare": lesson.bare}
    )
    options |= {"node_limit": lesson.node_limit, "record_tree": True}
    return solve(case, lesson.method, lesson.gap, seconds, watch=watch, **options)


def compare_rules(case: Case, lesson: Lesson, watch: Watch = UNWATCHED) -> dict[tuple[str, str], Result]:
    """The paper's algorithm under each pair of a search rule and a branching rule."""
    pairs, results = list(product(SEARCHES, BRANCHINGS)), {}
    for n, (search, branching) in enumerate(pairs):
        watch.step(n, len(pairs))
        variant = replace(lesson, method="branch-and-bound", search=search, branching=branching)
        results[search, branching] = grow_tree(case, variant, SECONDS / len(pairs), watch.quiet())
    return results


def with_probability(scenarios: Scenarios, index: int, probability: float) -> Scenarios:
    """One probability changed; the others share the rest in their present proportions."""
    if not 0 <= probability <= 1 or len(scenarios) < 2:
        raise InputError("probability: write 0 to 100%, in a case with at least two scenarios.")
    others = np.arange(len(scenarios)) != index
    weights = scenarios.probability * others if scenarios.probability[others].any() else others.astype(float)
    shares = np.where(others, (1 - probability) * weights / weights.sum(), probability)
    return Scenarios(scenarios.demand, scenarios.names, shares)
