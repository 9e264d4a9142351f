"""The teaching page."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from slscc_core.model.carry_over import SERVICE_LEVEL
from slscc_core.model.case import Case
from slscc_core.reading.case_file import read_case
from slscc_core.storage.folders import SAMPLES
from slscc_core.teaching.lesson import Lesson, obstacle
from slscc_core.teaching.sandbox import obstacle as sandbox_obstacle
from slscc_ui.learn import comparisons, controls, mathematics, own_case, player, sandbox
from slscc_ui.session import state
from slscc_ui.widgets.text import literal


def learn_view() -> None:
    """Draw the Learn page for the working case. The teaching sample stands in where a tab cannot take it."""
    st.html(Path(__file__).parent / "learn.css")
    case, sample = state.work().case, read_case(SAMPLES / controls.SAMPLE)
    if not case.covers_scenarios or len(case.frozen_lots):
        st.info(
            "This page teaches the fixed plan for a service level, so it shows your case as one, with no lot "
            "frozen. Moving the slider makes the service level your target.",
            icon=":material/info:",
        )
        level = case.service_level if case.target == "service_level" else SERVICE_LEVEL
        case = case.replace(service_level=level, policy="fixed", frozen_lots=())
    with st.sidebar:
        lesson = controls.sidebar(case, offer_sample=case != sample)
    views = {
        "The model": mathematics.model_view,
        "Your case": own_case.own_case_view,
        "Sandbox": lambda: sandbox.sandbox_view(_or_sample(case, sandbox_obstacle(case), sample)),
        "The tree": lambda: player.tree_view(case, lesson),
        "Compare rules": lambda: _rules(case, sample, lesson),
        "Compare methods": lambda: comparisons.methods_view(case, lesson),
    }
    tabs = st.tabs(list(views), default="The tree", key="learn.tab", on_change="rerun")
    for view, tab in zip(views.values(), tabs, strict=True):
        if tab.open:
            with tab:
                view()


def _rules(case: Case, sample: Case, lesson: Lesson) -> None:
    if reason := obstacle(case):
        lesson = replace(lesson, formulation=Lesson.formulation)
    comparisons.rules_view(_or_sample(case, reason, sample), lesson)


def _or_sample(case: Case, reason: str | None, sample: Case) -> Case:
    if reason is None:
        return case
    shown = f"This tab shows **{literal(sample.name or '')}** instead, and your case stays as it is."
    st.info(f"{literal(reason)} {shown}", icon=":material/info:")
    return sample
