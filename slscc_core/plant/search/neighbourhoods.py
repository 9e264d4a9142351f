"""Which part of a plan to choose anew. The prices tell which other lots are worth offering."""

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


@dataclass
class Shape:
    """A kind of neighbourhood, which grows while its MIPs are easy and shrinks when they are not."""

    periods: int  # in a row, whose set-ups are free
    arcs_each: float  # new lots on offer for each item and free period
    size: float  # new lots on offer in all
    gain: float = 1.0  # these two fade, and their ratio says how well the shape has paid of late
    seconds: float = 0.1

    def learn(self, is_better: bool, is_easy: bool, seconds: float) -> None:
        """Take in how one of its MIPs went."""
        self.size = max(20.0, self.size * (0.75 if not is_easy else 1.0 if is_better else 1.2))
        self.gain, self.seconds = 0.8 * self.gain + is_better, 0.8 * self.seconds + seconds


class Neighbourhoods:
    """Draws neighbourhoods of the best plan."""

    def __init__(self, best: PlantIncumbent, master: Master) -> None:
        self.best, self.master, self.arrays = best, master, best.arrays
        self.rng = np.random.default_rng(0)
        horizon = self.arrays.plant.horizon
        self.shapes = [
            Shape(horizon, 0.1, 120),  # the nearly free changes of all items
            Shape(horizon, 2.0, 150),  # a few items altogether
            Shape(min(horizon, 8), 1.5, 150),
            Shape(min(horizon, 4), 1.5, 150),  # a few periods of many items
        ]

    def next_shape(self) -> Shape:
        """A shape at random, favouring those that have paid."""
        odds = np.array([(shape.gain + 0.3) / shape.seconds for shape in self.shapes])
        return self.shapes[self.rng.choice(len(odds), p=odds / odds.sum())]

    def draw(self, shape: Shape) -> Neighbourhood | None:
        """A neighbourhood of this shape; None if the one drawn offers nothing new."""
        best, plant = self.best, self.arrays.plant
        resource, period = self._focus()
        first = int(np.clip(period - self.rng.integers(shape.periods), 0, plant.horizon - shape.periods))
        is_free = (np.arange(plant.horizon) >= first) & (np.arange(plant.horizon) < first + shape.periods)
        order = self._items(resource)
        count = int(shape.size / shape.arcs_each / shape.periods) + 1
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
        limit = np.sort(regret[counts])[: int(shape.size)][-1] + 1e-6 * self.arrays.money
        arcs = own | (regret <= limit)
        changing = np.unique(paths.item[(arcs & ~own).any(axis=(1, 2))])
        used = np.flatnonzero(arcs.any(axis=(1, 2)) & np.isin(paths.item, changing))
        return Neighbourhood(
            plans=best.plans,
            envelopes=[paths.envelopes[k] for k in used],
            arcs=arcs[used],
            kept=setups & ~is_free,
            flexible=order[~np.isin(order, changing) & ~self.arrays.is_whole[order]][:MOST_FLEXIBLE],
            penalty=None if best.plan.fits else best.penalty,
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
