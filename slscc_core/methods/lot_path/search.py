"""Best-bound search over regions. Each is priced, rounded to plans and cut down before it is split."""

from collections.abc import Callable

import numpy as np

from slscc_core.methods.base import GAP_TOLERANCE, Monitor
from slscc_core.methods.lot_path import pricing
from slscc_core.methods.lot_path.branching import split_on_scenario, split_on_supply
from slscc_core.methods.lot_path.narrowing import FREE, GIVEN_UP, Region, hull, narrowed, whole_region
from slscc_core.methods.lot_path.node_queue import NodeQueue, OpenNode
from slscc_core.methods.lot_path.plans import LotPathIncumbent
from slscc_core.methods.lot_path.recording import RegionJournal
from slscc_core.methods.lot_path.relaxation import Relaxation, relax

PASSES = 40  # between two looks at the plans and the eliminations
STALL, ROOT_STALL = 0.15, 0.03  # split once that many passes close less than this share of the gap
SHRINK = 0.7  # lay a region out again when this share of its rungs is left
WORK_PER_CALL = 20_000_000  # rungs and rows priced between two looks at the clock

# A small case is worth a few nodes' look for the very optimum, whatever gap is allowed.
SMALL, FEW_NODES = 60, 50  # scenarios and periods

# SCIP is slower than splitting on supply, but its cuts settle a knapsack that splitting on scenarios cannot.
SCIP_AFTER = 20_000  # nodes; four times as many before each further turn
SCENARIO_SPLIT = 40  # counts as this many nodes
SCIP_SIZE = 30_000  # rungs and rows; beyond it, SCIP is slow to stop


