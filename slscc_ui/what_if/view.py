"""The What-if page: four questions about the current plan, one tab each."""

import streamlit as st

from slscc_ui.what_if.changes import changes_tab
from slscc_ui.what_if.frontier import frontier_tab
from slscc_ui.what_if.own_plan import own_plan_tab
from slscc_ui.what_if.tornado import tornado_tab
from slscc_ui.widgets import current_plan

_TABS = {
    "Price of service": frontier_tab,
    "Quick changes": changes_tab,
    "What matters most": tornado_tab,
    "Your own plan": own_plan_tab,
}


def what_if_view() -> None:
    """Draw the open tab of the What if page, once the working case is solved."""
    tabs = st.tabs(list(_TABS), key="what_if.tab", on_change="rerun")
    for tab, draw in zip(tabs, _TABS.values(), strict=True):
        if tab.open:
            with tab:
                if plan := current_plan.current_plan():
                    draw(plan)
