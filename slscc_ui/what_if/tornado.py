"""What matters most."""

import streamlit as st

from slscc_core.charts.tornado import tornado_chart
from slscc_core.common.words import quantity
from slscc_core.planning.plan import Plan
from slscc_core.what_if.comparison import Option
from slscc_core.what_if.tornado import leading_sentence, tornado
from slscc_ui.widgets import current_plan
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.side_by_side import caveats
from slscc_ui.widgets.text import literal


def tornado_tab(plan: Plan) -> None:
    """Chart how far the plan cost moves when each input goes down and up by a chosen percentage."""
    option = Option.of("This case", plan)
    assert option.plan
    case, cost, late = option.case, option.plan.cost, option.plan.late_periods
    if late:
        caveats([option])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        headline = st.container()
        percent = st.segmented_control(
            "Change each input by",
            (5, 10, 20, 50),
            default=10,
            required=True,
            format_func="±{}%".format,
            key="tornado.percent",
            persist_state="session",
        )
    solver = current_plan.solver_settings()
    key = (case.fingerprint, cost, percent, *solver.values())
    swings = run_job("tornado", key, tornado, case, cost, percent, late, label="Varying", **solver)
    if swings is None:
        return
    headline.markdown(f"#### {literal(leading_sentence(swings, percent))}")
    show(tornado_chart(swings, percent), key="tornado.chart")
    st.caption(
        f"Each bar changes one input and solves again, against the plan cost of {quantity(cost)}. "
        "Demand uncertainty is each scenario's distance from the expected demand."
        + " Every plan is late for as long as this one."
        * bool(late)
    )
