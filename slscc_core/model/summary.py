"""A result in sentences and tables, for pages, reports and the command line."""

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.words import counted, label_name, listed, percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, expected_demand
from slscc_core.model.result import Recovery, Result, Status

LATE_PRODUCTION = "In late plans"  # the heading for recovery plans' part of a total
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
    lots = np.flatnonzero(plan.production).tolist()
    make = "Late plan: make" if plan.late_periods else "Make"
    if not lots and not plan.catches_up:
        return f"{make} nothing, as the rules allow no lot within the horizon."
    if not lots:
        opening = f"{make} nothing, as" if plan.late_periods else "Make nothing:"
        return f"{opening} the stock on hand and on order is enough."
    first = f"{quantity(plan.production[lots[0]])} in {period_name(case, lots[0])}"
    if case.lead_time:
        release = period_name(case, lots[0] - case.lead_time)
        first = (
            f"{quantity(plan.production[lots[0]])} for {period_name(case, lots[0])}, released in {release}"
        )
    if len(lots) == 1:
        return f"{make} {first}, and nothing after that."
    return (
        f"{make} {first}, then set up {_later(case, lots)}: {quantity(plan.production.sum())} units in all."
    )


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
            f"allow, and holds the service level from then on. Before that, {short} cannot be avoided."
        ]
    if case.lead_time >= case.horizon:
        return [
            f"No plan catches up within the horizon, as an order takes {counted(case.lead_time, 'period')} "
            f"to arrive: {short} cannot be avoided. To see what to order now, lengthen the horizon to more "
            f"than {counted(case.lead_time, 'period')}."
        ]
    return [
        "No plan catches up within the horizon, so this recovery plan makes all that the rules allow. "
        f"Even so, {short} cannot be avoided, of which {quantity(_backlog(case, plan)[-1])} is still owed "
        "at the end."
    ]


def service_span(result: Result) -> str:
    """Such as " from 2026-12 on" if a recovery plan's service level counts from there; otherwise empty."""
    case, plan = result.case, result.evaluation
    if case and plan and plan.late_periods and plan.catches_up:
        return f" from {period_name(case, plan.late_periods)} on"
    return ""


def _backlog(case: Case, plan: Evaluation) -> Floats:
    return case.weights @ np.maximum(-plan.stock, 0)


def proof(result: Result) -> str:
    """How good the plan is known to be."""
    assert result.gap is not None and result.lower_bound is not None
    rival = "plan with as little delay" if isinstance(result, Recovery) else "plan"
    if result.status is Status.OPTIMAL and result.gap < 1e-9:
        return f"Proven optimal: no {rival} is cheaper."
    within = f"no {rival} costs less than {quantity(result.lower_bound)}, a gap of {gap_text(result.gap)}."
    if result.status is Status.OPTIMAL:
        return f"Proven optimal within the gap asked for: {within}"
    return f"{_ENDINGS[result.status]}. This is the best plan found, not proven optimal: {within}"


def gap_text(gap: float) -> str:
    """A gap as a percentage. One that is tiny but more than rounding reads "under 0.001%"."""
    return "under 0.001%" if 1e-9 <= gap < 1e-5 else percent(gap, 3)


def headline(result: Result) -> dict[str, str]:
    """The plan's key figures as text, by label. The result must have a plan."""
    plan = result.evaluation
    assert plan is not None
    if isinstance(result, Recovery):
        start = result.service_from or "Never"
        return {
            "Plan cost": quantity(plan.cost),
            "Unavoidable shortage": quantity(result.expected_shortage),
            "Service from": f"Period {start}" if start.isdecimal() else start,
            "Service level": percent(plan.service_level),
        }
    return {
        "Plan cost": quantity(plan.cost),
        "Expected cost": quantity(plan.expected_cost),
        "Service level": percent(plan.service_level),
        "Set-ups": str(np.count_nonzero(plan.production)),
    }


def cost_parts(plan: Evaluation) -> dict[str, float]:
    """A plan's costs by kind. They add up to the expected cost; the last is outside the plan cost."""
    return {
        "Production": plan.unit_cost,
        "Set-ups": plan.setup_cost,
        "Holding": plan.holding_cost,
        "Holding in given-up scenarios": max(0.0, plan.expected_holding_cost - plan.holding_cost),
    }


