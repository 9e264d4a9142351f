"""Which node comes next, how its z is rounded, and which scenario it branches on."""

from collections.abc import Callable

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.model.case import Case
from slscc_core.model.tree import Node, fractional

# The open node with the least key comes next. The newest is the deepest, and "give up" is the newer child.
SEARCH: dict[str, Callable[[Node], float]] = {
    "best-bound": lambda node: node.bound,
    "depth-first": lambda node: -node.number,
}

# The fractional z with the least key is branched on.
BRANCHING: dict[str, Callable[[Floats], Floats]] = {
    "paper": lambda z: z,
    "most-fractional": lambda z: np.abs(z - 0.5),
}


def rounded(case: Case, z: Floats, covered: Mask, given_up: Mask) -> Mask:
    """S(z): the fewest scenarios of smallest z that reach the service level, within a node's decisions."""
    free = np.flatnonzero(~covered & ~given_up)
    order = free[np.argsort(-z[free].round(9), kind="stable")]
    spent = case.weights[given_up].sum() + case.weights[order].cumsum()
    kept = ~given_up
    kept[order[spent <= case.risk_budget]] = False
    return kept


def branching_scenario(rule: str, z: Floats, free: Mask) -> int:
    """j(z). Where z is whole but the node is not closed, any undecided scenario will do (repair 6)."""
    candidates = np.flatnonzero(free & fractional(z))
    if not len(candidates):
        return int(np.flatnonzero(free)[np.argmax(z[free])])
    return int(candidates[np.argmin(BRANCHING[rule](z[candidates]).round(9))])
