"""Why a plan is as it is: what sets the size of each lot, and what giving up a scenario risks."""

from dataclasses import dataclass

import numpy as np

from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.evaluate import LOT_TOLERANCE, Evaluation, late_units, service_periods
from slscc_core.model.feasibility import within_reach
from slscc_core.model.keys import SETTINGS
from slscc_core.model.lots import largest_lots, smallest_lot
from slscc_core.model.recovery import deferred
from slscc_core.model.summary import period_name

FIRM = "Firm demand"


@dataclass(frozen=True)
class Lot:
    """One production lot, the periods that it serves, and what sets its size."""

    period: int
    last: int  # the period before the next lot
    quantity: float
    set_by: str  # a scenario, the firm demand or a rule
    reason: str


@dataclass(frozen=True)
class GivenUp:
    """A scenario that the plan does not cover, and how short it would run."""

    scenario: str
    probability: float
    first_short: int | None  # None if the plan meets it after all
    shortage: float  # the largest
    reachable: bool  # whether any plan could meet it


def explain_lots(case: Case, plan: Evaluation) -> list[Lot]:
    """The plan's lots in order of time, each with the reason for its size."""
    starts = np.flatnonzero(plan.production).tolist()
    ends = [*starts[1:], case.horizon]
    return [
        Lot(start, end - 1, float(plan.production[start]), *_reason(case, plan, start, end))
        for start, end in zip(starts, ends, strict=False)
    ]


def given_up(case: Case, plan: Evaluation) -> list[GivenUp]:
    """The scenarios that the plan does not cover, the largest shortage first."""
    late = service_periods(case.horizon, plan.late_periods).start
    reachable, stock = within_reach(deferred(case, late)), plan.stock[:, late:]
    short = stock < 0
    found = [
        GivenUp(
            case.scenarios.names[j],
            float(case.weights[j]),
            late + int(short[j].argmax()) if short[j].any() else None,
            max(0.0, -float(stock[j].min())),
            bool(reachable[j]),
        )
        for j in np.flatnonzero(~plan.covered)
    ]
    return sorted(found, key=lambda entry: -entry.shortage)


def risk_sentence(case: Case, plan: Evaluation) -> str:
    """How many scenarios the plan gives up, and their probability against what is allowed, in words."""
    if not len(case.scenarios):
        return "All demand is firm, so there is nothing to give up."
    if plan.covered.all():
        return "The plan covers every scenario."
    count, spared = int((~plan.covered).sum()), int((plan.met & ~plan.covered).sum())
    text = (
        f"The plan gives up {count:,} of {counted(len(case.scenarios), 'scenario')}, with a probability of "
        f"{percent(case.weights[~plan.covered].sum())} in all, where {percent(1 - case.service_level)} "
        "is allowed."
    )
    if spared and case.holding_basis == "covered":
        text += f" It meets {spared:,} of them anyway: giving those up only leaves out their holding cost."
    return text


def _reason(case: Case, plan: Evaluation, start: int, end: int) -> tuple[str, str]:
    if start < len(case.frozen_lots):
        return "Frozen", "Kept as it was in the last plan."
    if not case.covers_scenarios:
        return _balance(case, plan, start, end)
    if start < plan.late_periods:
        return "Catching up", "As much as the rules allow, to keep the shortage as small as it can be."
    full = (plan.production > 0) & (plan.production >= largest_lots(case) * (1 - LOT_TOLERANCE))
    who, when, spare = _tightest(case, plan, start, end)
    if spare <= LOT_TOLERANCE * plan.supply[end - 1]:
        return who, f"Just enough to last through {when}." + " It also fills the capacity." * int(full[start])
    left = f"{quantity(spare)} to spare in {when}, even for {'firm demand' if who == FIRM else who}"
    if plan.production[start] <= smallest_lot(case) * (1 + LOT_TOLERANCE) and case.min_lot:
        return "Minimum lot", f"The smallest lot allowed. It leaves {left}."
    if case.lot_multiple and spare < case.lot_multiple * (1 - LOT_TOLERANCE):
        return (
            who,
            f"Enough to last through {when}, rounded up to a multiple of {quantity(case.lot_multiple)}.",
        )
    if full[start]:
        return "Capacity", "As much as can be made, to build stock for later periods."
    if end < case.horizon and full[end]:
        has_room = np.flatnonzero((plan.production > 0) & ~full)
        who, when, _ = _tightest(case, plan, end, int(has_room[has_room > end].min(initial=case.horizon)))
        return who, f"Made ahead: the lots after it are at capacity, and stock must last through {when}."
    if end < case.horizon and case.unit_cost[start] < case.unit_cost[end]:
        return "Unit cost", f"Made early, as a unit costs less here than in {period_name(case, end)}."
    return "No single limit", f"It leaves {left}."


def _balance(case: Case, plan: Evaluation, start: int, end: int) -> tuple[str, str]:
    """For a fill rate or a shortage cost, no one scenario sets a lot."""
    lot, when = plan.production[start], period_name(case, end - 1)
    if late := float(case.weights @ late_units(plan.stock, case.demand)[:, start:end].sum(axis=1)):
        outcome = f"Through {when}, {quantity(late)} come late"
        risk = float(case.weights @ (plan.stock[:, end - 1] < 0))
        outcome += f" on average; the risk of running out is {percent(risk, 1)}." if risk < 1 else "."
    else:
        outcome = f"It lasts through {when}{' in every scenario' * bool(len(case.scenarios))}."
    if lot >= largest_lots(case)[start] * (1 - LOT_TOLERANCE):
        return "Capacity", f"As much as can be made. {outcome}"
    if case.min_lot and lot <= smallest_lot(case) * (1 + LOT_TOLERANCE):
        return "Minimum lot", f"The smallest lot allowed. {outcome}"
    return SETTINGS[case.target].label, outcome


def _tightest(case: Case, plan: Evaluation, start: int, end: int) -> tuple[str, str, float]:
    """The covered scenarios with least stock in these periods, when that is, and how much they have."""
    rows = np.flatnonzero(plan.covered)
    lowest = plan.stock[rows, start:end].min(axis=0)
    t = end - 1 - int(lowest[::-1].argmin())
    spare = float(lowest.min())
    if t < case.firm_periods:
        return FIRM, period_name(case, t), spare
    names = [case.scenarios.names[j] for j in rows[plan.stock[rows, t] == spare]]
    return listed(names, 3), period_name(case, t), spare
