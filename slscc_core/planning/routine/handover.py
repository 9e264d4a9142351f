"""From one run of `slscc plan` to the next: what its output hands over, and what the next run makes of it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, quantity
from slscc_core.demand.forecast import planned_periods
from slscc_core.demand.series import Series
from slscc_core.model.case import Case
from slscc_core.model.keys import LOT_RULES
from slscc_core.model.reorder_rule import ReorderRule
from slscc_core.planning.routine.ledger import FollowedPlan, HistoryEnd, fitted
from slscc_core.planning.routine.lot_changes import LastPlan, LotChange, changes_sentence, lot_changes

COUNTED = ("initial_stock", "receipts")
_HANDED_OVER = (*COUNTED, "lead_time", *LOT_RULES, "frozen_lots")


def opening_record(case: Case, series: Series | None) -> dict[str, Any]:
    """The object under `opening` in a plan's JSON: its stock and plant rules, and where its history ended."""
    record = {key: np.asarray(getattr(case, key)).tolist() for key in _HANDED_OVER if key in case.in_use}
    if series and not series.is_forecast:
        record["history_end"] = HistoryEnd.of(series)._asdict()
    return {"initial_stock": case.initial_stock} | record


@dataclass(frozen=True, eq=False)
class Handover:
    """How one item's settings were moved on from its last run."""

    settings: dict[str, Any]  # the case keys that replace those given
    given: dict[str, Any]  # the stock and open orders in the flags or the item table
    closed: int
    counted: bool  # whether the stock is the one given, and not the one worked out
    last_plan: LastPlan

    def changes(self, plan: Mapping[str, Any]) -> list[LotChange]:
        """The differences from the last plan to the one in this JSON object."""
        return lot_changes(self.last_plan, (followed := _followed(plan)).case, followed.production.tolist())

    def to_dict(self, changes: Sequence[LotChange]) -> dict[str, Any]:
        """The object under `since_last_plan`."""
        return {
            "closed_periods": self.closed,
            "initial_stock": self.settings["initial_stock"],
            "counted": self.counted,
            "frozen_periods": len(self.settings["frozen_lots"]),
            "changes": [asdict(change) for change in changes],
            "given": self.given,
        }

    def sentences(self, changes: Sequence[LotChange]) -> list[str]:
        """Where the stock comes from, and what changed."""
        stock, frozen = quantity(self.settings["initial_stock"]), len(self.settings["frozen_lots"])
        how = "as given" if self.counted else "if the last plan was followed; give a new count to correct it"
        return [
            f"{counted(self.closed, 'period')} closed. The stock is now {stock}, {how}."
            + f" {counted(frozen, 'period')} frozen." * bool(frozen),
            changes_sentence(changes),
            *(f"  {change}" for change in changes),
        ]


@dataclass(frozen=True, eq=False)
class PreviousRun:
    """The plans in an earlier run's JSON, by item, and how the next run is to use them."""

    name: str
    plans: Mapping[str, Mapping[str, Any]]
    freeze: int = 0
    counted: bool = False  # the stock and open orders given are today's, even if they are the same as then

    def handover(
        self, series: Series, horizon: int, settings: Mapping[str, Any], start: str | None = None
    ) -> Handover | None:
        """The item's settings moved on, or None if the run has no plan for it."""
        if (plan := self.plans.get(series.item)) is None:
            return None
        try:
            return self._handover(plan, series, horizon, settings, start)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        except (KeyError, TypeError, ValueError, IndexError):
            raise InputError(
                f"{self.name}: the plan of {checks.shown(series.item)} is damaged. "
                "Give the JSON as it was written."
            ) from None

    def _handover(
        self, plan: Any, series: Series, horizon: int, settings: Mapping[str, Any], start: str | None
    ) -> Handover:
        followed, given = _followed(plan), _counts(settings)
        # Figures that are the same as last time are those of a table that nobody has touched.
        before = plan["since_last_plan"]["given"] if "since_last_plan" in plan else _counts(plan["opening"])
        fresh = {key for key in COUNTED if key in settings and (self.counted or given[key] != before[key])}
        if "history_end" in plan["opening"] and not series.is_forecast:
            sales = HistoryEnd(**plan["opening"]["history_end"]).sales_since(series)
        else:
            first = planned_periods(series, 1, start)[0]
            if first not in followed.case.periods:
                raise InputError(f"its plan has no period {first}, where this one starts. Plan without it.")
            sales = np.append(plan["expected_demand"][: followed.case.periods.index(first)], 0)
            if len(sales) > 1 and "initial_stock" not in fresh:
                raise InputError(
                    "a forecast does not say what was sold since. Give today's stock, with --counted if it "
                    "is the same as last time."
                )
        opening = followed.after(sales)
        moved = {
            "initial_stock": opening.initial_stock,
            "receipts": fitted(opening.receipts, horizon).tolist(),
        }
        moved |= {key: settings[key] for key in fresh}
        moved["frozen_lots"] = opening.last_plan.frozen(min(self.freeze, horizon))
        return Handover(moved, given, len(sales) - 1, "initial_stock" in fresh, opening.last_plan)


def _counts(settings: Mapping[str, Any]) -> dict[str, Any]:
    receipts = np.atleast_1d(settings.get("receipts", 0)).astype(float)
    return {
        "initial_stock": float(settings.get("initial_stock", 0)),
        "receipts": np.trim_zeros(receipts if np.ptp(receipts) else receipts[:1], "b").tolist(),
    }


def _followed(plan: Mapping[str, Any]) -> FollowedPlan:
    shown = plan.get("recovery") or plan
    keys = {key: value for key, value in plan["opening"].items() if key in _HANDED_OVER}
    rule = None
    if shown["reorder_point"] is not None:
        rule = ReorderRule(*(np.array(shown[key], dtype=float) for key in ("reorder_point", "order_up_to")))
    policy = "reorder" if rule else "fixed"
    case = Case([0] * len(plan["periods"]), periods=plan["periods"], policy=policy, **keys)
    return FollowedPlan(case, checks.per_period(shown["production"], "production", case.horizon), rule)
