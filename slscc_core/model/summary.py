"""A result in sentences and key figures, for pages, reports and the command line."""

import numpy as np

from slscc_core.common.words import counted, label_name, listed, percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, late_units
from slscc_core.model.feasibility import most_supply
from slscc_core.model.keys import setting_name
from slscc_core.model.plan_table import expected_backlog
from slscc_core.model.reorder_rule import opening_position
from slscc_core.model.result import Recovery, Result, Status

LATE_PRODUCTION = "In late plans"  # the heading for recovery plans' part of a total
RULE_TEXT = (
    "In each period, if the opening stock plus open orders, less what is owed, is at most the reorder point, "
    "order up to the level. Quantities after the first order are averages."
)
_NO_LOT = "the rules allow no lot within the horizon"
_ENDINGS = {
    Status.TIME_LIMIT: "The time limit was reached",
    Status.NODE_LIMIT: "The node limit was reached",
    Status.CANCELLED: "The solve was cancelled",
    Status.FEASIBLE: "The solver ended early",
}


def period_name(case: Case, t: int) -> str:
    """A period as a sentence names it: "period 3" for a numeric label, else the label itself."""
    return label_name(case.periods[t])


def what_to_do(case: Case, plan: Evaluation) -> str:
    """The plan in one sentence: the first lot, the later set-ups and the total."""
    if (
        case.target == "shortage_cost"
        and plan.shortage_cost
        and (most_supply(case) <= case.free_supply).all()
    ):
        longer = f" To see what to order, plan more than {counted(case.lead_time, 'period')}."
        return f"Make nothing, as {_NO_LOT}." + longer * (case.lead_time >= case.horizon)
    if plan.rule:
        return _order_now(case, plan)
    lots = np.flatnonzero(plan.production).tolist()
    make = "Late plan: make" if plan.late_periods else "Make"
    if not lots and not plan.catches_up:
        return f"{make} nothing, as {_NO_LOT}."
    if not lots:
        opening = f"{make} nothing, as" if plan.late_periods else "Make nothing:"
        if case.target == "shortage_cost" and (plan.fill_rate < 1 or plan.supply[-1] < 0):
            return f"{opening} no lot that the rules allow saves as much in shortage as it costs."
        if plan.supply[-1] < 0:
            return f"{opening} no demand is expected, though {quantity(-plan.supply[-1])} stays owed."
        return f"{opening} the stock on hand and on order is enough."
    first = f"{quantity(plan.production[lots[0]])} in {period_name(case, lots[0])}"
    if 0 < case.lead_time <= lots[0]:  # an earlier lot is frozen, and was released in the past
        release = period_name(case, lots[0] - case.lead_time)
        first = (
            f"{quantity(plan.production[lots[0]])} for {period_name(case, lots[0])}, released in {release}"
        )
    if len(lots) == 1:
        return f"{make} {first}, and nothing after that."
    return (
        f"{make} {first}, then set up {_later(case, lots)}: {quantity(plan.production.sum())} units in all."
    )


def _order_now(case: Case, plan: Evaluation) -> str:
    assert plan.rule is not None
    late, lead = "Late plan: order" if plan.late_periods else "Order", case.lead_time
    if lead < case.horizon and plan.production[lead]:
        arrival = f", to arrive in {period_name(case, lead)}" if lead else f", in {period_name(case, 0)}"
        return f"{late} {quantity(plan.production[lead])} now{arrival}. Later orders follow the stock."
    if lead < len(case.frozen_lots):
        return f"{late} nothing now, as the lots are frozen."
    point, position = plan.rule.reorder_point[0], opening_position(case)
    why = f": {quantity(position)} on hand and on order is above the reorder point of {quantity(point)}"
    text = f"{late} nothing now{why if position > point else ''}."
    # More than half an order is expected by then.
    if len(likely := np.flatnonzero(plan.setups.cumsum() > 0.5)):
        text += f" Expect to order in {period_name(case, int(likely[0]) - lead)}."
    return text


def _later(case: Case, lots: list[int]) -> str:
    labels = [case.periods[t] for t in lots[1:]]
    if len(labels) > 3 and len(lots) == case.horizon - lots[0]:
        return "in every period"
    if len(labels) > 8 or len("".join(labels)) > 40:
        return f"{counted(len(labels), 'more time')}, next in {period_name(case, lots[1])}"
    noun = f"period{'s' * (len(labels) > 1)} " if labels[0].isdecimal() else ""
    return f"again in {noun}{listed(labels, 8)}"


