"""Best-bound search over regions. Each is priced, rounded to a plan and cut down before it is split."""

import heapq
from itertools import count
from typing import NamedTuple

import numpy as np

from slscc_core.arrays import Floats, Ints
from slscc_core.methods.base import GAP_TOLERANCE, Monitor
from slscc_core.methods.lot_path import pricing
from slscc_core.methods.lot_path.branching import split
from slscc_core.methods.lot_path.narrowing import FREE, GIVEN_UP, Region, narrowed, whole_region
from slscc_core.methods.lot_path.network import Network
from slscc_core.methods.lot_path.plans import BestPlan
from slscc_core.methods.lot_path.relaxation import Relaxation, relax

P = dict(alpha=0.05, up=1.1, down=0.95, passes=50, step=0.1, stall=0.1, rootstall=0.02, shrink=0.7, log=0)


class Node(NamedTuple):
    bound: float
    number: int
    region: Region
    row_keys: Ints
    prices: Floats


class Search:
    def __init__(self, net: Network, monitor: Monitor) -> None:
        self.net, self.monitor = net, monitor
        self.best = BestPlan(net)
        self.best.consider(net.by_saving[::-1].copy())
        self.numbers = count(1)
        self.open = [Node(0.0, 0, whole_region(net), np.zeros(0, np.int64), np.zeros(0))]
        self.dismissed = np.inf  # the least that any plan no longer looked for can cost
        self.nodes = 0

    @property
    def cutoff(self) -> float:
        return self.best.cost * (1 - 0.999 * max(self.monitor.gap, GAP_TOLERANCE))

    def lower_bound(self, current: float = np.inf) -> float:
        return min(current, self.open[0].bound if self.open else np.inf, self.dismissed, self.best.cost)

    def run(self) -> None:
        while self.open and self.open[0].bound < self.cutoff and not self.monitor.should_stop():
            self.nodes += 1
            for child in self._explore(heapq.heappop(self.open)):
                heapq.heappush(self.open, child)
            self.monitor.report(self.lower_bound(), self.best.cost, self.nodes)

    def _explore(self, node: Node) -> list[Node]:
        bound, _, region, keys, prices = node
        step, stall = P["step"], P["stall"] if node.number else P["rootstall"]
        tune = np.array([P["alpha"], P["up"], P["down"]])
        while (narrow := narrowed(self.net, region)) is not None:
            region = narrow
            if not (region.fate == FREE).any():
                self.best.consider(np.flatnonzero(region.fate == GIVEN_UP))
                return []
            relaxation = relax(self.net, region)
            paths, knapsack = relaxation.paths, relaxation.knapsack
            start = np.zeros(len(relaxation.row_keys))
            pricing.inherit(keys, prices, relaxation.row_keys, start, len(self.net.depth))
            keys, prices = relaxation.row_keys, start
            state = pricing.start_ascent(relaxation, prices, step)
            reached = -np.inf
            while True:
                before = reached
                reached = pricing.ascend(
                    paths, knapsack, state, P["passes"], self.best.cost, self.cutoff, tune
                )
                bound = max(bound, reached)
                if reached < np.inf:
                    self._round(region, relaxation, state)
                if bound >= self.cutoff:
                    self.dismissed = min(self.dismissed, bound)
                    return []
                self.monitor.report(self.lower_bound(bound), self.best.cost, self.nodes)
                if self.monitor.should_stop():
                    return [Node(bound, node.number, region, keys, prices)]
                smaller = region.copy()
                left = pricing.eliminate(paths, knapsack, state, smaller, self.cutoff)
                if reached - before < stall * (self.cutoff - reached):
                    self.dismissed = min(self.dismissed, self.cutoff)
                    parts = split(
                        self.net, smaller if (smaller.fate == FREE).any() else region, relaxation, state
                    )
                    return [Node(bound, next(self.numbers), part, keys, prices) for part in parts]
                if left < P["shrink"] * len(paths.cost):
                    self.dismissed = min(self.dismissed, self.cutoff)
                    region = smaller
                    break
        return []

    def _round(self, region: Region, relaxation: Relaxation, state: pricing.Ascent) -> None:
        wishes = relaxation.knapsack.scenario[np.argsort(-state.given_up, kind="stable")]
        self.best.consider(np.concatenate([np.flatnonzero(region.fate == GIVEN_UP), wishes]))
