"""What the teaching page runs: one search, or the same search under every rule."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from slscc_core.common.errors import InputError
from slscc_core.methods.base import unsupported
from slscc_core.methods.paper.limits import SUPPORTED, n_slscc_refusal, textbook_refusal
from slscc_core.methods.solving import solve
from slscc_core.model.case import Case
from slscc_core.model.result import Result
from slscc_core.model.scenarios import Scenarios
from slscc_core.runtime.progress import UNWATCHED, Watch

SECONDS = 60.0
FEW_SCENARIOS = 13  # up to here, the paper's algorithm grows a tree that can be read
ON_N_SLSCC = ("branch-and-bound", "n-slscc")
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
    formulation: str = "repaired"  # the lifted one leaves little to search


def searchers(case: Case) -> list[str]:
    """The methods that can grow a tree for the case, with the one to start from first."""
    able = [*(() if n_slscc_refusal(case) else ON_N_SLSCC), *(() if textbook_refusal(case) else ["textbook"])]
    is_small = "branch-and-bound" in able and len(case.weights) <= FEW_SCENARIOS
    return [*able, "auto"] if is_small else ["auto", *able]


def formulations(case: Case) -> list[str]:
    """The formulations of N-SLSCC that a lesson may use for the case, with the one to start from first."""
    if n_slscc_refusal(case, "repaired"):
        return ["lifted"]
    return ["repaired", "lifted"] if len(case.weights) <= FEW_SCENARIOS else ["lifted", "repaired"]


def obstacle(case: Case) -> str | None:
    """Why the paper's algorithm cannot take a case, and what would help."""
    reason = n_slscc_refusal(case)
    if reason is None:
        return None
    if unsupported(case, SUPPORTED):
        return f"The paper's method cannot take your case: {reason}. Switch that off under Plant rules."
    return (
        f"Your case is too large for the paper's method: {reason}. "
        "About 12 periods and 12 scenarios make a tree that can be read."
    )


def grow_tree(case: Case, lesson: Lesson, seconds: float = SECONDS, watch: Watch = UNWATCHED) -> Result:
    """Solve the case with the lesson's method and options, and record the search tree."""
    options: dict[str, Any] = {"record_tree": True}
    if lesson.method == "branch-and-bound":
        options |= {"search": lesson.search, "branching": lesson.branching, "node_limit": lesson.node_limit}
    elif lesson.method != "auto":
        options |= {"bare": lesson.bare, "node_limit": lesson.node_limit}
    if lesson.method in ON_N_SLSCC:
        able = formulations(case)
        options["formulation"] = lesson.formulation if lesson.formulation in able else able[0]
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
