"""The teacher's controls, in the sidebar: the case's odds and the rules of the search."""

from typing import Any

import streamlit as st

from slscc_core.common.words import percent
from slscc_core.methods.paper.limits import FORMULATIONS
from slscc_core.model.case import Case
from slscc_core.teaching.lesson import (
    BRANCHINGS,
    ON_N_SLSCC,
    SEARCHES,
    Lesson,
    formulations,
    searchers,
    with_probability,
)
from slscc_ui.session import state
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.target import share_slider

SAMPLE = "teaching.json"
_METHODS = {
    "auto": "The planner's own method",
    "branch-and-bound": "The paper's Algorithm 1",
    "n-slscc": "SCIP on N-SLSCC",
    "textbook": "SCIP on the big-M model",
}


def sidebar(case: Case, offer_sample: bool) -> Lesson:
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
    share_slider("service_level")
    _probability()
    lesson = _lesson(case)
    _search(case, lesson)
    return lesson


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


def _search(case: Case, lesson: Lesson) -> None:
    meaning = "The planner's own is lot-path or compact. Only the methods that can take the case are listed."
    able = [method for method in _METHODS if method in searchers(case)]
    st.selectbox(
        "Searcher", able, format_func=_METHODS.__getitem__, help=meaning, **_setting(lesson, "method")
    )
    if lesson.method in ON_N_SLSCC and len(formulations(case)) > 1:
        meaning = "Repaired keeps the paper's coefficients. Lifting them gives a far smaller tree."
        _switch("Formulation", dict(reversed(FORMULATIONS.items())), meaning, _setting(lesson, "formulation"))
    if lesson.method == "branch-and-bound":
        meaning = "Which open node comes next: the one with the lowest bound, or the newest."
        _switch("Search rule", SEARCHES, meaning, _setting(lesson, "search"))
        meaning = (
            "Which scenario to branch on: that with the smallest fractional z, or the z nearest to a half."
        )
        _switch("Branching rule", BRANCHINGS, meaning, _setting(lesson, "branching"))
    elif lesson.method != "auto":
        meaning = "With presolving, cuts, heuristics and strong branching, SCIP needs a far smaller tree."
        st.toggle("Plain branching only", help=meaning, **_setting(lesson, "bare"))
    left, right = st.columns(2, gap="xsmall")
    meaning = "Stop once no open node can beat the best plan by more than this."
    gaps, limits = [1e-4, 0.01, 0.02, 0.05, 0.1], [15, 100, 1_000, 5_000]
    left.selectbox("Tolerance Δ", gaps, format_func=percent, help=meaning, **_setting(lesson, "gap"))
    if lesson.method != "auto":
        right.selectbox("Node limit", limits, format_func="{:,}".format, **_setting(lesson, "node_limit"))


def _switch(label: str, names: dict[str, str], meaning: str, setting: dict[str, Any]) -> None:
    st.segmented_control(
        label,
        list(names),
        format_func=names.__getitem__,
        required=True,
        help=meaning,
        width="stretch",
        **setting,
    )


def _wishes() -> dict[str, Any]:
    """What the teacher has set. The rest of a lesson follows the case."""
    return st.session_state.setdefault("learn.wishes", {})


def _lesson(case: Case) -> Lesson:
    wishes = dict(_wishes())
    for field, able in (("method", searchers(case)), ("formulation", formulations(case))):
        if wishes.get(field) not in able:
            wishes[field] = able[0]
    return Lesson(**wishes)


def _setting(lesson: Lesson, field: str) -> dict[str, Any]:
    return bound(f"learn.{field}", getattr(lesson, field), lambda value: _wishes().update({field: value}))
