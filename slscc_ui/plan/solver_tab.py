"""The Solver tab: the method, and how it proved the plan."""

import streamlit as st

from slscc_core.charts.bounds import bounds_chart
from slscc_core.common.words import counted
from slscc_core.planning.plan import Plan
from slscc_ui.widgets import current_plan
from slscc_ui.widgets.figures import show


def solver_tab(plan: Plan | None) -> None:
    """Draw the solver's controls, and the search behind the plan."""
    current_plan.solver_controls()
    if plan and plan.result.evaluation:
        result = plan.result
        size = f"{counted(plan.case.horizon, 'period')} and {counted(len(plan.case.scenarios), 'scenario')}"
        st.caption(f"Solved by **{result.method}** in {result.seconds:.3f} s, for {size}.")
        show(bounds_chart(result.trace), key="plan.bounds")
