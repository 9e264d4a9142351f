"""Whether any plan reaches the service level, and if not, why.

Making as much as the rules allow in every period meets every scenario that any plan can meet,
so this needs no solver.
"""

import math
from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.words import percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.evaluate import never_short, stock_levels

ROUNDING = 1e-13  # relative: 0.3 holds three multiples of 0.1


@dataclass(frozen=True)
class Shortfall:
    """Why no plan exists: the first period that cannot be met, by how much, and the best service level."""

    period: str  # the first that cannot be met at the service level
    quantity: float  # the extra supply needed by then
    best_service_level: float
    message: str


def smallest_lot(case: Case) -> float:
    """The least that a set-up can make; 0 without a minimum lot or a lot multiple."""
    least = case.min_lot or 0.0
    if not case.lot_multiple:
        return least
    return max(1, math.ceil(least / case.lot_multiple * (1 - ROUNDING))) * case.lot_multiple


def largest_lots(case: Case) -> Floats:
    """The most that can arrive in each period; infinite without a capacity."""
    if case.capacity is None:
        lots = np.full(case.horizon, np.inf)
    else:
        lots = case.capacity.copy()
        if case.lot_multiple:
            lots = np.floor(lots / case.lot_multiple * (1 + ROUNDING)) * case.lot_multiple
        lots[lots < smallest_lot(case) * (1 - ROUNDING)] = 0
    lots[: case.lead_time] = 0
    return lots


def most_supply(case: Case) -> Floats:
    """Cumulative supply with the largest lot in every period."""
    return case.free_supply + largest_lots(case).cumsum()


def best_stock(case: Case, cumulative_demand: Floats) -> Floats:
    """The most stock that any plan can have on each demand path."""
    return stock_levels(most_supply(case), cumulative_demand, case.owed)


def within_reach(case: Case) -> Mask:
    """The scenarios that some plan can cover."""
    return never_short(best_stock(case, case.cumulative_demand))


def find_shortfall(case: Case) -> Shortfall | None:
    """Where capacity or lead time puts the service level out of reach; None if a plan exists."""
    if case.capacity is None and not case.lead_time:
        return None
    missing = np.maximum.accumulate(np.maximum(-best_stock(case, case.cumulative_demand), 0), axis=1)
    lost = case.weights @ (missing > 0)
    if lost[-1] <= case.risk_budget:
        return None
    t = int(np.argmax(lost > case.risk_budget))
    needed, in_all = _extra_supply(case, missing[:, t]), _extra_supply(case, missing[:, -1])
    best = max(0.0, round(1 - float(lost[-1]), 12))
    cause, cures = _cause(case, t)
    cures.insert(0, f"start with {quantity(_rounded_up(in_all))} more in stock")
    if best > 0:
        cures.append("lower the service level")
    message = (
        f"No plan reaches a service level of {percent(case.service_level)}. "
        f"Period {case.periods[t]} is the first that cannot be met: it is {quantity(needed)} short "
        f"({cause}). The best service level within reach is {percent(math.floor(best * 1e4 + 1e-6) / 1e4)}. "
        f"To mend it, {', '.join(cures[:-1])} or {cures[-1]}."
    )
    return Shortfall(case.periods[t], needed, best, message)


def _extra_supply(case: Case, missing: Floats) -> float:
    """The least that leaves no more scenarios short than the service level allows."""
    order = np.argsort(-missing, kind="stable")
    return float(missing[order[np.argmax(case.weights[order].cumsum() > case.risk_budget)]])


def _rounded_up(amount: float) -> float:
    """To the digits that a message shows, so that the advice works as it is read."""
    step = 10.0 ** min(0, math.floor(math.log10(amount)) - 2)
    return math.ceil(amount / step * (1 - ROUNDING)) * step


def _cause(case: Case, t: int) -> tuple[str, list[str]]:
    if t < case.lead_time:
        cures = ["add an order already placed", "shorten the lead time"]
        return "nothing new arrives within the lead time", cures
    assert case.capacity is not None
    span = slice(case.lead_time, t + 1)
    if ((case.capacity > 0) & (largest_lots(case) == 0))[span].any():
        cause = f"the smallest lot allowed, {quantity(smallest_lot(case))}, does not fit the capacity"
        return cause, ["raise the capacity", "allow smaller lots"]
    return "even with the largest lot allowed in every period", ["raise the capacity"]
