"""Whether any plan reaches the target, and if not, why.

Making as much as the rules allow in every period meets every scenario that any plan can meet,
so this needs no solver.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.words import percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.evaluate import fill_rate, late_units, never_short, stock_levels
from slscc_core.model.keys import setting_name
from slscc_core.model.lots import ROUNDING, largest_lots, smallest_lot


@dataclass(frozen=True)
class Shortfall:
    """Why no plan exists: the first period that cannot be met, by how much, and the best service level."""

    period: str  # the first that cannot be met at the service level
    quantity: float  # the extra supply needed by then
    best_service_level: float
    message: str
    best_fill_rate: float | None = None  # where that is the target

    def to_dict(self) -> dict[str, Any]:
        """The object under `shortfall` in what `--json` prints."""
        return {key: value for key, value in vars(self).items() if value is not None}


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
    """Where capacity or lead time puts the target out of reach; None if a plan exists."""
    if case.target == "shortage_cost" or {"capacity", "lead_time", "frozen_lots"}.isdisjoint(case.in_use):
        return None
    if case.fill_rate is not None:
        return _fill_shortfall(case, case.fill_rate)
    missing = np.maximum.accumulate(np.maximum(-best_stock(case, case.cumulative_demand), 0), axis=1)
    lost = case.weights @ (missing > 0)
    if lost[-1] <= case.risk_budget:
        return None
    t = int(np.argmax(lost > case.risk_budget))
    needed, in_all = _extra_supply(case, missing[:, t]), _extra_supply(case, missing[:, -1])
    best = max(0.0, round(1 - float(lost[-1]), 12))
    return Shortfall(case.periods[t], needed, best, _message(case, t, needed, in_all, best))


def _fill_shortfall(case: Case, target: float) -> Shortfall | None:
    stock = best_stock(case, case.cumulative_demand)
    best = fill_rate(stock, case.demand, case.weights)
    if best >= target:
        return None
    allowed = (1 - target) * float(case.weights @ case.demand.sum(axis=1))

    def late_by(extra: float) -> Floats:
        return (case.weights @ late_units(stock + extra, case.demand)).cumsum()

    def extra_supply(t: int) -> float:
        low, high = 0.0, float(-stock.min())
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if late_by(middle)[t] > allowed else (low, middle)
        return float(f"{high:.10g}")

    t = int(np.argmax(late_by(0) > allowed))
    needed = extra_supply(t)
    service = round(float(case.weights[never_short(stock)].sum()), 12)
    return Shortfall(
        case.periods[t], needed, service, _message(case, t, needed, extra_supply(-1), best), best
    )


def _message(case: Case, t: int, needed: float, in_all: float, best: float) -> str:
    target, (cause, cures) = setting_name(case.target), _cause(case, t)
    cures.insert(0, f"start with {quantity(_rounded_up(in_all))} more in stock")
    if best > 0:
        cures.append(f"lower the {target}")
    return (
        f"No plan reaches a {target} of {percent(getattr(case, case.target))}. "
        f"Period {case.periods[t]} is the first that cannot be met: it is {quantity(needed)} short "
        f"({cause}). The best {target} within reach is {percent(math.floor(best * 1e4 + 1e-6) / 1e4)}. "
        f"To mend it, {', '.join(cures[:-1])} or {cures[-1]}."
    )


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
    if t < len(case.frozen_lots):
        return "the lots until then are frozen", ["freeze fewer periods"]
    assert case.capacity is not None
    span = slice(max(case.lead_time, len(case.frozen_lots)), t + 1)
    if ((case.capacity > 0) & (largest_lots(case) == 0))[span].any():
        cause = f"the smallest lot allowed, {quantity(smallest_lot(case))}, does not fit the capacity"
        return cause, ["raise the capacity", "allow smaller lots"]
    return "even with the largest lot allowed in every period", ["raise the capacity"]
