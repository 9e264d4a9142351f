"""From one run of `slscc plan` to the next: what its output hands over, and what the next run makes of it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, quantity
from slscc_core.demand.forecast import planned_periods
from slscc_core.demand.series import Series
from slscc_core.model.case import Case
from slscc_core.model.keys import LOT_RULES
from slscc_core.model.reorder_rule import ReorderRule
from slscc_core.planning.routine.ledger import FollowedPlan, HistoryEnd, fitted
from slscc_core.planning.routine.lot_changes import LastPlan, LotChange, changes_sentence, lot_changes

ASSUMED = "were due, and are taken to have arrived. If not, give today's stock and open orders."
COUNTED = ("initial_stock", "receipts")
_HANDED_OVER = (*COUNTED, "lead_time", *LOT_RULES, "frozen_lots")

Plans = Mapping[str, Mapping[str, Any]]  # by item, as JSON objects


class Actuals(NamedTuple):
    """What really happened to an item in the closed periods, where the planner has said so."""

    closed: int
    sold: float  # in the first of them; a history's own figures count before this
    arrived: float
    released: float | None
    carry_overdue: bool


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
    frozen: int  # periods
    assumed: float  # the open orders that are taken to have arrived, as nobody has said
    overdue: float  # those that did not, and are expected in the first period

    def changes(self, plan: Mapping[str, Any]) -> list[LotChange]:
        """The differences from the last plan to the one in this JSON object."""
        return lot_changes(
            self.last_plan, (followed := followed_plan(plan)).case, followed.production.tolist()
        )

    def to_dict(self, changes: Sequence[LotChange]) -> dict[str, Any]:
        """The object under `since_last_plan`."""
        return {
            "closed_periods": self.closed,
            "initial_stock": self.settings["initial_stock"],
            "counted": self.counted,
            "frozen_periods": self.frozen,
            "assumed_arrived": self.assumed,
            "overdue": self.overdue,
            "changes": [asdict(change) for change in changes],
            "given": self.given,
        }

    def sentences(self, changes: Sequence[LotChange]) -> list[str]:
        """Where the stock comes from, and what changed."""
        stock, frozen = quantity(self.settings["initial_stock"]), self.frozen
        how = "as given" if self.counted else "if the last plan was followed; give a new count to correct it"
        return [
            f"{counted(self.closed, 'period')} closed. The stock is now {stock}, {how}."
            + f" {counted(frozen, 'period')} frozen." * bool(frozen),
            *[f"Open orders of {quantity(self.assumed)} {ASSUMED}"] * bool(self.assumed),
            changes_sentence(changes),
            *(f"  {change}" for change in changes),
        ]


@dataclass(frozen=True, eq=False)
class PreviousRun:
    """The plans in an earlier run's JSON, by item, and how the next run is to use them."""

    name: str
    plans: Plans
    freeze: int = 0
    counted: bool = False  # the stock and open orders given are today's, even if they are the same as then
    actuals: Mapping[str, Actuals] = field(default_factory=dict)

    def handover(
        self,
        series: Series,
        horizon: int,
        settings: Mapping[str, Any],
        start: str | None = None,
        *,
        typed: Collection[str] = (),
        in_plant: bool = False,
    ) -> Handover | None:
        """The item's settings moved on, or None if the run has no plan for it.

        `typed` are keys that were entered since, and so are today's. In a plant, lots that are released
        still need their time on the resources, so they become frozen lots and not open orders.
        """
        if (plan := self.plans.get(series.item)) is None:
            return None
        try:
            return self._handover(plan, series, horizon, settings, start, typed, in_plant)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        except (KeyError, TypeError, ValueError, IndexError):
            raise InputError(
                f"{self.name}: the plan of {checks.shown(series.item)} is damaged. "
                "Give the JSON as it was written."
            ) from None

    def _handover(
        self,
        plan: Any,
        series: Series,
        horizon: int,
        settings: Mapping[str, Any],
        start: str | None,
        typed: Collection[str],
        in_plant: bool,
    ) -> Handover:
        followed, given, actuals = followed_plan(plan), counts(settings), self.actuals.get(series.item)
        # Figures that are the same as last time are those of a table that nobody has touched.
        before = plan["since_last_plan"]["given"] if "since_last_plan" in plan else counts(plan["opening"])
        fresh = {
            key
            for key in COUNTED
            if key in settings and (self.counted or key in typed or given[key] != before[key])
        }
        sales = _sales(plan, series, start, actuals, "initial_stock" in fresh)
        closed = len(sales) - 1
        opening = followed.after(sales, *actuals[2:]) if actuals else followed.after(sales)
        receipts = fitted(opening.receipts, horizon)
        if "receipts" in fresh:
            listed = checks.per_period(settings["receipts"], "receipts", horizon)
            old = fitted(np.array(before["receipts"]), followed.case.horizon)[closed:][:horizon]
            # A table that names its periods shows the same orders again, and perhaps some further out.
            is_listed = closed and checks.is_list(settings["receipts"]) and not self.counted
            if is_listed and np.array_equal(listed[: len(old)], old):
                receipts += listed - fitted(old, horizon)
                fresh.remove("receipts")
            else:
                receipts = listed
        last, own = opening.last_plan, np.minimum(fitted(opening.released, horizon), receipts) * in_plant
        frozen, kept = len(last.frozen(min(self.freeze, horizon))), len(np.trim_zeros(own, "b"))
        lots = own + fitted(np.array(last.frozen(frozen)), horizon)
        if kept:
            last = replace(last, lots=tuple((last.lots + fitted(own, len(last.lots))).tolist()))
        is_counted = "initial_stock" in fresh
        moved = {
            "initial_stock": settings["initial_stock"] if is_counted else opening.initial_stock,
            "receipts": (receipts - own).tolist(),
            "frozen_lots": lots[: max(frozen, kept)].tolist(),
        }
        assumed = 0.0 if actuals or "receipts" in fresh else opening.due
        overdue = opening.overdue if actuals and actuals.carry_overdue and "receipts" not in fresh else 0.0
        return Handover(moved, given, closed, is_counted, last, frozen, assumed, overdue)