class LotPathSearch:
    """Branch and bound over regions, with Lagrangian bounds and turns for SCIP when it drags on."""

    def __init__(
        self,
        incumbent: LotPathIncumbent,
        monitor: Monitor,
        should_stop: Callable[[], bool],
        journal: RegionJournal | None,
    ) -> None:
        self.incumbent, self.net = incumbent, incumbent.net
        self.monitor, self.should_stop, self.journal = monitor, should_stop, journal
        self.queue = NodeQueue(OpenNode(0.0, whole_region(self.net), pricing.NO_PRICES))
        self.dismissed = np.inf  # no plan that was ruled out for its cost is cheaper than this
        self.nodes = self.effort = 0

    @property
    def cutoff(self) -> float:
        """The cost that a plan must stay below to be still of interest."""
        is_small = max(len(self.net.weight), len(self.net.depth)) <= SMALL and self.nodes <= FEW_NODES
        gap = GAP_TOLERANCE if is_small else max(self.monitor.gap, GAP_TOLERANCE)
        return self.incumbent.best.cost * (1 - 0.99 * gap)

    def run(self) -> float:
        """Search until the best plan is proven or it is time to stop. Returns the lower bound."""
        scip_turn = SCIP_AFTER
        while self.queue.bound < self.cutoff and not self.should_stop():
            self._report()
            if self.effort >= scip_turn:
                self._ask_scip(nodes=scip_turn // 4 + 1_000)
                scip_turn = 4 * scip_turn + 1
            else:
                self._visit(self.queue.pop())
        return self._report()

    def _visit(self, node: OpenNode) -> None:
        self.nodes, self.effort = self.nodes + 1, self.effort + 1
        if self.journal and node.record:
            self.journal.take(node.record)
        parts = self._explore(node)
        self.queue.add(parts)
        if self.journal and not parts:
            self._report()
            self.journal.close(self.cutoff)

    def _report(self, in_hand: float = np.inf) -> float:
        bound = min(in_hand, self.queue.bound, self.dismissed, self.incumbent.best.cost)
        self.monitor.report(bound, self.incumbent.best.cost, self.nodes)
        return bound

    def _dismiss(self, bound: float) -> None:
        self.dismissed = min(self.dismissed, bound)

    def _explore(self, node: OpenNode) -> list[OpenNode]:
        """What is left to search of a node: nothing, a smaller node or two halves."""
        while True:
            if node.bound >= self.cutoff:
                self._dismiss(node.bound)
                return []
            if self.should_stop():
                return [node]
            if (region := narrowed(self.net, node.region)) is None:
                return []
            if self.journal:
                self.journal.narrowed(region)
            if not (region.fate == FREE).any():
                self.incumbent.consider(np.flatnonzero(region.fate == GIVEN_UP))
                return []
            parts = self._price(node._replace(region=region))
            if len(parts) > 1:
                return parts
            node = parts[0]

    def _price(self, node: OpenNode) -> list[OpenNode]:
        """Raise the bound until the node is settled, has shrunk, or stalls and is split."""
        relaxation = relax(self.net, node.region)
        state = pricing.start_ascent(relaxation, node.prices)
        reached = -np.inf
        while True:
            before, reached = reached, self._ascend(relaxation, state)
            node = node._replace(bound=max(node.bound, reached))
            if reached < np.inf:
                self._round(node.region, relaxation, state)
            self._report(node.bound)
            if node.bound >= self.cutoff or self.should_stop():
                if self.journal:
                    self.journal.priced(node.bound, node.region, relaxation, state)
                return [node]
            smaller = node.region.copy()
            rungs = pricing.eliminate(relaxation.paths, relaxation.knapsack, state, smaller, self.cutoff)
            if self.journal:
                self.journal.priced(node.bound, smaller, relaxation, state)
            stalled = reached - before < (STALL if self.nodes > 1 else ROOT_STALL) * (self.cutoff - reached)
            if stalled or rungs < SHRINK * len(relaxation.paths.cost):
                self._dismiss(self.cutoff)
                node = node._replace(region=smaller, prices=pricing.kept_prices(relaxation, state))
                return self._split(node, relaxation, state) if stalled else [node]

    def _ascend(self, relaxation: Relaxation, state: pricing.Ascent) -> float:
        passes = max(1, min(PASSES, WORK_PER_CALL // relaxation.size))
        target, cutoff = self.incumbent.best.cost, self.cutoff
        for _ in range(PASSES // passes):
            bound = pricing.ascend(relaxation.paths, relaxation.knapsack, state, passes, target, cutoff)
            if bound >= cutoff or self.should_stop():
                break
        return bound

    def _round(self, region: Region, relaxation: Relaxation, state: pricing.Ascent) -> None:
        """Try the scenarios that the knapsack gives up most often, then those that the paths do."""
        settled = np.flatnonzero(region.fate == GIVEN_UP)
        for share in (state.given_up, pricing.given_up_by_paths(relaxation, state)):
            wishes = relaxation.knapsack.scenario[np.argsort(-share, kind="stable")]
            self.incumbent.consider(np.concatenate([settled, wishes]))

    def _split(self, node: OpenNode, relaxation: Relaxation, state: pricing.Ascent) -> list[OpenNode]:
        if not (halves := split_on_supply(self.net, node.region, relaxation, state)):
            self.effort += SCENARIO_SPLIT
            halves = split_on_scenario(node.region, relaxation, state)
        if not halves:
            return [node]
        parts = [node._replace(region=half) for half in halves.values()]
        return self.journal.split(list(halves), parts) if self.journal else parts

    def _ask_scip(self, nodes: int) -> None:
        """Give SCIP a turn at all the open nodes together."""
        region = narrowed(self.net, hull(self.net, self.queue.regions(below=self.cutoff)))
        if region is None or not (region.fate == FREE).any() or relax(self.net, region).size > SCIP_SIZE:
            return
        with self.monitor.off_the_clock():
            from slscc_core.methods.lot_path.residual import solve_residual
        if self.journal:
            self.journal.take(None, "scip")
        self.queue.raise_bound(solve_residual(self.incumbent, region, self.monitor, self.cutoff, nodes))
        if self.journal:
            self.journal.tighten(self._report())
