"""Keep a search tree, and show it to whoever watches while it grows."""

from collections.abc import Iterable

from slscc_core.evaluate import Evaluation
from slscc_core.methods.base import Monitor
from slscc_core.tree import Act, Found, Node, Tree

PAUSE = 0.25  # seconds between snapshots of a small tree
NODES_PER_SECOND = 2_000  # a large one is sent less often


class Journal:
    def __init__(self, tree: Tree, monitor: Monitor, live: bool) -> None:
        self.tree, self.monitor, self.live = tree, monitor, live
        self._due = 0.0

    def log(self, act: Act, nodes: Iterable[Node], plan: Found | None = None) -> None:
        """Record a move with the monitor's bounds, which never cross or go back."""
        monitor = self.monitor
        self.tree.log(act, nodes, monitor.seconds, (monitor.lower_bound, monitor.cost), plan)
        if self.live and monitor.seconds >= self._due:
            monitor.watch.report(self.tree.snapshot())
            self._due = monitor.seconds + PAUSE + len(self.tree.nodes) / NODES_PER_SECOND

    def log_plan(self, node: Node, plan: Evaluation) -> None:
        self.log(Act.PLAN, [node], Found(plan.production, plan.covered, plan.cost))

    def stop(self) -> Tree:
        self.tree.ending = None if self.monitor.proven() else self.monitor.stopped
        self.live = False
        self.log(Act.STOP, [])
        return self.tree
