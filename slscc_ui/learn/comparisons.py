"""The same case under every search rule, and under every method."""

import streamlit as st

from slscc_core.charts.lesson import lp_bound_chart
from slscc_core.charts.tree import tree_chart
from slscc_core.common.words import counted, percent, quantity
from slscc_core.model.case import Case
from slscc_core.teaching import formulations
from slscc_core.teaching.lesson import BRANCHINGS, SEARCHES, Lesson, compare_rules
from slscc_core.teaching.narration import search_summary
from slscc_core.teaching.tree_layout import whole_tree
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.text_table import text_table

_CARDS: dict[str | None, tuple[str, str]] = {
    "big-M": ("Big-M", "the rows (7) to (12)"),
    "repaired": ("Repaired", "the paper's rows on top"),
    "lifted": ("Lifted", "those rows, lifted"),
}


def rules_view(case: Case, lesson: Lesson) -> None:
    """Show the case's search tree under each pair of search order and branching rule."""
    key = (case.fingerprint, lesson.gap, lesson.node_limit, lesson.formulation)
    results = run_job("learn.rules", key, compare_rules, case, lesson, label="Growing four trees")
    if results is None:
        return
    st.caption(
        "Best bound never branches on a node whose bound is above the optimum. "
        "Depth first may, but tends to keep fewer nodes open."
    )
    for search, search_name in SEARCHES.items():
        for column, (branching, branching_name) in zip(st.columns(2), BRANCHINGS.items(), strict=True):
            result = results[search, branching]
            with column, st.container(border=True, gap="xsmall"):
                st.markdown(f"**{search_name} · {branching_name.lower()} branching**")
                if tree := result.tree:
                    st.caption(search_summary(tree))
                    fig = tree_chart(case, tree, whole_tree(tree), len(tree.moves) - 1, height=205)
                    show(fig.update_layout(showlegend=False, margin_t=0), key=f"learn.{search}.{branching}")


def methods_view(case: Case, lesson: Lesson) -> None:
    """Solve the case by every method, and show the paper's three models side by side above the others."""
    st.caption(
        f"Every method on {literal(case.name or 'the working case')}, with "
        f"{counted(int(formulations.SECONDS), 'second')} each. The nearer a model's LP bound is to the best "
        "plan, the less is left for its search to prove."
    )
    key = (case.fingerprint, lesson.gap)
    entries = run_job("learn.methods", key, formulations.compare_methods, case, lesson.gap, label="Comparing")
    if entries is None:
        return
    count = len(formulations.MODELS)
    for column, entry in zip(st.columns(count, border=True), entries, strict=False):
        with column:
            _model_card(entry)
    if costs := [entry.result.cost for entry in entries if entry.result and entry.result.cost is not None]:
        show(lp_bound_chart(entries, min(costs)), key="learn.lp_bounds")
    others = entries[count:]
    if rows := [{"Method": entry.label, **_figures(entry)} for entry in others if entry.result]:
        text_table(rows[0], [list(row.values()) for row in rows], right=range(1, len(rows[0]) - 1))
    for entry in others:
        if entry.refusal:
            st.caption(f"**{entry.method}** cannot take this case: {literal(entry.refusal)}.")
    st.caption(
        "Rows and LP bound are those of the whole model, before any cuts. SCIP saves nodes with cuts on "
        "big-M and repaired, and uses none on lifted. The nodes of enumerate are the sets that it tries. "
        "Lot-path prices its rows instead of building them, and shows its bound before any branching. "
        "Compact starts from lot-path, and so rarely needs its own model."
    )


def _model_card(entry: formulations.Entry) -> None:
    title, idea = _CARDS[entry.model]
    with st.container(gap=None):
        st.markdown(f"**{title}**")
        st.caption(f"{entry.method}: {idea}")
    if entry.refusal:
        st.markdown(f"It cannot take this case: {literal(entry.refusal)}.")
    else:
        st.table(_figures(entry), border="horizontal")


def _figures(entry: formulations.Entry) -> dict[str, str]:
    result = entry.result
    assert result

    def figure(value: float | None) -> str:
        return "–" if value is None else quantity(value)

    # Optimal plans may differ by the tolerance, so any gap that shows is named.
    left = percent(result.gap or 0, 3 if result.status == "optimal" else 2)
    gap = "" if left == "0%" else f", gap {left}"
    return {
        "Rows": figure(entry.rows),
        "LP bound": figure(entry.lp_bound),
        "Nodes": figure(entry.nodes),
        "Seconds": f"{result.seconds:.3f}",
        "Plan cost": figure(result.cost),
        "Outcome": result.status.replace("_", " ").capitalize() + gap,
    }
