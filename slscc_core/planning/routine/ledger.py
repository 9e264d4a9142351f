"""How stock and open orders move on while a plan is followed."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError
from slscc_core.demand.series import Series
from slscc_core.model.case import Case
from slscc_core.model.reorder_rule import ReorderRule
from slscc_core.planning.routine.lot_changes import LastPlan


class HistoryEnd(NamedTuple):
    """Where a history stood: its last finished period, and what had been sold since."""

    period: str | None
    sold: float

    @classmethod
    def of(cls, series: Series) -> "HistoryEnd":
        """The end of this history."""
        finished = series.finished().periods
        sold = float(np.nansum(series.values[len(finished) :]))
        return cls(finished[-1] if finished else None, sold)

    def sales_since(self, series: Series) -> Floats:
        """What a longer history has sold in each period finished since, and then in the one that is open."""
        finished = series.finished().periods
        if self.period not in finished:
            raise InputError(
                f"The last plan was made from a history up to {self.period}, which this one does not reach "
                "or has left out. Give a history that includes that period."
            )
        start = len(finished) - finished[::-1].index(self.period)
        sold = np.append(series.values[start : len(finished)], self.of(series).sold)
        if np.isnan(sold).any():
            blank = finished[start + int(np.isnan(sold).argmax())]
            raise InputError(
                f"The history has no figure for {blank}, so the stock cannot move on. Fill it in."
            )
        sold[0] -= self.sold
        return sold


@dataclass(frozen=True, eq=False)
class Opening:
    """The stock and open orders that the next plan starts from, and what was left of the last one."""

    initial_stock: float
    receipts: Floats  # for the periods that are left
    last_plan: LastPlan
    released: Floats  # the part of the receipts that the plan itself has ordered
    due: float  # the open orders that were to arrive in the closed periods
    overdue: float  # the part of them that did not


@dataclass(frozen=True, eq=False)
class FollowedPlan:
    """A plan that is being carried out. Of `case`, only the periods, stock and plant rules matter."""

    case: Case
    production: Floats
    rule: ReorderRule | None = None

    def lots(self, sold: Floats) -> Floats:
        """What it makes, by arrival, as far as these first periods' sales decide that."""
        if self.rule is None:
            return self.production.copy()
        demand = np.pad(sold, (0, self.case.horizon))[: self.case.horizon]
        decided = np.arange(self.case.horizon) < len(sold) + self.case.lead_time
        return np.where(decided, self.rule.lots(self.case, demand.cumsum()[None])[0], self.production)

    def after(
        self,
        sales: Floats,
        arrived: float | None = None,
        released: float | None = None,
        carry_overdue: bool = True,
    ) -> Opening:
        """The opening after `sales`: those of the closed periods, and last those of the open one so far.

        The plan was followed, unless `arrived` says what came in all, or `released` what was ordered in the
        last closed period for after the lead time. What arrived counts against open orders first, so that
        no more is expected than will come. The rest of them is due in the next period if `carry_overdue`.
        """
        case, closed = self.case, len(sales) - 1
        if closed > case.horizon:
            raise InputError(
                f"The last plan ended with {case.periods[-1]}, so what was made since is unknown. "
                "Count the stock, and plan afresh."
            )
        reach = min(case.lead_time, case.horizon)
        lots, given = (np.pad(part, (0, reach + 1)) for part in (self.lots(sales[:closed]), case.receipts))
        if released is not None and closed and reach:
            lots[closed + reach - 1] = released
        own = np.where(np.arange(len(lots)) < closed + reach, lots, 0.0)
        made, receipts = float(own[:closed].sum()), given + own
        arrived = float(receipts[:closed].sum()) if arrived is None else arrived
        on_order = made if reach else 0.0  # without a lead time, a lot that was not made is planned anew
        due = float(given[:closed].sum()) + on_order
        overdue = max(_difference(due, arrived), 0.0)
        left = LastPlan(
            case.periods[closed:], tuple((lots - own)[closed : case.horizon].tolist()), case.policy
        )
        if carry_overdue:
            receipts[closed] += overdue
            own[closed] += min(overdue, on_order)
        stock = _difference(case.initial_stock + arrived, sales.sum())
        return Opening(stock, receipts[closed:], left, own[closed:], due, overdue)


def fitted(receipts: Floats, horizon: int) -> Floats:
    """Open orders for a horizon of another length. What arrives after it cannot help the plan."""
    return np.pad(receipts, (0, horizon))[:horizon]


def _difference(supply: float, sold: float) -> float:
    """Without rounding error, which would call for a lot."""
    return 0.0 if abs(supply - sold) <= 1e-9 * abs(sold) else float(f"{supply - sold:.12g}")
