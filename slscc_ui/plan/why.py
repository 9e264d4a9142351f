"""Why this plan: what sets each lot's size, and which scenarios were given up."""

import streamlit as st

from slscc_core.common.words import percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.summary import RULE_TEXT, period_name, what_to_do
from slscc_core.planning.plan import Plan
from slscc_core.what_if.explanation import GivenUp, explain_lots, given_up, risk_sentence
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.text_table import text_table

MOST_GIVEN_UP = 200
_WHY_A_RULE = (
    "The reorder point guards against demand until the next chance to order arrives. The distance from there "
    "to the level weighs a set-up against holding stock. A fixed plan must carry enough for the errors of "
    "the whole horizon, while a rule corrects them as they show. Near the horizon's end the levels fall, "
    "so close each period and plan again."
)


def why_panel(plan: Plan) -> None:
    """Explain what sets the size of each lot, and which scenarios the plan gives up."""
    case, evaluation = plan.case, plan.result.evaluation
    assert evaluation
    if evaluation.rule:
        st.markdown(f"**How the rule works**\n\n{RULE_TEXT}\n\n{_WHY_A_RULE}")
        return
    st.markdown("**What sets the size of each lot**")
    lots = [
        (case.periods[lot.period], quantity(lot.quantity), lot.set_by, lot.reason)
        for lot in explain_lots(case, evaluation)
    ]
    if lots:
        text_table(["Period", "Lot", "Set by", "Why"], lots, right=[1])
    else:
        st.caption(literal(what_to_do(case, evaluation)))
    if not case.covers_scenarios:
        st.caption(
            "No scenario is given up: every late unit counts alike, and they fall where they save most."
        )
        return
    st.markdown("**Which scenarios are given up**")
    st.markdown(literal(risk_sentence(case, evaluation)))
    if found := given_up(case, evaluation):
        rows = [(e.scenario, percent(e.probability), _fate(case, e)) for e in found[:MOST_GIVEN_UP]]
        text_table(["Scenario", "Probability", "If it happens"], rows, right=[1])
    if len(found) > MOST_GIVEN_UP:
        st.caption(f"These are the {MOST_GIVEN_UP} that run shortest. The Stock tab lists every scenario.")


def _fate(case: Case, entry: GivenUp) -> str:
    if entry.first_short is None:
        return "Never runs short."
    text = (
        f"First runs short in {period_name(case, entry.first_short)}; at worst by {quantity(entry.shortage)}."
    )
    return text if entry.reachable else f"{text} No plan within the plant rules could meet it."
