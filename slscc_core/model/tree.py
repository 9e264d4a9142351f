"""The search tree of a solve, with the moves that grew it, so that it can be replayed."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Literal, NamedTuple

from slscc_core.common.arrays import Floats, Mask
from slscc_core.runtime.progress import Progress

WHOLE = 1e-6  # a z this near to 0 or 1 is not a fraction
PRICED = ("lot-path", "compact")  # the methods whose bounds come from prices, not from an LP
# What is at work in those methods. `compact` starts from `lot-path` on the case without its lot rules.
Prover = Literal["logic", "prices", "lot-path", "scip"]


def fractional(z: Floats) -> Mask:
    """Which entries of z are neither 0 nor 1, beyond the tolerance `WHOLE`."""
    return (z > WHOLE) & (z < 1 - WHOLE)


class NodeStatus(StrEnum):
    """Whether a node is still open and, if not, how it was settled."""

    BRANCHED = "branched"
    SOLVED = "solved"
    PRUNED = "pruned by bound"
    INFEASIBLE = "infeasible"
    OPEN = "still open"


class Action(StrEnum):
    """What a move of the search does."""

    RELAX = "relax"  # the root's relaxation is solved or, in a priced search, set up
    TIGHTEN = "tighten"  # a priced search raises its bound or rules choices out, without branching
    PLAN = "plan"  # a plan is found at a node
    BRANCH = "branch"  # a node gets its children
    CLOSE = "close"  # nodes are solved, pruned or found infeasible
    STOP = "stop"


@dataclass(frozen=True)
class Decision:
    """What a branch fixes: z of a scenario, y or the supply of a period, or a variable of SCIP's making."""

    variable: Literal["given_up", "setup", "supply", "other"]
    index: int
    value: bool
    level: float = 0.0  # for "supply": production up to the period is above this if `value`, else at most


class Choices(NamedTuple):
    """How much is still open: the lots that a better plan may use, and the scenarios not yet decided."""

    lots: int
    scenarios: int


@dataclass(frozen=True, eq=False)
class Found:
    """A plan that the search found at a node, with its cost."""

    production: Floats
    covered: Mask
    cost: float


@dataclass(eq=False)
class Node:
    """One subproblem in the tree: the decision that made it, its bound, and what became of it."""

    number: int  # its place in `Tree.nodes`
    parent: int | None
    decision: Decision | None
    bound: float  # infinite when infeasible
    born: int  # the move that made it
    z: Floats | None = None  # None when no LP was solved here
    status: NodeStatus = NodeStatus.OPEN
    settled: int | None = None  # the move that gave it its status

    def status_at(self, move: int) -> NodeStatus:
        """The node's status just after a move: open until the move that settles it."""
        return self.status if self.settled is not None and self.settled <= move else NodeStatus.OPEN


@dataclass(frozen=True, eq=False)
class Move:
    """One step of the search, with the bounds on the optimum after it."""

    action: Action
    nodes: tuple[int, ...]  # for a branching, the parent and then its children
    seconds: float
    lower_bound: float
    cost: float  # of the best plan so far; infinite until there is one
    plan: Found | None = None
    prover: Prover | None = None
    left: Choices | None = None  # at the root


@dataclass(eq=False)
class Tree:
    """The nodes of a search and the moves that grew them, from which any moment can be replayed."""

    rule: str  # what chose the next node: "best-bound", "depth-first" or "scip"
    branching: str  # what chose the variable: "paper", "most-fractional", "scip" or one of `PRICED`
    nodes: list[Node] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)
    ending: str | None = None  # the limit that stopped the search, if one did
    truncated: bool = False  # whether the search went on beyond the nodes recorded

    @property
    def priced(self) -> bool:
        """Whether the bounds come from prices."""
        return self.branching in PRICED

    def add(self, parent: Node | None, decision: Decision | None, bound: float) -> Node:
        """A new node, which belongs to the next move."""
        node = Node(len(self.nodes), parent.number if parent else None, decision, bound, len(self.moves))
        self.nodes.append(node)
        return node

    def settle(self, node: Node, status: NodeStatus) -> None:
        """Give a node its final status, as part of the next move."""
        node.status, node.settled = status, len(self.moves)

    def log(
        self,
        action: Action,
        nodes: Iterable[Node],
        seconds: float,
        bounds: tuple[float, float],
        plan: Found | None = None,
    ) -> None:
        """Append a move on these nodes. `bounds` holds the lower bound and the best cost after it."""
        self.moves.append(Move(action, tuple(node.number for node in nodes), seconds, *bounds, plan))

    def snapshot(self) -> "Tree":
        """A copy that the search will not change. It leaves out z, which is large."""
        return Tree(self.rule, self.branching, [replace(n, z=None) for n in self.nodes], [*self.moves])

    def path(self, number: int) -> list[int]:
        """The nodes from the root down to this one."""
        path = [number]
        while (parent := self.nodes[path[-1]].parent) is not None:
            path.append(parent)
        return path[::-1]

    def decisions(self, number: int) -> list[Decision]:
        """What the branches fix on the way from the root down to a node."""
        return [decision for n in self.path(number) if (decision := self.nodes[n].decision)]

    def decided(self, number: int, given_up: bool) -> list[int]:
        """The scenarios that the branches down to a node give up, or cover."""
        return [d.index for d in self.decisions(number) if d.variable == "given_up" and d.value == given_up]

    def bound_at(self, number: int, move: int) -> float:
        """A node's bound as it was known at a move.

        SCIP and the priced searches bound a node only when its turn comes. Until then it has its parent's.
        """
        node = self.nodes[number]
        if node.status_at(move) is not NodeStatus.OPEN or not (self.priced or self.rule == "scip"):
            return node.bound
        if node.parent is not None:
            return self.nodes[node.parent].bound
        return self.moves[move].lower_bound if self.priced else node.bound

    def plan_at(self, number: int, move: int) -> Found | None:
        """The last plan found at a node by then."""
        found = (m.plan for m in reversed(self.moves[: move + 1]) if m.plan and m.nodes[0] == number)
        return next(found, None)

    def best_at(self, move: int) -> int | None:
        """The move that found the best plan known by then."""
        best = self.moves[move].cost
        return next((n for n, m in enumerate(self.moves[: move + 1]) if m.plan and m.plan.cost <= best), None)

    def focus(self, move: int) -> int:
        """The node that a move is about. When the search stops, the one that found the best plan."""
        about = self.moves[move].nodes or self.moves[self.best_at(move) or 0].nodes
        return about[0]

    def trace(self, move: int) -> list[Progress]:
        """The bounds after each move up to this one."""
        born = [node.born for node in self.nodes]
        moves = enumerate(self.moves[: move + 1])
        return [Progress(m.seconds, m.lower_bound, m.cost, bisect_right(born, n)) for n, m in moves]

    def cost_before(self, move: int) -> float:
        """The best plan's cost before a move; infinite if there was no plan yet."""
        return self.moves[move - 1].cost if move else math.inf

    def statuses(self, move: int) -> Counter[NodeStatus]:
        """How many nodes have each status just after a move."""
        return Counter(node.status_at(move) for node in self.nodes if node.born <= move)
