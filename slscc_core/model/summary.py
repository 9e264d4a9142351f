"""A result in sentences and tables, for pages, reports and the command line."""

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.result import Result, Status

_ENDINGS = {
    Status.TIME_LIMIT: "The time limit was reached",
    Status.NODE_LIMIT: "The node limit was reached",
    Status.CANCELLED: "The solve was cancelled",
    Status.FEASIBLE: "The solver ended early",
}


def period_name(case: Case, t: int) -> str:
    """A period as a sentence names it: "period 3" for a numeric label, else the label itself."""
    label = case.periods[t]
    return f"period {label}" if label.isdecimal() else label


def what_to_do(case: Case, plan: Evaluation) -> str:
    """The plan in one sentence: the first lot, the later set-ups and the total."""
    lots = np.flatnonzero(plan.production).tolist()
    if not lots:
        return "Make nothing: the stock on hand and on order is enough."
    first = f"{quantity(plan.production[lots[0]])} in {period_name(case, lots[0])}"
    if case.lead_time:
        release = period_name(case, lots[0] - case.lead_time)
        first = (
            f"{quantity(plan.production[lots[0]])} for {period_name(case, lots[0])}, released in {release}"
        )
    if len(lots) == 1:
        return f"Make {first}, and nothing after that."
    return f"Make {first}, then set up {_later(case, lots)}: {quantity(plan.production.sum())} units in all."


def _later(case: Case, lots: list[int]) -> str:
    labels = [case.periods[t] for t in lots[1:]]
    if len(labels) > 3 and len(lots) == case.horizon - lots[0]:
        return "in every period"
    if len(labels) > 8 or len("".join(labels)) > 40:
        return f"{counted(len(labels), 'more time')}, next in {period_name(case, lots[1])}"
    noun = f"period{'s' * (len(labels) > 1)} " if labels[0].isdecimal() else ""
    return f"again in {noun}{listed(labels, 8)}"


def proof(result: Result) -> str:
    """How good the plan is known to be."""
    assert result.gap is not None and result.lower_bound is not None
    if result.status is Status.OPTIMAL and result.gap < 1e-9:
        return "Proven optimal: no plan is cheaper."
    within = f"no plan costs less than {quantity(result.lower_bound)}, a gap of {gap_text(result.gap)}."
    if result.status is Status.OPTIMAL:
        return f"Proven optimal within the gap asked for: {within}"
    return f"{_ENDINGS[result.status]}. This is the best plan found, not proven optimal: {within}"


def gap_text(gap: float) -> str:
    """A gap as a percentage. One that is tiny but more than rounding reads "under 0.001%"."""
    return "under 0.001%" if 1e-9 <= gap < 1e-5 else percent(gap, 3)


def headline(result: Result) -> dict[str, str]:
    """The plan's four key figures as text, by label. The result must have a plan."""
    plan = result.evaluation
    assert plan is not None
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
    return columns | {
        "Expected demand": case.weights @ case.demand,
        "Cumulative supply": plan.supply,
        "Expected stock": case.weights @ np.maximum(plan.stock, 0),
        "Lowest stock": plan.stock.min(axis=0),
        "Shortage risk": case.weights @ (plan.stock < 0),
    }


def plan_texts(case: Case, plan: Evaluation) -> dict[str, list[str]]:
    """The same table for reading, with one number of decimals in each column."""
    columns = plan_columns(case, plan)
    texts = {"Period": columns.pop("Period")}
    for name, values in columns.items():
        if name == "Shortage risk":
            texts[name] = [f"{risk:.1%}" if not 0 < risk < 5e-4 else "<0.1%" for risk in values]
        else:
            decimals = 0 if (values % 1 == 0).all() else max(0, 3 - int(np.log10(np.abs(values).max())))
            texts[name] = [f"{value:,.{min(decimals, 12)}f}" for value in values]
    return texts


def report_text(case: Case, result: Result) -> str:
    """What the command line prints."""
    title = [case.name] if case.name else []
    plan = result.evaluation
    if plan is None:
        return "\n".join([*title, *result.notes])
    cells = [[name, *texts] for name, texts in plan_texts(case, plan).items()]
    padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in cells]
    covered = f", {plan.covered.sum():,} of {counted(len(case.scenarios), 'scenario')} covered"
    return "\n".join(
        [
            *title,
            what_to_do(case, plan),
            "",
            *("  ".join(row) for row in zip(*padded, strict=True)),
            "",
            f"Plan cost      {quantity(plan.cost)}",
            f"Expected cost  {quantity(plan.expected_cost)} (holding in all scenarios)",
            f"Service level  {percent(plan.service_level)}{covered if len(case.scenarios) else ''}",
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
    case, plan = result.case, result.evaluation
    parts = [f"<h4>{escape(case.name)}</h4>"] if case and case.name else []
    sentences = [*result.notes, *remarks]
    if case and plan:
        figures = " · ".join(f"{name} <b>{text}</b>" for name, text in headline(result).items())
        parts += [f"<p><b>{escape(what_to_do(case, plan))}</b></p><p>{figures}</p>", table_html(case, plan)]
        sentences.insert(0, proof(result))
    parts += [f"<p>{escape(text)}</p>" for text in sentences]
    # The classes keep MathJax from typesetting what stands between two dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
