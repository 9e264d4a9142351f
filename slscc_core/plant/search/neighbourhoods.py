"""Which part of a plan to choose anew. The prices tell which other lots are worth offering."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.plant.search.arrays import Envelope, ItemPlan
from slscc_core.plant.search.incumbent import PlantIncumbent
from slscc_core.plant.search.master import Master
from slscc_core.plant.search.paths import LotPaths
from slscc_core.plant.search.restricted import Neighbourhood

MOST_FLEXIBLE = 60  # items
MOST_ARCS = 2_000_000  # that are weighed for one neighbourhood
MOST_ENVELOPES = 6  # of one item


@dataclass(frozen=True)
class Shape:
    """A kind of neighbourhood."""

    periods: int  # in a row, whose set-ups are free
    arcs_each: float  # new lots on offer for each item and free period


def shapes(horizon: int) -> list[Shape]:
    """The nearly free changes of all items, all changes of a few items, and a few periods of many."""
    return [Shape(horizon, 0.1), Shape(horizon, 2.0), Shape(min(horizon, 6), 1.5)]


class Neighbourhoods:
    """Draws neighbourhoods of the best plan."""

    def __init__(self, best: PlantIncumbent, master: Master) -> None:
        self.best, self.master, self.arrays = best, master, best.arrays
        self.rng = np.random.default_rng(0)

    def between(self, rivals: Sequence[Sequence[ItemPlan]]) -> Neighbourhood | None:
        """The lots of the best plan and of its rivals, with the set-ups kept that all of them share."""
        best, kept = self.best, self.best.plan.production > 0
        envelopes: list[Envelope] = []
        arcs: list[Mask] = []
        same = []
        for i, present in enumerate(best.plans):
            plans = [present, *(rival[i] for rival in rivals)]
            offered: dict[bytes, tuple[Envelope, Mask]] = {}
            for plan in plans:
                key, own = plan.envelope.covered.tobytes(), _own_arcs(plan)
                envelope, known = offered.get(key, (plan.envelope, own))
                offered[key] = envelope, known | own
            setups = np.array([plan.production > 0 for plan in plans])
            kept[i] = setups.all(axis=0)
            if len(offered) == 1 and (setups == kept[i]).all():
                same.append(i)
            else:
                envelopes += [envelope for envelope, _ in offered.values()]
                arcs += [own for _, own in offered.values()]
        return self._around(envelopes, np.array(arcs), kept, self.rng.permutation(same)) if arcs else None

    def draw(self, shape: Shape, size: float) -> Neighbourhood | None:
        """A neighbourhood with about `size` new lots on offer; None if the one drawn offers nothing new."""
        best, plant = self.best, self.arrays.plant
        resource, period = self._focus()
        first = int(np.clip(period - self.rng.integers(shape.periods), 0, plant.horizon - shape.periods))
        is_free = (np.arange(plant.horizon) >= first) & (np.arange(plant.horizon) < first + shape.periods)
        order = self._items(resource)
        count = int(size / shape.arcs_each / shape.periods) + 1
        items = np.sort(order[: max(2, min(count, MOST_ARCS // MOST_ENVELOPES // plant.horizon**2))])
        setups = best.plan.production > 0
        paths = LotPaths(self.arrays, [envelope for i in items for envelope in self._envelopes(i)])
        regret = self._regret(paths, setups, is_free)
        present = np.array([envelope is best.plans[envelope.item].envelope for envelope in paths.envelopes])
        own = np.zeros(regret.shape, bool)
        own[present] = [_own_arcs(best.plans[i]) for i in items]
        counts = np.isfinite(regret) & ~own & self._touches(is_free)
        if not counts.any():
            return None
        limit = np.sort(regret[counts])[: int(size)][-1] + 1e-6 * self.arrays.money
        arcs = own | (regret <= limit)
        changing = np.unique(paths.item[(arcs & ~own).any(axis=(1, 2))])
        used = np.flatnonzero(arcs.any(axis=(1, 2)) & np.isin(paths.item, changing))
        envelopes = [paths.envelopes[k] for k in used]
        return self._around(envelopes, arcs[used], setups & ~is_free, order[~np.isin(order, changing)])

    def _around(self, envelopes: list[Envelope], arcs: Mask, kept: Mask, others: Ints) -> Neighbourhood:
        best, others = self.best, others.astype(int)
        flexible = others[~self.arrays.is_whole[others]][:MOST_FLEXIBLE]
        return Neighbourhood(
            best.plans, envelopes, arcs, kept, flexible, None if best.plan.fits else best.penalty
        )

    def _focus(self) -> tuple[int, int]:
        """A resource and period: an overloaded one, or else a dear one more often than a cheap one."""
        plan, worth = self.best.plan, self.master.prices * self.arrays.time_unit
        odds = worth + (worth.mean() or 1.0) if plan.fits else plan.overload
        resource, period = np.unravel_index(
            self.rng.choice(odds.size, p=odds.ravel() / odds.sum()), odds.shape
        )
        return int(resource), int(period)

    def _items(self, resource: int) -> Ints:
        """All items at random, with the resource's users and those far from their priced best early."""
        arrays, prices = self.arrays, self.master.prices
        cheapest = LotPaths(arrays, [plan.envelope for plan in self.best.plans]).cheapest(prices)[1]
        excess = np.maximum(arrays.priced_costs(self.best.plans, prices) - cheapest, 0)
        is_user = (arrays.plant.unit_time + arrays.plant.setup_time)[:, resource] > 0
        odds = (excess + (excess.mean() or 1.0)) * np.where(is_user, 1, 0.1)
        return np.argsort(self.rng.exponential(size=len(odds)) / odds)

    def _envelopes(self, item: int) -> list[Envelope]:
        present = self.best.plans[item].envelope
        known = self.master.envelopes[item]
        others = [envelope for key, envelope in known.items() if key != present.covered.tobytes()]
        return [present, *others[1 - MOST_ENVELOPES :]]

    def _regret(self, paths: LotPaths, setups: Mask, is_free: Mask) -> Floats:
        """What the best path through each arc costs more than its item's best, at slightly shaken prices."""
        prices = self.master.prices
        if not self.best.plan.fits:
            usual = self.arrays.plant.horizon * 1e-3 * self.best.plan.cost / self.best.plan.load.sum()
            prices = prices + (self.best.plan.overload > 0) * self.rng.random() * (prices.mean() + usual)
        rate, setup = paths.costs(prices * self.rng.lognormal(0, 0.05, prices.shape))
        setup = np.where(is_free, setup, np.where(setups[paths.item], 0, np.inf))
        through = paths.through_arcs(rate, setup)
        least = np.full(len(setups), np.inf)
        np.minimum.at(least, paths.item, through.min(axis=(1, 2)))
        return through - least[paths.item, None, None]

    @staticmethod
    def _touches(is_free: Mask) -> Mask:
        """The arcs that start in, end in or span a free period."""
        free = np.flatnonzero(is_free)
        return (np.arange(len(is_free))[:, None] <= free[-1]) & (np.arange(len(is_free) + 1) >= free[0])


def _own_arcs(plan: ItemPlan) -> Mask:
    """The arcs that a plan is a mix of, and those that let it make a lot at the set-up before."""
    periods = len(plan.production)
    level, is_node = np.append(0, plan.envelope.level), np.append(plan.production > 0, True)
    # Where stock runs out at a set-up, no path of the mix passes it by.
    runs_out = is_node & (np.append(0, plan.production.cumsum()) <= level * (1 + 1e-12))
    passed = runs_out.cumsum()
    between = np.append(0, passed[:-1]) - passed[:-1, None]
    arcs = is_node[:-1, None] & is_node & (between <= 1) & (level > level[:-1, None])
    arcs[np.arange(periods), np.arange(1, periods + 1)] |= np.diff(level) == 0
    return arcs
