"""Record a search whose bounds come from prices, as those of `lot-path` and `compact` do."""

from collections.abc import Iterable
from dataclasses import replace

from slscc_core.common.arrays import Floats
from slscc_core.methods.base import Monitor
from slscc_core.methods.journal import Journal
from slscc_core.model.case import Case
from slscc_core.model.tree import Action, Choices, Decision, Found, Node, NodeStatus, Prover, Tree

MOST_NODES = 5_000  # beyond it, only plans are recorded
MOST_SHARES = 1_000_000  # entries of z in all nodes together


class PricedJournal(Journal):
    """A journal of the node in hand. The root's bound is told step by step, any other's only at its end."""

    def __init__(self, case: Case, method: str, monitor: Monitor) -> None:
        super().__init__(Tree("best-bound", method), monitor, live=True)
        self.root = self.node = self._finder = self.tree.add(None, None, 0.0)
        self.prover: Prover = "logic"
        self._left = Choices(case.horizon * (case.horizon + 1) // 2, len(case.scenarios))
        self._note(Action.RELAX)

    def take(self, node: Node | None, prover: Prover = "prices") -> None:
        """Say which node is in hand, and what works on it. None is the root."""
        self.node, self.prover = node or self.root, prover

    def found(self, plan: Found) -> None:
        """Record a new best plan."""
        self.monitor.report(cost=plan.cost)
        self._finder = self.node
        self._note(Action.PLAN, plan)

    def tighten(self, bound: float = 0.0, left: Choices | None = None, z: Floats | None = None) -> None:
        """Record the node's bound, the choices left in it, and the share of each scenario given up."""
        if self.node.status is NodeStatus.OPEN and not self.tree.truncated:
            self.node.bound = max(self.node.bound, min(bound, self.monitor.cost))
            if z is not None and len(z) * self.node.number < MOST_SHARES:
                self.node.z = z
        if self.node is self.root:
            # What was once ruled out stays so, though other prices might not show it.
            self._left = Choices(*map(min, self._left, left or self._left))
            self._note(Action.TIGHTEN)

    def branch(self, decisions: Iterable[Decision]) -> list[Node]:
        """Split the node, and return its children. In a full tree it stands for them itself."""
        self.tree.truncated |= len(self.tree.nodes) >= MOST_NODES
        if self.tree.truncated:
            self.live = False
            return [self.node for _ in decisions]
        children = [self.tree.add(self.node, decision, self.node.bound) for decision in decisions]
        self.tree.settle(self.node, NodeStatus.BRANCHED)
        self.log(Action.BRANCH, [self.node, *children])
        return children

    def close(self, bound: float) -> None:
        """Record that the node holds no plan cheaper than `bound`, which settles it."""
        if not self.tree.truncated:
            node = self.node
            # Its own bound may be higher, but says nothing of the choices that were ruled out on the way.
            above = self.monitor.lower_bound if node.parent is None else self.tree.nodes[node.parent].bound
            node.bound = max(above, bound)
            self.tree.settle(node, NodeStatus.SOLVED if node is self._finder else NodeStatus.PRUNED)
            self.log(Action.CLOSE, [node])

    def stop(self) -> Tree | None:
        """The finished tree. If the bounds have met, what cannot beat the best plan is closed first."""
        if self.monitor.proven() and not self.tree.truncated:
            left = [node for node in self.tree.nodes if node.status is NodeStatus.OPEN]
            if self.root in left:
                self.take(self.root)
                self.close(self.monitor.lower_bound)
            elif beaten := [node for node in left if node.bound >= self.monitor.cost]:
                for node in beaten:
                    self.tree.settle(node, NodeStatus.PRUNED)
                self.log(Action.CLOSE, beaten)
        return super().stop()

    def _note(self, action: Action, plan: Found | None = None) -> None:
        self.log(action, [self.node], plan)
        self.tree.moves[-1] = replace(self.tree.moves[-1], prover=self.prover, left=self._left)
