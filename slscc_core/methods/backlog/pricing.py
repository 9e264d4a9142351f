"""The price of a late unit that gives a region its best bound."""

import math
from typing import NamedTuple

from slscc_core.methods.backlog.lattice import Lattice, LevelPath

MOST_PRICES = 60


class PricedPaths(NamedTuple):
    """A bound, its price, and the cheapest paths on either side of the budget."""

    bound: float
    price: float
    safe: LevelPath | None
    risky: LevelPath | None


def best_price(lattice: Lattice, price: float, cutoff: float, tolerance: float) -> PricedPaths:
    """Search from `price` until the bound reaches `cutoff`, or is within `tolerance` of its best.

    The tolerance is a share of the bound.
    """
    bound, best, safe, risky, factor = -math.inf, price, None, None, 1.05
    for _ in range(MOST_PRICES):
        path = lattice.cheapest(price)
        if path is None:
            return PricedPaths(math.inf, price, None, None)
        if (value := path.cost + price * path.excess) > bound:
            bound, best = value, price
        if path.excess <= lattice.problem.slack:
            safe = path
        else:
            risky = path
        if bound >= cutoff:
            break
        if safe and risky:  # no price can give more than where their lines cross
            price = max((safe.cost - risky.cost) / (risky.excess - safe.excess), 0.0)
            if safe.cost + price * safe.excess - bound <= tolerance * abs(bound):
                break
        elif safe and -price * safe.excess <= tolerance * abs(bound):
            break
        else:
            price = price * factor if risky else price / factor if factor < 100 else 0.0
            factor = min(factor**3, 1000)
    return PricedPaths(bound, best, safe, risky)
