"""The Solver tab: the method, and how it proved the plan."""

import streamlit as st

from slscc_core.charts.bounds import bounds_chart
from slscc_core.charts.choices import choices_chart
from slscc_core.charts.tree import tree_chart
from slscc_core.common.words import counted, quantity
from slscc_core.model.case import Case
from slscc_core.model.frozen import frozen_cost
from slscc_core.model.result import Result, Status
from slscc_core.planning.plan import Plan
from slscc_core.teaching.narration import proof_summary, tree_legend
from slscc_core.teaching.tree_layout import whole_tree
from slscc_ui.widgets import current_plan
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.growing_tree import growing_tree
from slscc_ui.widgets.layout import roomy_columns
from slscc_ui.widgets.running import reported
from slscc_ui.widgets.text import literal

HEIGHT = 340


def solver_tab(plan: Plan | None) -> None:
    """Draw the solver's controls, and the search behind the plan: live while it runs."""
    current_plan.solver_controls()
    if reported(current_plan.SLOT) is not None:
        _live()
    elif plan and plan.result.evaluation:
        _finished(plan.case, plan.result)


@st.fragment(run_every=1.5)
def _live() -> None:
    # The last frame stays between the job's end and the page's next run.
    if (events := reported(current_plan.SLOT)) is not None:
        st.session_state["solver.events"] = events
    growing_tree("solver", st.session_state.get("solver.events", []))


def _finished(case: Case, result: Result) -> None:
    st.session_state.pop("solver.events", None)
    size = f"{counted(case.horizon, 'period')} and {counted(len(case.scenarios), 'scenario')}"
    st.caption(f"Solved by **{result.method}** in {result.seconds:.3f} s, for {size}.")
    if result.gap is None:
        st.caption("A reorder rule is tuned and replayed, so there is no bound to chart.")
        return
    if frozen := frozen_cost(case):
        st.caption(f"The figures below leave out the frozen lots, which cost {quantity(frozen)}.")
    tree = result.tree
    if tree:
        st.markdown(literal(proof_summary(tree, result.status is Status.OPTIMAL)))
    if tree is None or not (tree.priced or len(tree.nodes) > 1):
        show(bounds_chart(result.trace), key="plan.bounds")
        return
    last = len(tree.moves) - 1
    layout = whole_tree(tree, tree.focus(last))
    needs_room = layout.labelled and layout.columns > 5
    left, right = roomy_columns("search", [2, 1] if needs_room else [3, 2])
    with left:
        if len(tree.nodes) == 1:
            st.markdown("**Choices ruled out at the root**")
            show(choices_chart(tree, last, HEIGHT), key="plan.choices")
        else:
            st.markdown("**The search tree**")
            with st.container(key="labelled_tree" if layout.labelled else None):
                fig = tree_chart(case, tree, layout, last, tree.focus(last), least_height=HEIGHT)
                show(fig, key="plan.tree")
            st.caption(
                f"{tree_legend(tree) if layout.labelled else ''} The Learn page steps through a search."
            )
    with right:
        st.markdown("**The bounds close in**")
        # The clock says little about a search that is over in a moment.
        by_steps = tree.priced and result.seconds < 1
        fig = (
            bounds_chart(tree.trace(last), "steps", HEIGHT)
            if by_steps
            else bounds_chart(result.trace, height=HEIGHT)
        )
        show(fig, key="plan.bounds")
