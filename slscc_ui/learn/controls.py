"""The teacher's controls, in the sidebar: the case's odds and the rules of the search."""

from dataclasses import replace
from typing import Any

import streamlit as st

from slscc_core.common.words import percent
from slscc_core.teaching.lesson import BRANCHINGS, SEARCHES, Lesson, with_probability
from slscc_ui.session import state
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.sidebar import service_level_slider

SAMPLE = "teaching.json"
_METHODS = {
    "branch-and-bound": "The paper's Algorithm 1",
    "n-slscc": "SCIP on N-SLSCC",
    "textbook": "SCIP on the big-M model",
}


def sidebar(editable: bool, offer_sample: bool) -> Lesson:
    """Draw the Learn page's controls and return the lesson that they set."""
    if offer_sample:
        st.button(
            "Open the teaching sample",
            icon=":material/school:",
            type="primary",
            width="stretch",
            on_click=state.load_sample,
            args=[SAMPLE],
        )
    if editable:
        service_level_slider()
        _probability()
    _search()
    return _lesson()


def _probability() -> None:
    work = state.work()
    scenarios = work.case.scenarios
    if len(scenarios) < 2 or work.model:
        return
    left, right = st.columns([3, 2], gap="xsmall")
    name = left.selectbox("Scenario", scenarios.names, key="learn.scenario")
    j = scenarios.names.index(name)
    right.number_input(
        "Chance, %",
        0.0,
        100.0,
        step=1.0,
        format="%.4g",
        help="This scenario's probability. The others share the rest in their present proportions.",
        **bound(
            "learn.probability",
            round(100 * float(scenarios.probability[j]), 10),
            lambda value: state.edit(scenarios=with_probability(scenarios, j, value / 100)),
        ),
    )


def _search() -> None:
    st.selectbox("Searcher", list(_METHODS), format_func=_METHODS.__getitem__, **_setting("method"))
    if _lesson().method == "branch-and-bound":
        meaning = "Which open node comes next: the one with the lowest bound, or the newest."
        _switch("Search rule", "search", SEARCHES, meaning)
        meaning = (
            "Which scenario to branch on: that with the smallest fractional z, or the z nearest to a half."
        )
        _switch("Branching rule", "branching", BRANCHINGS, meaning)
    else:
        meaning = "With presolving, cuts, heuristics and strong branching, SCIP needs a far smaller tree."
        st.toggle("Plain branching only", help=meaning, **_setting("bare"))
    left, right = st.columns(2, gap="xsmall")
    meaning = "Stop once no open node can beat the best plan by more than this."
    left.selectbox(
        "Tolerance Δ", [1e-4, 0.01, 0.02, 0.05, 0.1], format_func=percent, help=meaning, **_setting("gap")
    )
    right.selectbox(
        "Node limit", [15, 100, 1_000, 5_000], format_func="{:,}".format, **_setting("node_limit")
    )


def _switch(label: str, field: str, names: dict[str, str], meaning: str) -> None:
    st.segmented_control(
        label,
        list(names),
        format_func=names.__getitem__,
        required=True,
        help=meaning,
        width="stretch",
        **_setting(field),
    )


def _lesson() -> Lesson:
    return st.session_state.setdefault("learn.lesson", Lesson())


def _setting(field: str) -> dict[str, Any]:
    def change(value: Any) -> None:
        st.session_state["learn.lesson"] = replace(_lesson(), **{field: value})

    return bound(f"learn.{field}", getattr(_lesson(), field), change)
