"""The class's own case: typed or uploaded without leaving the page."""

import streamlit as st

from slscc_core.model.case import Case
from slscc_core.model.keys import EVERYDAY
from slscc_core.reading import Reading
from slscc_core.reading.adoption import adopted
from slscc_ui.session import state
from slscc_ui.widgets import case_editors
from slscc_ui.widgets.sidebar import amount_field
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.upload import upload

_STARTER = {
    "Low": [30, 20, 30],
    "Base": [40, 50, 40],
    "Early peak": [90, 40, 30],
    "Late peak": [30, 50, 100],
    "High": [60, 70, 60],
}


def own_case_view() -> None:
    """Let a teacher upload a case or type one. It becomes the working case."""
    if reading := upload("learn", "Upload a scenario table, a cost table or a case file"):
        if reading.series:
            st.info("This is a history or a forecast. The Demand page draws scenarios from it.")
        elif reading.kind == "costs" and not reading.period_settings:
            st.info("This table has costs for each item. It belongs on the Catalogue page.")
        else:
            case, sentences = adopted(reading, state.work().case)
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("Show its tree", type="primary", on_click=_adopt, args=[reading, case])
                st.caption(literal(" ".join([*sentences, "Undo brings the present case back."])))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Or type it.** These are the working case's tables.", width="stretch")
        st.button("Start from a small case", on_click=_start_small, help="Undo brings the present case back.")
        st.button("Show the tree", on_click=_show_tree)
    with st.container(horizontal=True):
        for key in EVERYDAY:
            amount_field(key)
    case_editors.periods_editor()
    st.markdown("**Demand in each scenario**")
    case_editors.scenarios_editor()


def _start_small() -> None:
    scenarios = [{"name": name, "demand": demand} for name, demand in _STARTER.items()]
    settings = {"setup_cost": 100, "holding_cost": 1, "unit_cost": 2, "service_level": 0.6}
    case = Case([40], scenarios, name="Small case (synthetic)", periods=["Jan", "Feb", "Mar", "Apr"])
    state.load(case.replace(**settings))


def _adopt(reading: Reading, case: Case) -> None:
    state.adopt(reading, case)
    _show_tree()


def _show_tree() -> None:
    st.session_state["learn.tab"] = "The tree"
