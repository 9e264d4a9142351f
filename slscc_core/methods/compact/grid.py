"""A domain with its levels on a grid, where a plan is a path of lots that obeys capacity and minimum lot.

Every datum is rounded in the plan's favour. So each real plan has a path with the same set-ups and
scenarios, within one step of its levels and no dearer, and the cheapest path is a true lower bound.
Where the step divides the data nothing is lost.
"""

from dataclasses import dataclass, replace

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.methods.compact import kernels
from slscc_core.methods.compact.domain import Domain
from slscc_core.methods.compact.instance import Instance

FINEST = 2.0**-28  # of the highest level: well above its rounding error
NOISE = 2e-12  # relative: how near a grid point counts as on it


@dataclass(frozen=True, eq=False)
class GridPath:
    """A path of lots on a grid: its cost, each period's level in grid steps, and its set-ups."""

    cost: float  # infinite if there is none
    levels: Ints
    setups: Mask


class Grid:
    """Paths in a tightened domain.

    Arrays over scenarios hold its undecided ones only. Prices are for the `linked` among those, which some
    level leaves short.
    """

    def __init__(self, instance: Instance, domain: Domain, width: int) -> None:
        self.instance, self.domain = instance, domain
        self.step = _step(instance, domain, width)
        self.scenarios = np.flatnonzero(domain.undecided)
        # The most that can be given up, which the holding cost of covered scenarios assumes.
        weights = instance.case.weights
        self.budget = min(instance.budget, float(weights[~domain.covered].sum()))
        low, high = self._down(domain.low), self._up(domain.high)
        need = self._down(instance.need[self.scenarios])
        self.linked = np.flatnonzero((need > low).any(axis=1))
        self.need = np.ascontiguousarray(need[self.linked].T)
        ranked = np.argsort(-self.need, axis=1)[:, : (self.need > low[:, None]).sum(axis=1).max()].copy()
        self.net = kernels.LevelGraph(
            low=low,
            high=high,
            lots=domain.lots,
            smallest=int(self._down(np.array(instance.smallest))),
            largest=self._up(instance.largest),
            setup=instance.case.setup_cost.copy(),
            cost=self._level_costs(low[:, None] + np.arange((high - low).max() + 1)),
            rung_level=np.take_along_axis(self.need, ranked, axis=1),
            rung_scenario=ranked,
        )
        self.constant, self.scenario_cost = self._scenario_costs()
        self.weights, self.room = weights[self.scenarios], domain.room(instance)
        self._tables = kernels.Tables.of(self.net)

    @property
    def exact(self) -> bool:
        """Whether the step is the instance's own grain, so that rounding to the grid loses nothing."""
        return self.step == self.instance.grain

    @property
    def loss(self) -> float:
        """About what rounding costs the bound."""
        return self.step * float(np.abs(self.instance.rate + self.instance.holding).sum())

    def cheapest(self, prices: Floats) -> GridPath:
        """The best path when a lot pays `prices[t, j]`, in each of its periods, for leaving j short."""
        return self._search(self.net, _running_total(prices))

    def setups_for(self, covered: Mask) -> Mask | None:
        """The set-ups of the best path that covers these scenarios."""
        levels = self.net.low[:, None] + np.arange(self.net.cost.shape[1])
        short = levels < self._down(self.instance.need[covered].max(axis=0))[:, None]
        net = self.net._replace(cost=np.where(short, np.inf, self.net.cost))
        path = self._search(net, np.zeros((len(levels) + 1, len(self.linked))))
        return path.setups if np.isfinite(path.cost) else None

    def within(self, prices: Floats, limit: float) -> Domain | None:
        """The domain without the lots and levels whose every path costs more than `limit`."""
        if self.cheapest(prices).cost > limit:
            return None
        lots, span = np.zeros_like(self.domain.lots), np.array([self.net.high, self.net.low])
        kernels.survivors(self.net, _running_total(prices), self._tables, limit, lots, span)
        margin = 0 if self.exact else 1
        low = np.maximum(self.domain.low, (span[0] - margin) * self.step)
        high = np.minimum(self.domain.high, (span[1] + margin) * self.step)
        return replace(self.domain, lots=lots, low=low, high=high)

    def _search(self, net: kernels.LevelGraph, paid: Floats) -> GridPath:
        levels, setups = np.zeros_like(net.low), np.zeros(len(net.low), dtype=bool)
        kernels.forward(net, paid, self._tables)
        cost = kernels.walk_back(net, self._tables.reach, self._tables.origin, levels, setups)
        return GridPath(cost, levels, setups)

    def _level_costs(self, levels: Ints) -> Floats:
        instance, amounts = self.instance, levels * self.step
        if not instance.holds_all:
            return (instance.rate + (1 - self.budget) * instance.holding)[:, None] * amounts
        costs = instance.rate[:, None] * amounts
        for t in np.flatnonzero(instance.holding).tolist():
            at, rise = instance.kinks(t)
            at = np.where(at > 0, self._up(at) * self.step, at)
            passed = np.searchsorted(at, amounts[t])
            costs[t] += np.append(0, rise.cumsum())[passed] * amounts[t]
            costs[t] -= np.append(0, (rise * at).cumsum())[passed]
        return costs

    def _scenario_costs(self) -> tuple[float, Floats]:
        """The cost that is on no path, and what giving up each undecided scenario adds to it."""
        instance, domain = self.instance, self.domain
        if instance.holds_all:
            return instance.constant, np.zeros(len(self.scenarios))
        least = instance.case.weights * ((domain.low - instance.net_demand) @ instance.holding)
        on_paths = (1 - self.budget) * instance.holding @ domain.low
        return instance.constant + float(least[~domain.given_up].sum() - on_paths), -least[self.scenarios]

    def _down(self, amounts: Floats) -> Ints:
        steps = np.clip(amounts / self.step, -2 / FINEST, 2 / FINEST)  # beyond any level on the grid
        return np.floor(steps + NOISE * np.abs(steps)).astype(np.int64)

    def _up(self, amounts: Floats) -> Ints:
        return -self._down(-amounts)


def _step(instance: Instance, domain: Domain, width: int) -> float:
    """The finest step, doubling from the data's own, that keeps every period within `width` levels."""
    size = float(domain.high[-1])
    wanted = max(float((domain.high - domain.low).max()) / width, FINEST * size) or 1.0
    if instance.grain >= wanted:
        return instance.grain
    base = instance.grain or 1.0
    return float(base * 2 ** np.ceil(np.log2(wanted / base)))


def _running_total(prices: Floats) -> Floats:
    paid = np.zeros((len(prices) + 1, prices.shape[1]))
    np.cumsum(prices, axis=0, out=paid[1:])
    return paid
