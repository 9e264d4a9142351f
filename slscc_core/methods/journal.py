"""Keep a search tree, and show it to whoever watches while it grows."""

from collections.abc import Iterable
from dataclasses import replace

from slscc_core.methods.base import Monitor
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.tree import Action, Found, Node, Tree

PAUSE = 1.0  # seconds between snapshots of a small tree; a page blinks at each
NODES_PER_SECOND = 2_000  # a large one is sent less often


class Journal:
    """Writes a search's moves into its tree and, when `live`, shows the watch a snapshot now and then."""

    def __init__(self, tree: Tree, monitor: Monitor, live: bool) -> None:
        self.tree, self.monitor, self.live = tree, monitor, live
        self._due = 0.0

    def log(self, action: Action, nodes: Iterable[Node], plan: Found | None = None) -> None:
        """Record a move with the monitor's bounds, which never cross or go back."""
        monitor = self.monitor
        self.tree.log(action, nodes, monitor.seconds, (monitor.lower_bound, monitor.cost), plan)
        if self.live and monitor.seconds >= self._due:
            monitor.watch.report(self.tree.snapshot())
            self._due = monitor.seconds + PAUSE + len(self.tree.nodes) / NODES_PER_SECOND

    def log_plan(self, node: Node, plan: Evaluation) -> None:
        """Record the move in which a plan is found at a node."""
        self.log(Action.PLAN, [node], Found(plan.production, plan.covered, plan.cost))

    def stop(self) -> Tree | None:
        """The finished tree, or None if the search was stopped before its first move."""
        self.tree.ending = None if self.monitor.proven() else self.monitor.stopped
        self.live = False
        self.log(Action.STOP, [])
        # An early bound may lie a last digit above a plan found later.
        final = self.monitor.lower_bound
        self.tree.moves = [
            replace(m, lower_bound=final) if m.lower_bound > final else m for m in self.tree.moves
        ]
        return self.tree if len(self.tree.moves) > 1 else None
