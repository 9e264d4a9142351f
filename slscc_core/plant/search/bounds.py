"""The proven bounds on a plant's cost and overload, and the rounds of pricing that raise them."""

from collections.abc import Callable

import numpy as np

from slscc_core.methods.base import relative_gap
from slscc_core.plant.search.arrays import ItemPlan
from slscc_core.plant.search.incumbent import PlantIncumbent
from slscc_core.plant.search.master import Master
from slscc_core.plant.search.pricing import Pricer, PricingRound
from slscc_core.plant.shortfall import time_lacking

GAP_TOLERANCE = 1e-6  # what a gap of zero means for a plant, whose quantities come from linear programs
SURELY_OVERLOADED = 1e-4  # in the capacity rows' units, a hundred times what solvers forgive
OVERLOAD_GAPS = 5  # times the gap asked for: the overload is a small difference of large loads
FINEST_GAP = 1e-3  # that pricing aims for: the rest is the proof's
GAP_SHARE = 0.1  # of the gap, that the items' own gaps may use up, and the mix as well
ITEM_SECONDS = 5.0
MOST_REFITS = 20  # items that get a new covered set after one try
MOST_ROUNDS = 30


class PlantBounds:
    """Raises the bounds by rounds in which every item is solved at the master's prices."""

    def __init__(self, best: PlantIncumbent, master: Master, pricer: Pricer, workers: int) -> None:
        self.best, self.master, self.pricer, self.workers = best, master, pricer, workers
        self.arrays, self.monitor = best.arrays, best.monitor
        self.cost = 0.0
        self.overload = float(time_lacking(self.arrays.plant).max(axis=1).sum())
        self._fitted: dict[tuple[int, bytes], ItemPlan] = {}  # by set-ups, with their best covered set
        self._share = GAP_SHARE * max(self.monitor.gap, FINEST_GAP)

    @property
    def is_infeasible(self) -> bool:
        """Whether it is proven that every plan overloads a resource."""
        noise = SURELY_OVERLOADED * float(self.arrays.time_unit.min(initial=np.inf))
        return not self.best.plan.fits and self.overload > noise

    @property
    def is_least_overloaded(self) -> bool:
        """Whether nothing fits, and the best plan's overload is near enough to the least."""
        near = max(OVERLOAD_GAPS * self.monitor.gap, GAP_TOLERANCE)
        return self.is_infeasible and relative_gap(self.overload, self.best.overload) <= near

    @property
    def is_proven(self) -> bool:
        """Whether the best plan fits and is within the gap asked for."""
        plan = self.best.plan
        return plan.fits and relative_gap(self.cost, plan.cost) <= max(self.monitor.gap, GAP_TOLERANCE)

    def raise_cost(self, bound: float) -> None:
        """Record a lower bound on the cost of every plan that fits."""
        self.cost = max(self.cost, bound)
        self.monitor.report(self.cost)

    def raise_overload(self, bound: float) -> None:
        """Record a lower bound on the total overload of every plan."""
        self.overload = max(self.overload, bound)

    def mix(self) -> None:
        """Find the best mix on the known envelopes, and its prices."""
        self.master.optimise(self._share / 10, self.monitor.should_stop)

    def plan_alone(self) -> None:
        """Plan every item by itself. That is a bound, and the answer if it happens to fit."""
        free = np.zeros(self.master.prices.shape)
        self.best.offer(
            self._take(self.pricer.cost_round(free, self._share, self._seconds())), requantify=False
        )

    def price_finely(self) -> None:
        """Go on pricing, if a wide gap cut it short: a search gains from better prices and more envelopes."""
        if self._share > 2 * GAP_SHARE * FINEST_GAP:
            self._share = GAP_SHARE * FINEST_GAP
            self.price()

    def price(self) -> None:
        """Price the items and mix again, for as long as that pays."""
        started = self.monitor.seconds
        for _ in range(MOST_ROUNDS):
            if self.is_proven or self.monitor.should_stop():
                return
            before, prices = self.master.value, self.master.prices
            if self.master.is_overloaded:
                weights = np.minimum(prices / self.arrays.penalty, 1)
                priced = self.pricer.overload_round(weights, self._seconds())
                self.raise_overload(priced.bound)
                self.master.add(self._plans(priced))
            # The items' gaps are shares of costs that include their time.
            gap = self._share * before / (before + max(self.arrays.time_value(prices), 0) or 1.0)
            self._take(self.pricer.cost_round(prices, max(gap, 1e-6), self._seconds()))
            self.mix()
            is_close = self.master.value - self.cost <= 3 * self._share * self.master.value
            is_stuck = before - self.master.value <= self._share * before / 3
            if is_close or is_stuck or self.monitor.seconds - started > self.monitor.remaining:
                return

    def refit(self, incumbent: PlantIncumbent, should_stop: Callable[[], bool]) -> list[ItemPlan]:
        """Offer an incumbent the covered sets that suit its set-ups. Returns the plans that are new."""
        if not self._fitted:  # a first plan does not wait for this
            return []
        plans = [plan for plan in incumbent.plans if not self.arrays.is_firm[plan.envelope.item]]
        unknown = [plan for plan in plans if _setups(plan) not in self._fitted][:MOST_REFITS]
        new = {_setups(plan): self.refitted(plan) for plan in unknown if not should_stop()}
        self._fitted.update(new)
        pairs = [(old, self._fitted.get(_setups(old), old)) for old in plans]
        if pairs := [
            (old, fit) for old, fit in pairs if (old.envelope.covered != fit.envelope.covered).any()
        ]:
            present, fitted = zip(*pairs, strict=True)
            costs = [self.arrays.priced_costs(side, self.master.prices) for side in (present, fitted)]
            if cheaper := [fitted[n] for n in np.flatnonzero(costs[1] < costs[0])]:
                incumbent.offer(cheaper)
        return list(new.values())

    def refitted(self, old: ItemPlan) -> ItemPlan:
        """A plan on the same set-ups, with the covered set that suits them at the present prices."""
        item, setups = old.envelope.item, old.production > 0
        plan = self.pricer.with_setups(
            item, setups, self.master.prices, self._share, min(self._seconds(), 0.5)
        )
        return self.arrays.item_plan(item, plan)

    def _take(self, priced: PricingRound) -> list[ItemPlan]:
        self.master.add(plans := self._plans(priced))
        self._fitted.update({_setups(plan): plan for plan in plans})
        self.raise_cost(priced.bound)
        return plans

    def _plans(self, priced: PricingRound) -> list[ItemPlan]:
        return [self.arrays.item_plan(i, item.plan) for i, item in enumerate(priced.items)]

    def _seconds(self) -> float:
        """An item's time: most need far less, so a round ends well within what is left."""
        return min(ITEM_SECONDS, self.monitor.remaining * min(0.25, self.workers / len(self.arrays.cases)))


def _setups(plan: ItemPlan) -> tuple[int, bytes]:
    return plan.envelope.item, (plan.production > 0).tobytes()