def lateness(result: Result) -> list[str]:
    """When a recovery plan catches up, and the shortage until then; nothing for any other plan."""
    case, plan = result.case, result.evaluation
    if not (isinstance(result, Recovery) and case and plan):
        return []
    short = f"a shortage of {quantity(result.expected_shortage)}{' on average' * bool(len(case.scenarios))}"
    if plan.catches_up:
        return [
            f"This recovery plan catches up in {period_name(case, plan.late_periods)}, as soon as the rules "
            f"allow, and holds the {setting_name(case.target)} from then on. Before that, {short} "
            + ("cannot be avoided." if case.covers_scenarios else "remains.")
        ]
    if case.lead_time >= case.horizon:
        return [
            f"No plan catches up within the horizon, as an order takes {counted(case.lead_time, 'period')} "
            f"to arrive: {short} cannot be avoided. To see what to order now, lengthen the horizon to more "
            f"than {counted(case.lead_time, 'period')}."
        ]
    return [
        "No plan catches up within the horizon, so this recovery plan makes all that the rules allow. "
        f"Even so, {short} cannot be avoided, of which {quantity(expected_backlog(case, plan)[-1])} is "
        "still owed at the end."
    ]


def service_span(result: Result) -> str:
    """Such as " from 2026-12 on" if a recovery plan's service level counts from there; otherwise empty."""
    case, plan = result.case, result.evaluation
    if case and plan and plan.late_periods and plan.catches_up:
        return f" from {period_name(case, plan.late_periods)} on"
    return ""


def proof(result: Result) -> str:
    """How good the plan is known to be."""
    if result.gap is None or result.lower_bound is None:
        ending = "" if result.status is Status.FEASIBLE else f"{_ENDINGS[result.status]}. "
        return f"{ending}The rule's cost and service come from replaying it. No bound proves it optimal."
    rival = "plan with as little delay" if isinstance(result, Recovery) else "plan"
    if result.status is Status.OPTIMAL and result.gap < 1e-9:
        return f"Proven optimal: no {rival} is cheaper."
    within = f"no {rival} costs less than {quantity(result.lower_bound)}, a gap of {gap_text(result.gap)}."
    if result.status is Status.OPTIMAL:
        return f"Proven optimal within the gap asked for: {within}"
    return f"{_ENDINGS[result.status]}. This is the best plan found, not proven optimal: {within}"


def unfinished(result: Result) -> bool:
    """Whether more time might bring a better plan or a proof. A rule that has no bound is as it will be."""
    return result.status is not Status.OPTIMAL and (
        result.gap is not None or result.status is not Status.FEASIBLE
    )


def gap_text(gap: float) -> str:
    """A gap as a percentage. One that is tiny but more than rounding reads "under 0.001%"."""
    return "under 0.001%" if 1e-9 <= gap < 1e-5 else percent(gap, 3)


def headline(result: Result) -> dict[str, str]:
    """The plan's key figures as text, by label. The result must have a plan."""
    plan = result.evaluation
    assert plan is not None and result.case is not None
    service, fill = {"Service level": percent(plan.service_level)}, {"Fill rate": percent(plan.fill_rate)}
    if isinstance(result, Recovery):
        start = result.service_from or "Never"
        return {
            "Plan cost": quantity(plan.cost),
            "Unavoidable shortage" if result.case.covers_scenarios else "Shortage until then": quantity(
                result.expected_shortage
            ),
            "Service from": f"Period {start}" if start.isdecimal() else start,
        } | (fill if result.case.target == "fill_rate" else service)
    figures = {"Expected cost": quantity(plan.expected_cost)}
    if result.case.covers_scenarios:
        figures = {"Plan cost": quantity(plan.cost)} | figures | service
    elif result.case.target == "service_level":
        figures |= service | fill
    else:
        late = result.case.weights @ late_units(plan.stock, result.case.demand).sum(axis=1)
        figures |= fill | {"Units late": quantity(float(late))}
    return figures | {"Set-ups": quantity(round(float(plan.setups.sum()), 1))}


def cost_parts(plan: Evaluation) -> dict[str, float]:
    """A plan's costs by kind. They add up to the expected cost, given-up scenarios included."""
    parts = {"Production": plan.unit_cost, "Set-ups": plan.setup_cost, "Holding": plan.holding_cost}
    if plan.shortage_cost:
        return parts | {"Shortage": plan.shortage_cost}
    return parts | {"Holding in given-up scenarios": max(0.0, plan.expected_holding_cost - plan.holding_cost)}


def scenario_groups(case: Case) -> tuple[str, str]:
    """What the scenarios in a plan's `covered` are called, and the others."""
    return ("Covered", "Given up") if case.covers_scenarios else ("Never short", "Short at times")
