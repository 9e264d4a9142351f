"""A plan as a table with a row for each period: in figures, as text and as HTML."""

from html import escape
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, expected_demand

RULE_COLUMNS = ("Reorder point", "Order up to")


def plan_columns(case: Case, plan: Evaluation) -> dict[str, Any]:
    """The plan as a table, one row for each period. A rule's lots and set-ups are expectations."""
    columns: dict[str, Any] = {"Period": list(case.periods)}
    if plan.rule:
        columns |= dict(zip(RULE_COLUMNS, plan.rule.to_dict().values(), strict=True))
    if case.lead_time:
        lead = min(case.lead_time, case.horizon)
        columns["Release"] = np.concatenate([plan.production[lead:], np.zeros(lead)])
    columns["Production"] = plan.production
    columns["Set-up"] = plan.setups if plan.rule else plan.setups.astype(int)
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
        columns["Expected backlog"] = expected_backlog(case, plan)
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
            known = np.array([value for value in values if value is not None])
            decimals = 0 if (known % 1 == 0).all() else max(0, 3 - int(np.log10(np.abs(known).max())))
            texts[name] = ["" if value is None else f"{value:,.{min(decimals, 12)}f}" for value in values]
    return texts


def table_html(case: Case, plan: Evaluation) -> str:
    """The plan by period, as an HTML table."""
    columns = plan_texts(case, plan)
    rows = "".join(
        "<tr>" + "".join(f"<td>{escape(text)}</td>" for text in row) + "</tr>"
        for row in zip(*columns.values(), strict=True)
    )
    return f"<table><tr>{''.join(f'<th>{name}</th>' for name in columns)}</tr>{rows}</table>"


def expected_backlog(case: Case, plan: Evaluation) -> Floats:
    """What is still owed at the end of each period, on average."""
    return case.weights @ np.maximum(-plan.stock, 0)
