"""Real plans: give up the scenarios on a wish list, and take the cheapest path that covers the rest."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.methods.jit import Kernel, helper
from slscc_core.methods.lot_path.exchange import exchanged
from slscc_core.methods.lot_path.network import ROUNDING, Network


class Candidate(NamedTuple):
    """A plan in the network's terms: its cost, the scenarios that it gives up, and its supply."""

    cost: float
    given_up: Mask
    supply: Floats  # cumulative production


class LotPathIncumbent:
    """Keeps the best plan. `replay` costs a plan afresh where large terms cancel in the network."""

    def __init__(
        self,
        net: Network,
        replay: Callable[[Candidate], float],
        on_better: Callable[[Candidate], None],
    ) -> None:
        self.net, self.replay, self.on_better = net, replay, on_better
        self.noise = ROUNDING * float(
            abs(net.constant) + net.weight @ np.abs(net.saving) + net.largest_credit
        )
        self.best = Candidate(np.inf, np.zeros(0, bool), np.zeros(0))
        self._plan(net.by_saving[::-1].copy())

    def consider(self, wishes: Ints) -> None:
        """Plan for giving up `wishes` in order while they fit, then try an exchange. Keep the best plan."""
        plan, unspent = self._plan(wishes)
        if unspent > 0 and np.isfinite(plan.cost):
            better = exchanged(self.net, plan.given_up, plan.supply, unspent, plan.cost - self.best.cost)
            if better is not None:
                self._plan(np.flatnonzero(better))

    def _plan(self, wishes: Ints) -> tuple[Candidate, float]:
        periods = len(self.net.depth)
        given_up, supply = np.zeros(len(self.net.weight), bool), np.empty(periods)
        scratch = np.empty((2, periods + 1), np.int64)
        cost, unspent = _round(self.net, wishes, given_up, supply, np.empty(periods + 1), scratch)
        plan = Candidate(cost, given_up, supply)
        if cost - self.noise < self.best.cost and self.noise > 1e-11 * cost:
            plan = plan._replace(cost=self.replay(plan))
        if plan.cost < self.best.cost:
            self.best = plan
            self.on_better(plan)
        return plan, unspent


@Kernel
def _round(
    net: Network, wishes: Ints, given_up: Mask, supply: Floats, distance: Floats, scratch: Ints
) -> tuple[float, float]:
    """Fill in the plan for the wishes. Returns its cost and the unspent budget."""
    unspent = _give_up(net, net.by_saving, given_up, _give_up(net, wishes, given_up, net.budget))
    cost = net.constant + _cheapest_path(net, given_up, unspent, supply, distance, scratch[0], scratch[1])
    for j in range(len(given_up)):
        cost += 0.0 if given_up[j] else net.weight[j] * net.saving[j]
    return cost, unspent


@helper
def _give_up(net: Network, wishes: Ints, given_up: Mask, room: float) -> float:
    for j in wishes:
        if not given_up[j] and net.weight[j] <= room:
            given_up[j] = True
            room -= net.weight[j]
    return room


@helper
def _cheapest_path(
    net: Network, given_up: Mask, unspent: float, supply: Floats, distance: Floats, rank: Ints, via: Ints
) -> float:
    periods = len(net.depth)
    distance[0] = 0.0
    for t in range(periods):
        r = 0
        while r < net.depth[t] and given_up[net.ranked[t, r]]:
            r += 1
        rank[t], distance[t + 1] = r, np.inf
    for lot in range(len(net.end)):
        start, end = net.start[lot], net.end[lot]
        above = net.level[end, rank[end]] - net.level[end, net.depth[end]]
        cost = net.cost[lot, rank[end]] + unspent * (net.carried[lot] + net.carried_rate[lot] * above)
        if distance[start] + cost < distance[end + 1]:
            distance[end + 1], via[end + 1] = distance[start] + cost, start
    after = periods if distance[periods] < np.inf else 0
    while after > 0:
        for t in range(via[after], after):
            supply[t] = net.level[after - 1, rank[after - 1]]
        after = via[after]
    return distance[periods]