def plan_columns(case: Case, plan: Evaluation) -> dict[str, Any]:
    """The plan as a table, one row for each period."""
    columns: dict[str, Any] = {"Period": list(case.periods)}
    if case.lead_time:
        lead = min(case.lead_time, case.horizon)
        columns["Release"] = np.concatenate([plan.production[lead:], np.zeros(lead)])
    columns["Production"] = plan.production
    columns["Set-up"] = (plan.production > 0).astype(int)
    if case.receipts.any():
        columns["Already ordered"] = case.receipts
    columns |= {
        "Expected demand": expected_demand(case, plan),
        "Cumulative supply": plan.supply,
        "Expected stock": case.weights @ np.maximum(plan.stock, 0),
        "Lowest stock": plan.stock.min(axis=0),
        "Shortage risk": case.weights @ (plan.stock < 0),
    }
    if plan.late_periods:
        columns["Expected backlog"] = _backlog(case, plan)
        columns["Late"] = (np.arange(case.horizon) < plan.late_periods).astype(int)
    return columns


def plan_texts(case: Case, plan: Evaluation) -> dict[str, list[str]]:
    """The same table for reading, with one number of decimals in each column."""
    columns = plan_columns(case, plan)
    texts = {"Period": columns.pop("Period")}
    for name, values in columns.items():
        if name == "Shortage risk":
            texts[name] = [f"{risk:.1%}" if not 0 < risk < 5e-4 else "<0.1%" for risk in values]
        elif name == "Late":
            texts[name] = ["late" if late else "" for late in values]
        else:
            decimals = 0 if (values % 1 == 0).all() else max(0, 3 - int(np.log10(np.abs(values).max())))
            texts[name] = [f"{value:,.{min(decimals, 12)}f}" for value in values]
    return texts


def report_text(case: Case, result: Result) -> str:
    """What the command line prints."""
    title = [case.name] if case.name else []
    if result.recovery:
        title += [*result.notes, ""]
        case, result = result.recovery.case or case, result.recovery
    plan = result.evaluation
    assert plan is not None
    cells = [[name, *texts] for name, texts in plan_texts(case, plan).items()]
    padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in cells]
    covered = f", {plan.covered.sum():,} of {counted(len(case.scenarios), 'scenario')} covered"
    covered *= bool(len(case.scenarios))
    return "\n".join(
        [
            *title,
            what_to_do(case, plan),
            *lateness(result),
            "",
            *("  ".join(row).rstrip() for row in zip(*padded, strict=True)),
            "",
            f"Plan cost      {quantity(plan.cost)}",
            f"Expected cost  {quantity(plan.expected_cost)} (holding in all scenarios)",
            f"Service level  {percent(plan.service_level)}{service_span(result)}{covered}",
            f"Method         {result.method}, {result.seconds:.3f} s",
            proof(result),
            *result.notes,
        ]
    )


def table_html(case: Case, plan: Evaluation) -> str:
    """The plan by period, as an HTML table."""
    columns = plan_texts(case, plan)
    rows = "".join(
        "<tr>" + "".join(f"<td>{escape(text)}</td>" for text in row) + "</tr>"
        for row in zip(*columns.values(), strict=True)
    )
    return f"<table><tr>{''.join(f'<th>{name}</th>' for name in columns)}</tr>{rows}</table>"


def result_html(result: Result, remarks: Sequence[str] = ()) -> str:
    """What a notebook shows."""
    shown = result.shown
    case, plan = shown.case, shown.evaluation
    parts = [f"<h4>{escape(case.name)}</h4>"] if case and case.name else []
    sentences = [*result.notes, *(shown.notes if result.recovery else ()), *remarks]
    if case and plan:
        figures = " · ".join(f"{name} <b>{escape(text)}</b>" for name, text in headline(shown).items())
        parts += [f"<p><b>{escape(what_to_do(case, plan))}</b></p><p>{figures}</p>", table_html(case, plan)]
        sentences[:0] = [*lateness(shown), proof(shown)]
    parts += [f"<p>{escape(text)}</p>" for text in sentences]
    # The classes keep MathJax from typesetting what stands between two dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