def _sales(plan: Any, series: Series, start: str | None, actuals: Actuals | None, is_counted: bool) -> Floats:
    """What was sold since the plan was made, as `FollowedPlan.after` takes it."""
    if "history_end" in plan["opening"] and not series.is_forecast:
        sales = HistoryEnd(**plan["opening"]["history_end"]).sales_since(series)
    else:
        first = planned_periods(series, 1, start)[0]
        if first not in plan["periods"] and not (actuals and actuals.closed == len(plan["periods"])):
            raise InputError(f"its plan has no period {first}, where this one starts. Plan without it.")
        sales = np.append(plan["expected_demand"][: [*plan["periods"], first].index(first)], 0)
        if actuals and actuals.closed == 1:
            sales[0] = actuals.sold
        elif len(sales) > 1 and not is_counted:
            raise InputError(
                "a forecast does not say what was sold since. Give today's stock, with --counted if it "
                "is the same as last time."
            )
    if actuals and actuals.closed != len(sales) - 1:
        raise InputError(
            "this demand does not go on where it ended. Give the file as it was, or start afresh."
        )
    return sales


def counts(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The stock and open orders in these settings, in a form that can be compared between runs."""
    receipts = np.atleast_1d(settings.get("receipts", 0)).astype(float)
    return {
        "initial_stock": float(settings.get("initial_stock", 0)),
        "receipts": np.trim_zeros(receipts if np.ptp(receipts) else receipts[:1], "b").tolist(),
    }


def handed_over(plan: Mapping[str, Any]) -> dict[str, Any]:
    """The part of a plan's JSON, or of a plant's item with its `periods`, that the next run needs."""
    shown = {**plan, **(plan.get("recovery") or {})}
    keys = ("periods", "opening", "production", "reorder_point", "order_up_to", "expected_demand")
    return {key: shown.get(key) for key in keys}


def followed_plan(plan: Mapping[str, Any]) -> FollowedPlan:
    """The plan in a JSON object, as one to carry out."""
    shown = handed_over(plan)
    keys = {key: value for key, value in plan["opening"].items() if key in _HANDED_OVER}
    rule = None
    if shown["reorder_point"] is not None:
        rule = ReorderRule(*(np.array(shown[key], dtype=float) for key in ("reorder_point", "order_up_to")))
    policy = "reorder" if rule else "fixed"
    case = Case([0] * len(plan["periods"]), periods=plan["periods"], policy=policy, **keys)
    return FollowedPlan(case, checks.per_period(shown["production"], "production", case.horizon), rule)
