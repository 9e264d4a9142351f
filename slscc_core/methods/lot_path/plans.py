"""Real plans: round a wish list of scenarios to give up, and take the cheapest path that covers the rest."""

import numpy as np

from slscc_core.arrays import Floats, Ints, Mask
from slscc_core.methods.lot_path.compiling import Kernel, helper
from slscc_core.methods.lot_path.network import Network


class BestPlan:
    def __init__(self, net: Network) -> None:
        self.net = net
        self.cost = np.inf
        self.given_up = np.zeros(len(net.weight), bool)
        self.supply = np.zeros(len(net.depth))  # cumulative production

    def consider(self, wishes: Ints) -> float:
        net, periods = self.net, len(self.supply)
        given_up, supply = np.zeros(len(net.weight), bool), np.empty(periods)
        cost = _round(
            net, wishes, given_up, supply, np.empty(periods + 1), np.empty((2, periods + 1), np.int64)
        )
        if cost < self.cost:
            self.cost, self.given_up, self.supply = cost, given_up, supply
        return cost


@Kernel
def _round(
    net: Network, wishes: Ints, given_up: Mask, supply: Floats, distance: Floats, scratch: Ints
) -> float:
    room = _give_up(net, net.by_saving, given_up, _give_up(net, wishes, given_up, net.budget))
    return _cheapest_path(net, given_up, room, supply, distance, scratch[0], scratch[1])


@helper
def _give_up(net: Network, wishes: Ints, given_up: Mask, room: float) -> float:
    for j in wishes:
        if not given_up[j] and net.weight[j] <= room:
            given_up[j] = True
            room -= net.weight[j]
    return room


@helper
def _cheapest_path(
    net: Network, given_up: Mask, room: float, supply: Floats, distance: Floats, rank: Ints, via: Ints
) -> float:
    periods = len(net.depth)
    distance[0] = 0.0
    for t in range(periods):
        r = 0
        while r < net.depth[t] and given_up[net.ranked[t, r]]:
            r += 1
        rank[t], distance[t + 1] = r, np.inf
    for lot in range(len(net.end)):
        e = net.end[lot]
        above = net.level[e, rank[e]] - net.level[e, net.depth[e]]
        cost = net.cost[lot, rank[e]] + room * (net.carried[lot] + net.carried_rate[lot] * above)
        if distance[net.start[lot]] + cost < distance[e + 1]:
            distance[e + 1], via[e + 1] = distance[net.start[lot]] + cost, net.start[lot]
    if distance[periods] == np.inf:
        return np.inf
    after = periods
    while after > 0:
        for t in range(via[after], after):
            supply[t] = net.level[after - 1, rank[after - 1]]
        after = via[after]
    cost = net.constant + distance[periods]
    for j in range(len(given_up)):
        cost += 0.0 if given_up[j] else net.weight[j] * net.saving[j]
    return cost
