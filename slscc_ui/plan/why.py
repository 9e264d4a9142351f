"""Why this plan: what sets each lot's size, and which scenarios were given up."""

import streamlit as st

from slscc_core.common.words import percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.result import Result
from slscc_core.model.summary import RULE_TEXT, period_name, what_to_do
from slscc_core.what_if.explanation import GivenUp, explain_lots, given_up, risk_sentence
from slscc_ui.widgets.text import literal

_RIGHT = st.column_config.TextColumn(alignment="right", width="small")
_WHY_A_RULE = (
    "The reorder point guards against demand until the next chance to order arrives. The distance from there "
    "to the level weighs a set-up against holding stock. A fixed plan must carry enough for the errors of "
    "the whole horizon, while a rule corrects them as they show. Near the horizon's end the levels fall, "
    "so close each period and plan again."
)


def why_panel(case: Case, result: Result) -> None:
    """Explain what sets the size of each lot, and which scenarios the plan gives up."""
    if result.evaluation is None:
        return
    if result.evaluation.rule:
        st.markdown(f"**How the rule works**\n\n{RULE_TEXT}\n\n{_WHY_A_RULE}")
        return
    st.markdown("**What sets the size of each lot**")
    lots = [
        {
            "Period": case.periods[lot.period],
            "Lot": quantity(lot.quantity),
            "Set by": lot.set_by,
            "Why": lot.reason,
        }
        for lot in explain_lots(case, result.evaluation)
    ]
    if lots:
        st.dataframe(
            lots,
            hide_index=True,
            column_config={"Lot": _RIGHT},
            height="content" if len(lots) <= 13 else "auto",
        )
    else:
        st.caption(literal(what_to_do(case, result.evaluation)))
    if not case.covers_scenarios:
        st.caption(
            "No scenario is given up: every late unit counts alike, and they fall where they save most."
        )
        return
    st.markdown("**Which scenarios are given up**")
    st.markdown(literal(risk_sentence(case, result.evaluation)))
    scenarios = [
        {
            "Scenario": entry.scenario,
            "Probability": percent(entry.probability),
            "If it happens": _fate(case, entry),
        }
        for entry in given_up(case, result.evaluation)
    ]
    if scenarios:
        st.dataframe(scenarios, hide_index=True, column_config={"Probability": _RIGHT})


def _fate(case: Case, entry: GivenUp) -> str:
    if entry.first_short is None:
        return "Never runs short."
    text = (
        f"First runs short in {period_name(case, entry.first_short)}; at worst by {quantity(entry.shortage)}."
    )
    return text if entry.reachable else f"{text} No plan within the plant rules could meet it."
