"""A case restated in cumulative production, the *level*, with lot multiples rounded away.

Once the set-ups and the covered scenarios are chosen, only differences of levels are constrained. With
whole-number data such a problem has a whole-number optimum. So counting in multiples and rounding the
data is exact, and no model here needs an integer quantity.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.model.case import Case
from slscc_core.model.feasibility import within_reach
from slscc_core.model.lots import largest_lots, smallest_lot

ROUNDING = 4e-13  # relative; well inside what the evaluator forgives


@dataclass(frozen=True, eq=False)
class Instance:
    """A case restated in levels of cumulative production.

    cost = set-ups + rate·level + constant + holding after the firm periods.
    """

    case: Case
    unit: float  # one level is this much product
    need: Floats  # the least level, by scenario and period
    reachable: Mask
    smallest: float
    largest: Floats
    rate: Floats
    constant: float
    holding: Floats  # per level and period; zero in the firm periods
    net_demand: Floats  # stock is the level less this, by scenario and period
    budget: float  # the most probability that a set of scenarios given up can have

    @classmethod
    def of(cls, case: Case) -> Self:
        """Restate a case in levels, which count lot multiples if it has one and units of product if not."""
        unit = case.lot_multiple or 1.0
        need, smallest, largest = case.requirement, smallest_lot(case), largest_lots(case)
        if case.lot_multiple:
            need = np.ceil(np.maximum(need - ROUNDING * case.cumulative_demand, 0) / unit)
            need = np.maximum.accumulate(need, axis=1)
            smallest, largest = float(round(smallest / unit)), np.round(largest / unit)
        reachable = within_reach(case)
        largest = np.where(largest > 0, np.maximum(np.minimum(largest, need[reachable].max()), smallest), 0)
        need = built_ahead(need, largest, ROUNDING * case.cumulative_demand[:, -1:] / unit)
        need = np.where(reachable[:, None], np.minimum(need, largest.cumsum()), need)
        net = (case.cumulative_demand - case.free_supply) / unit
        firm_holding = unit * case.holding_cost * (np.arange(case.horizon) < case.firm_periods)
        return cls(
            case=case,
            unit=unit,
            need=need,
            reachable=reachable,
            smallest=smallest,
            largest=largest,
            rate=firm_holding - unit * np.diff(case.unit_cost, append=0),
            constant=-float(firm_holding @ net[0]),
            holding=unit * case.holding_cost - firm_holding,
            net_demand=net,
            budget=_attainable_budget(case),
        )

    @property
    def holds_all(self) -> bool:
        """Whether holding is paid in every scenario, given up or not."""
        return self.case.holding_basis == "all"

    @cached_property
    def equally_likely(self) -> bool:
        """Whether all scenarios have exactly the same probability."""
        return bool(np.ptp(self.case.weights) == 0)

    @cached_property
    def grain(self) -> float:
        """A number that divides every level of some best plan; 0 if none is known."""
        if self.case.lot_multiple:
            return 1.0
        kinks = np.maximum(self.net_demand, 0).ravel() if self.holds_all else np.zeros(0)
        return _common_divisor(np.concatenate([self.need.ravel(), self.largest, [self.smallest], kinks]))

    def kinks(self, period: int) -> tuple[Floats, Floats]:
        """On basis `all`, the levels at which the period's holding cost gets steeper, and by how much."""
        at, rise = self.net_demand[:, period], self.holding[period] * self.case.weights
        if self.case.lot_multiple:  # the same cost at every whole level, with kinks at whole levels only
            part = at - np.floor(at)
            at, rise = np.r_[np.floor(at), np.floor(at) + 1], np.r_[rise * (1 - part), rise * part]
        order = np.argsort(at)
        return at[order], rise[order]


def built_ahead(need: Floats, largest: Floats, slack: Floats | float) -> Floats:
    """`need`, raised where a later period needs more than the lots in between can add."""
    made = np.minimum(largest, need[..., -1:]).cumsum(axis=-1)  # clipped, or rounding would swamp `need`
    ahead = made + np.maximum.accumulate((need - made)[..., ::-1], axis=-1)[..., ::-1]
    return np.maximum.accumulate(np.where(ahead > need + slack, ahead, need), axis=-1)


def _common_divisor(values: Floats) -> float:
    """The largest number of up to four decimals that divides every value; 0 if there is none."""
    for scale in (1, 10, 100, 1000, 10_000):
        scaled = values * scale
        whole = np.round(scaled)
        if whole.max(initial=0) < 1e15 and (np.abs(scaled - whole) <= 1e-12 * whole).all():
            return float(np.gcd.reduce(whole.astype(np.int64))) / scale
    return 0.0


def _attainable_budget(case: Case) -> float:
    """Probabilities that are multiples of one number cannot use the odd end of the risk budget."""
    weights = case.weights[case.weights > 0]
    for parts in range(1, 21):
        share = weights.min() / parts
        if share > 1e-7 and np.abs(weights / share - np.round(weights / share)).max() < 1e-11:
            return float(np.floor(case.risk_budget / share) * share)
    return case.risk_budget
