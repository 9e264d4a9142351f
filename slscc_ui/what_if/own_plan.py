"""Type a plan, and see its cost and risk beside the optimum."""

import pandas as pd
import streamlit as st

from slscc_core.charts.comparison import lots_chart, risks_chart
from slscc_core.common.checks import LARGEST
from slscc_core.model.case import Case
from slscc_core.model.keys import setting_name
from slscc_core.planning.plan import Plan
from slscc_core.what_if.comparison import Option
from slscc_core.what_if.own_plan import NAME, faults, judge, verdict
from slscc_ui.session import state
from slscc_ui.widgets import current_plan
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.side_by_side import caveats, figures_table
from slscc_ui.widgets.table_editor import table_editor
from slscc_ui.widgets.text import literal

STORED = "what_if.own_plan"
MOST_FAULTS = 5


def own_plan_tab(plan: Plan) -> None:
    """Let the user type a plan, and set its cost and risk against the optimum's."""
    optimum = Option.of("Reorder rule" if plan.policy == "reorder" else "Optimum", plan)
    assert optimum.plan
    case, best, late = optimum.case, optimum.plan.production.tolist(), optimum.plan.late_periods
    if optimum.plan.rule:  # averages, whose many digits say nothing
        best = [float(f"{lot:.4g}") for lot in best]
    typed = (st.session_state.get(STORED, best) + [0.0] * case.horizon)[: case.horizon]
    editor, outcome = st.columns([2, 3], gap="medium")
    with editor:
        _editor(pd.DataFrame({"Period": case.periods, "Optimum": best, NAME: typed}), optimum)
    with outcome:
        key = (current_plan.work_key(state.work()), case.fingerprint, *typed)
        own = run_job("own_plan", key, judge, case, plan.promised, plan.model, typed, late, label="Replaying")
        if own is None:
            return
        if sentence := verdict(own, optimum):
            st.markdown(f"#### {literal(sentence)}")
        caveats([optimum])
        _faults(faults(own), late, case)
        # A typed plan gives no scenario up by choice, so only the expected cost compares like with like.
        figures_table([optimum, own], leave_out=["Service promised", "Fill rate promised", "Plan cost"])
    lots, risks = st.columns(2, gap="medium")
    with lots:
        st.markdown("**Lots**")
        show(lots_chart([optimum, own]), key="own_plan.lots")
    with risks:
        st.markdown("**When a shortage could happen**")
        show(risks_chart([optimum, own]), key="own_plan.risks")


def _editor(table: pd.DataFrame, optimum: Option) -> None:
    def store(edited: pd.DataFrame) -> None:
        st.session_state[STORED] = edited[NAME].fillna(0).tolist()

    is_rule = optimum.case.policy == "reorder"
    table_editor(
        "own_plan",
        table,
        store,
        disabled=["Period", "Optimum"],
        height="content" if len(table) <= 13 else 460,
        column_config={
            "Optimum": st.column_config.NumberColumn("Rule, on average" if is_rule else None, format="%.12g"),
            NAME: st.column_config.NumberColumn(min_value=0, max_value=LARGEST, format="%.12g"),
        },
    )
    st.button(
        f"Start again from the {'rule' if is_rule else 'optimum'}",
        disabled=STORED not in st.session_state,
        on_click=st.session_state.pop,
        args=[STORED, None],
    )


def _faults(found: list[str], late: int, case: Case) -> None:
    if not found:
        reaches = f"reaches the {setting_name(case.target)}{' once caught up' * bool(late)} and "
        st.success(f"It {reaches if case.promise else ''}obeys every plant rule.")
        return
    shown = found[:MOST_FAULTS] + [f"And {len(found) - MOST_FAULTS:,} more."] * (len(found) > MOST_FAULTS)
    st.warning("  \n".join(map(literal, shown)))
