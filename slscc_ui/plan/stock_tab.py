"""The Stock tab."""

import streamlit as st

from slscc_core.charts.plan import stock_chart
from slscc_core.planning.plan import Plan
from slscc_ui.widgets.figures import show


def stock_tab(plan: Plan) -> None:
    """Draw the plan's stock in the scenarios."""
    assert plan.result.evaluation
    show(stock_chart(plan.case, plan.result.evaluation).update_layout(height=380), key="plan.stock")
    st.caption("Stock below zero is a shortage. The plan allows one only in the scenarios that it gives up.")
