"""Whether any plan reaches the service level, and if not, why.

Making as much as the rules allow in every period meets every scenario that any plan can meet,
so this needs no solver.
"""

import math
from dataclasses import dataclass

import numpy as np

from slscc_core.arrays import Floats, Mask
from slscc_core.case import Case
from slscc_core.evaluate import LOT_TOLERANCE, never_short, stock_levels
from slscc_core.words import percent, quantity


@dataclass(frozen=True)
class Shortfall:
    period: str  # the first that cannot be met at the service level
    quantity: float  # the extra supply needed by then
    best_service_level: float
    message: str


def largest_lots(case: Case) -> Floats:
    """The most that can arrive in each period; infinite without a capacity."""
    if case.capacity is None:
        lots = np.full(case.horizon, np.inf)
    else:
        lots = case.capacity.copy()
        if case.lot_multiple:
            lots = np.floor(lots / case.lot_multiple * (1 + 1e-13)) * case.lot_multiple
        if case.min_lot:
            lots[lots < case.min_lot * (1 - LOT_TOLERANCE)] = 0
    lots[: case.lead_time] = 0
    return lots


def within_reach(case: Case) -> Mask:
    """The scenarios that some plan can cover."""
    return never_short(_best_stock(case))


def find_shortfall(case: Case) -> Shortfall | None:
    if case.capacity is None and not case.lead_time:
        return None
    missing = np.maximum.accumulate(np.maximum(-_best_stock(case), 0), axis=1)
    lost = case.weights @ (missing > 0)
    if lost[-1] <= case.risk_budget:
        return None
    t = int(np.argmax(lost > case.risk_budget))
    order = np.argsort(-missing[:, t], kind="stable")
    needed = float(missing[order[np.argmax(case.weights[order].cumsum() > case.risk_budget)], t])
    best = max(0.0, round(1 - float(lost[-1]), 12))
    cures = ["start with more stock"]
    if t < case.lead_time:
        cause = "nothing new arrives within the lead time"
        cures += ["add an order already placed", "shorten the lead time"]
    else:
        cause = "even with the largest lot allowed in every period"
        cures += ["raise the capacity"]
    if best > 0:
        cures.append("lower the service level")
    message = (
        f"No plan reaches a service level of {percent(case.service_level)}. "
        f"Period {case.periods[t]} is the first that cannot be met: it is {quantity(needed)} short "
        f"({cause}). The best service level within reach is {percent(math.floor(best * 1e4 + 1e-6) / 1e4)}. "
        f"To mend it, {', '.join(cures[:-1])} or {cures[-1]}."
    )
    return Shortfall(case.periods[t], needed, best, message)


def _best_stock(case: Case) -> Floats:
    return stock_levels(case.free_supply + largest_lots(case).cumsum(), case.cumulative_demand)
