"""Best-first branch-and-bound over regions of the lattice."""

import heapq
import math
from dataclasses import replace
from itertools import count

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.methods.backlog.lattice import Lattice, LevelPath, LevelRegion
from slscc_core.methods.backlog.levels import LevelProblem
from slscc_core.methods.backlog.pricing import PricedPaths, best_price
from slscc_core.methods.base import GAP_TOLERANCE, Monitor
from slscc_core.model.result import Status
from slscc_core.model.scenarios import FEWEST_SAMPLED

FIRST_LEVELS = 16  # for each period of the horizon, at least, in the first lattice
FEW_LEVELS = 400  # so few that a coarser lattice is no faster
MOST_CELLS = 2_000_000  # levels times periods
FINER = 4
SPACING_SHARE = 0.25  # of a node's gap, above which a finer lattice comes before branching


class LevelSearch:
    """The open regions and the best plan so far."""

    def __init__(self, problem: LevelProblem, monitor: Monitor) -> None:
        self.problem, self.monitor = problem, monitor
        self.production = problem.safest()
        self.cost = problem.cost(self.production)
        self.gap = max(monitor.gap, GAP_TOLERANCE / 2)
        # A sample's last digits are noise, so part of the gap is better spent on round lots.
        self.rounds = len(problem.case.weights) >= FEWEST_SAMPLED and not problem.case.lot_multiple
        self.aim = self.gap / 2 if self.rounds else self.gap

    def run(self, node_limit: float) -> None:
        """Solve the region with the lowest bound, again and again, and tell the monitor."""
        order, closed, nodes = count(), math.inf, 0
        queue = [(0.0, next(order), self._root(), 0.0)]
        while True:
            self.monitor.report(min(queue[0][0] if queue else math.inf, closed), self.cost, nodes)
            if not queue or queue[0][0] >= self._cutoff or (nodes and self.monitor.should_stop()):
                return
            if nodes >= node_limit:
                self.monitor.stopped = Status.NODE_LIMIT
                return
            bound, _, region, price = heapq.heappop(queue)
            nodes += 1
            lattice = Lattice(self.problem, region)
            # A coarse lattice only has to show where to look closer.
            left = 0 if region.units == 1 else 1 - bound / self.cost if bound else 0.001
            tolerance = max(self.aim, left) / 20
            priced = best_price(lattice, price or self._first_price(), self._cutoff, tolerance)
            bound = max(bound, priced.bound)
            children = self._children(lattice, priced) if bound < self._cutoff else []
            if not children:
                closed = min(closed, bound)
            for child in children:
                heapq.heappush(queue, (bound, next(order), child, priced.price))

    def round_off(self) -> None:
        """Give the best plan as few decimals as the gap asked for allows."""
        for decimals in range(3 * self.rounds):
            plan = self.problem.rounded(self.production, decimals)
            if plan is not None and self.problem.cost(plan) * (1 - self.gap) <= self.monitor.lower_bound:
                self.production = plan
                return

    @property
    def _cutoff(self) -> float:
        return self.cost * (1 - self.aim)

    def _root(self) -> LevelRegion:
        problem, periods = self.problem, self.problem.case.horizon
        levels = max(FEW_LEVELS, min(FIRST_LEVELS * periods, MOST_CELLS // periods // 2))
        units = 2 ** max(0, math.floor(math.log2(max(problem.top / problem.unit / levels, 1))))
        reach = np.minimum(problem.largest.cumsum(), problem.top) / (problem.unit * units)
        high = np.ceil(reach - 1e-9).astype(np.int64)
        return LevelRegion(
            units, np.zeros_like(high), high, np.zeros(periods, dtype=bool), problem.largest == 0
        )

    def _first_price(self) -> float:
        """The newsvendor's, for lots that last a few periods. It is only where the search begins."""
        case = self.problem.case
        rate = float(case.holding_cost.mean() + case.unit_cost.mean() / case.horizon) or 1.0
        return rate / max(1 - case.fill_rate, 1e-3) / 3 if case.fill_rate else 0.0

    def _children(self, lattice: Lattice, priced: PricedPaths) -> list[LevelRegion]:
        """Try the node's paths as plans, then divide what is left of its region."""
        paths = [path for path in (priced.safe, priced.risky) if path]
        spacing_error = max(self._tried(lattice, path, priced.price) for path in paths)
        if priced.safe and priced.risky:
            share = priced.risky.excess / (priced.risky.excess - priced.safe.excess)
            mixed = share * priced.safe.levels + (1 - share) * priced.risky.levels
            self._offer_near(mixed * lattice.spacing, priced.safe.setups | priced.risky.setups)
        if priced.bound >= self._cutoff:
            return []
        low, high = lattice.promising(priced.price, self.cost)
        region = replace(lattice.region, low=low, high=high)
        coarse = region.units > 1
        if coarse and spacing_error > SPACING_SHARE * (self.cost - priced.bound):
            return _refined(region)
        halves = self._branches(region, paths[0], paths[1], lattice.whole) if len(paths) == 2 else []
        return halves or (_refined(region) if coarse else [])

    def _tried(self, lattice: Lattice, path: LevelPath, price: float) -> float:
        """Offer the plans near a path, and return how much the lattice flatters it."""
        problem, levels = self.problem, path.levels.astype(float) * lattice.spacing
        production = problem.following(levels, path.setups)
        cost, excess = problem.cost(production), problem.excess(production)
        if excess <= problem.slack:
            self._offer(production, cost)
        if cost + price * excess < self._cutoff and not lattice.whole:
            self._offer_near(levels, path.setups)
        return abs(cost - path.cost + price * (excess - path.excess))

    def _offer_near(self, levels: Floats, setups: Mask) -> None:
        if (production := self.problem.on_budget(levels, setups)) is not None:
            self._offer(production, self.problem.cost(production))

    def _offer(self, production: Floats, cost: float) -> None:
        if cost < self.cost:
            self.production, self.cost = production, cost

    def _branches(
        self, region: LevelRegion, safe: LevelPath, risky: LevelPath, whole: bool
    ) -> list[LevelRegion]:
        """Two regions that part the paths; none if all between them is already on the lattice's chords."""
        matters = (self.problem.case.setup_cost > 0) | (self.problem.smallest > 0)
        if len(differing := np.flatnonzero((safe.setups != risky.setups) & matters)):
            chosen = np.arange(len(matters)) == differing[len(differing) // 2]
            return [
                replace(region, forced=region.forced | chosen),
                replace(region, barred=region.barred | chosen),
            ]
        apart = np.abs(safe.levels - risky.levels)
        t = int(apart.argmax())
        if apart[t] < (1 if whole else 2):
            return []
        return _split(region, t, int(safe.levels[t] + risky.levels[t]) // 2, whole)


def _split(region: LevelRegion, t: int, level: int, whole: bool = False) -> list[LevelRegion]:
    """The plans that are at most at `level` in period t, and those above. Levels never fall."""
    periods = np.arange(len(region.low))
    halves = (
        replace(region, high=np.where(periods <= t, np.minimum(region.high, level), region.high)),
        replace(region, low=np.where(periods >= t, np.maximum(region.low, level + whole), region.low)),
    )
    return [half for half in halves if (half.low <= half.high).all()]


def _refined(region: LevelRegion) -> list[LevelRegion]:
    """The region on a finer lattice, or in two halves if that would be too large."""
    finer = min(FINER, region.units)
    if finer * region.width * len(region.low) > MOST_CELLS:
        t = int((region.high - region.low).argmax())
        return _split(region, t, int(region.low[t] + region.high[t]) // 2)
    while finer < region.units and 2 * finer * region.width <= FEW_LEVELS:
        finer *= 2
    return [replace(region, units=region.units // finer, low=region.low * finer, high=region.high * finer)]
