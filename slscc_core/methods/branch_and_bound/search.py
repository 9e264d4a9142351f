"""The main loop of Algorithm 1."""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Mask
from slscc_core.methods.base import GAP_TOLERANCE, Monitor, Solution, relative_gap
from slscc_core.methods.branch_and_bound import rules
from slscc_core.methods.branch_and_bound.node_lp import NodeLP
from slscc_core.methods.branch_and_bound.subproblem import SUBPROBLEM
from slscc_core.methods.journal import Journal
from slscc_core.methods.paper.lazy_lp import SimplexBasis
from slscc_core.methods.paper.model import Formulation
from slscc_core.methods.paper.scaled import Scaled, scale
from slscc_core.methods.wagner_whitin import first_plan, plan_for
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.feasibility import within_reach
from slscc_core.model.result import Status
from slscc_core.model.tree import Action, Decision, Node, NodeStatus, Tree

ATTAINED = 1e-7  # a plan this near to a node's bound closes the node, unless the gap asked for is smaller


@dataclass(frozen=True)
class Settings:
    """The options of one search: its model, its rules, its subproblem solver, its limit and recording."""

    formulate: Callable[[Scaled], Formulation]
    search: str
    branching: str
    subproblem: str
    node_limit: float
    record_tree: bool


@dataclass(frozen=True, eq=False)
class _Open:
    """A member of the list L: a node, its sets J₁ and J₂, and where its LP ended."""

    node: Node
    covered: Mask
    given_up: Mask
    basis: SimplexBasis | None

    @property
    def free(self) -> Mask:
        return ~self.covered & ~self.given_up


class BranchAndBound:
    """The paper's Algorithm 1: bound a node by its LP, round that to a plan, and branch on a scenario."""

    def __init__(self, case: Case, monitor: Monitor, settings: Settings) -> None:
        self.case, self.monitor, self.settings = case, monitor, settings
        self.tree = Tree(settings.search, settings.branching)
        self.journal = Journal(self.tree, monitor, live=settings.record_tree)
        self.tolerance = max(monitor.gap, GAP_TOLERANCE)
        self.open: dict[int, _Open] = {}
        self.queue: list[tuple[float, int]] = []
        self.bounds: list[tuple[float, int]] = []  # a heap, in which closed nodes linger
        self.closed_bound = math.inf
        self.best: Evaluation | None = None

    def run(self) -> Solution:
        """Search until no node can beat the best plan by more than Δ, or it is time to stop."""
        fallback = first_plan(self.case)
        if not self.monitor.should_stop():
            self.lp = NodeLP(self.settings.formulate(scale(self.case, fallback)), self.monitor)
            in_play = within_reach(self.case) & (self.case.weights > 0)
            # A lone scenario cannot be given up.
            root = self._create(None, None, in_play & (in_play.sum() == 1), ~in_play)
            self._log(Action.RELAX, [root])
            while not self.monitor.should_stop() and (current := self._select()):
                self._explore(current)
        # The best plan so far, not the last node's (repair 6).
        best = self.best or fallback
        if self.monitor.stopped and fallback.cost < best.cost:
            best = fallback
        self.monitor.report(cost=best.cost)
        tree = self.journal.stop() if self.settings.record_tree else None
        return Solution(best.production, best.covered, self.monitor.lower_bound, tree)

    def _select(self) -> _Open | None:
        """The next node that could beat the best plan by more than Δ. The others stay open."""
        while self.queue:
            current = self.open.get(heapq.heappop(self.queue)[1])
            if current and not self._within_tolerance(current.node):
                return current
        return None

    def _explore(self, current: _Open) -> None:
        node, plan = current.node, self._rounded_plan(current)
        bound = node.bound if current.free.any() else plan.cost
        improved = self.best is None or plan.cost < self.best.cost
        if improved:
            self.best = plan
            self.monitor.report(cost=plan.cost)
        self.journal.log_plan(node, plan)
        if self._attains(plan.cost, bound):
            self.closed_bound = min(self.closed_bound, bound)
            self._close([node], NodeStatus.SOLVED)
        if improved:
            self._prune([other.node for other in self.open.values()])
        if node.status is NodeStatus.OPEN and not self._within_tolerance(node):
            self._branch(current)

    def _rounded_plan(self, current: _Open) -> Evaluation:
        """UB(z). With every z fixed, it is the node's own S-subproblem, and exact (repair 6)."""
        if not current.free.any():
            return plan_for(self.case, current.covered)
        assert current.node.z is not None
        covered = rules.rounded(self.case, current.node.z, current.covered, current.given_up)
        return SUBPROBLEM[self.settings.subproblem](self.case, covered)

    def _branch(self, parent: _Open) -> None:
        if len(self.tree.nodes) + 2 > self.settings.node_limit:
            self.monitor.stopped = Status.NODE_LIMIT
            return
        assert parent.node.z is not None
        j = rules.branching_scenario(self.settings.branching, parent.node.z, parent.free)
        chosen = np.arange(len(parent.free)) == j
        children = [
            self._create(parent, Decision("given_up", j, False), parent.covered | chosen, parent.given_up),
            self._create(parent, Decision("given_up", j, True), parent.covered, parent.given_up | chosen),
        ]
        self._close([parent.node], NodeStatus.BRANCHED, children)
        self._close([child for child in children if math.isinf(child.bound)], NodeStatus.INFEASIBLE)
        self._prune(children)

    def _create(self, parent: _Open | None, decision: Decision | None, covered: Mask, given_up: Mask) -> Node:
        """A node with its relaxation solved. Only the risk budget can make that infeasible."""
        above = parent.node if parent else None
        if given_up.all() or self.case.weights[given_up].sum() > self.case.risk_budget:
            return self.tree.add(above, decision, math.inf)
        relaxed = self.lp.solve(covered, given_up, parent.basis if parent else None)
        node = self.tree.add(above, decision, max(relaxed.bound, above.bound if above else 0.0))
        node.z = relaxed.z
        self.open[node.number] = _Open(node, covered, given_up, relaxed.basis)
        heapq.heappush(self.queue, (rules.SEARCH[self.settings.search](node), node.number))
        heapq.heappush(self.bounds, (node.bound, node.number))
        return node

    def _prune(self, nodes: list[Node]) -> None:
        beaten = [
            node
            for node in nodes
            if node.status is NodeStatus.OPEN and self._attains(self.monitor.cost, node.bound)
        ]
        self.closed_bound = min([self.closed_bound, *(node.bound for node in beaten)])
        self._close(beaten, NodeStatus.PRUNED)

    def _close(self, nodes: list[Node], status: NodeStatus, children: list[Node] | None = None) -> None:
        for node in nodes:
            self.tree.settle(node, status)
            self.open.pop(node.number, None)
        if nodes:
            self._log(Action.BRANCH if children else Action.CLOSE, [*nodes, *(children or [])])

    def _log(self, action: Action, nodes: list[Node]) -> None:
        self.monitor.report(self._least_bound(), nodes=len(self.tree.nodes))
        self.journal.log(action, nodes)

    def _least_bound(self) -> float:
        while self.bounds and self.bounds[0][1] not in self.open:
            heapq.heappop(self.bounds)
        return min(self.bounds[0][0] if self.bounds else math.inf, self.closed_bound, self.monitor.cost)

    def _attains(self, cost: float, bound: float) -> bool:
        return relative_gap(bound, cost) <= min(self.tolerance, ATTAINED)

    def _within_tolerance(self, node: Node) -> bool:
        return self.best is not None and relative_gap(node.bound, self.best.cost) <= self.tolerance
