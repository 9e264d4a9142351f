"""Quick changes, with before and after. Nothing touches the working case until Apply."""

from dataclasses import replace
from typing import Any

import streamlit as st

from slscc_core.charts.comparison import lots_chart
from slscc_core.model.case import Case
from slscc_core.model.keys import COSTS, SETTINGS
from slscc_core.planning.plan import Plan
from slscc_core.what_if.changes import Change
from slscc_core.what_if.comparison import Option
from slscc_ui.session import state
from slscc_ui.widgets import current_plan
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.side_by_side import caveats, figures_table
from slscc_ui.widgets.text import literal

STORED = "what_if.change"


def changes_tab(plan: Plan) -> None:
    """Let the user change demand or a cost, or shut periods, and show the plan before and after."""
    case = state.work().case
    change = _stored(case)
    _controls(case, change)
    if not change:
        st.caption(
            "Change demand or a cost, or shut the plant for a period, to see the plan before and after."
        )
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"#### With {literal(change.described(case))}", width="stretch")
        buttons = st.container(horizontal=True, width="content")
        buttons.button("Clear", on_click=st.session_state.pop, args=[STORED, None])
        buttons.button("Apply", type="primary", on_click=_apply, args=[change], help="Undo takes it back.")
    work = change.applied(state.work())
    after = current_plan.plan_of(work, "change")
    if after is None:
        return
    options = [Option.of("Before", plan), Option.of("After", after)]
    caveats(options)
    figures, chart = st.columns(2, gap="medium")
    with figures:
        figures_table(options, leave_out=["Service promised", "Fill rate promised"])
    with chart:
        show(lots_chart(options).update_layout(height=310), key="change.lots")


def _stored(case: Case) -> Change:
    """The change outlives a page switch, but not the periods that it names."""
    periods, change = st.session_state.get(STORED, (None, None))
    return change if periods == case.periods else Change()


def _controls(case: Case, change: Change) -> None:
    def field(name: str, value: Any, read: Any = lambda entered: entered) -> dict[str, Any]:
        def store(entered: Any) -> None:
            st.session_state[STORED] = (case.periods, replace(_stored(case), **{name: read(entered)}))

        return bound(f"change.{name}", value, store)

    repeats = len(set(case.periods)) < case.horizon
    labels = [f"{label} ({t + 1})" if repeats else label for t, label in enumerate(case.periods)]
    periods: dict[str, Any] = {"options": range(case.horizon), "format_func": labels.__getitem__}
    percent: dict[str, Any] = {"min_value": -100.0, "max_value": 1000.0, "step": 5.0, "format": "%g"}
    last = case.horizon - 1 if change.last is None else change.last
    row = st.container(horizontal=True)
    with row.container(horizontal=True, wrap=False, border=True, width=375):
        st.number_input("Demand, ± %", **percent, **field("demand_percent", change.demand_percent))
        st.selectbox("From", **periods, **field("first", change.first))
        st.selectbox("To", **periods, **field("last", last))
    with row.container(horizontal=True, wrap=False, border=True, width=283):
        st.selectbox("Cost", COSTS, format_func=lambda key: SETTINGS[key].label, **field("cost", change.cost))
        st.number_input("Cost, ± %", width=84, **percent, **field("cost_percent", change.cost_percent))
    row.container(border=True).multiselect(
        "Shutdown", placeholder="None", **periods, **field("shutdown", list(change.shutdown), tuple)
    )


def _apply(change: Change) -> None:
    # A second click on a button that has not gone yet must not apply the change twice.
    if st.session_state.pop(STORED, None):
        with state.reported():
            state.put(change.applied(state.work()), undoable=True)
            st.toast("Applied to the working case. Undo takes it back.")
