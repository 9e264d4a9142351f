"""From the recursion's rules to the cheapest one that meets the target on the paths."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from slscc_core.methods.reorder.improvement import Improvement
from slscc_core.methods.reorder.recursion import Recursion
from slscc_core.methods.reorder.simulation import RatedRule, Simulation
from slscc_core.methods.reorder.tuning import SLACK, priced, shifted
from slscc_core.model.reorder_rule import ReorderRule

POINTS = 1000  # on the grid of positions
CELLS = 12e6  # path-periods that the improvement may simulate
FEWEST_SAMPLED = 30  # equally likely paths that are taken for a sample
EVIDENCE = 2.0  # standard errors


class RuleSearch:
    """The search on one set of paths. It leaves the periods before `first` as they are."""

    def __init__(self, paths: Simulation, stop: Callable[[], bool], first: int = 0) -> None:
        self.paths, self.first = paths, first
        self.is_sample = len(paths.weights) >= FEWEST_SAMPLED and not np.ptp(paths.weights)
        self.improvement = Improvement(paths, CELLS, EVIDENCE * self.is_sample, stop, first)

    def best_rule(self) -> ReorderRule:
        """The cheapest rule found that meets the target, or comes as near as the plant can."""
        paths, recursion = self.paths, Recursion(self.paths, POINTS)
        if paths.target == "shortage_cost":
            return self.improvement.at_price(recursion.rule(0), 0).rule
        allowed = paths.allowed_risk()
        safe, unsafe, price = priced(recursion, allowed, 0.02)
        starts = [rated.rule for rated in (safe, unsafe) if rated] + ([] if safe else [paths.safest_rule()])
        found = self.refined(starts, price, allowed)
        return found.rule if found else paths.safest_rule()

    def refined(self, starts: Sequence[ReorderRule], price: float, allowed: float) -> RatedRule | None:
        """The cheapest rule within `allowed` that the `starts` lead to, which are best for about `price`."""
        found = [rated for rated in self._variants(starts, price, allowed) if rated]
        if not self.is_sample:
            found.sort(key=lambda rated: rated.cost)
            found += [self.improvement.within(rated.rule, allowed) for rated in found]
        return min((r for r in found if r.risk <= allowed + SLACK), key=lambda r: r.cost, default=None)

    def _variants(
        self, starts: Sequence[ReorderRule], price: float, allowed: float
    ) -> Iterator[RatedRule | None]:
        for rule in starts:
            yield shifted(self.paths, rule, allowed, 0.002, self.first)
            better = self.improvement.at_price(rule, price)
            if better.cost != self.paths.rated(rule).cost:
                yield shifted(self.paths, better.rule, allowed, 0.002, self.first)
