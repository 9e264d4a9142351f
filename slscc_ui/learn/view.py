"""The teaching page."""

from pathlib import Path

import streamlit as st

from slscc_core.model.case import Case
from slscc_core.reading.case_file import read_case
from slscc_core.storage.folders import SAMPLES
from slscc_core.teaching.lesson import obstacle
from slscc_ui.learn import comparisons, controls, mathematics, player, sandbox
from slscc_ui.session import state
from slscc_ui.widgets.text import literal


def learn_view() -> None:
    """Draw the Learn page for the working case, or for the teaching sample if that case will not do."""
    st.html(Path(__file__).parent / "learn.css")
    working, sample = state.work().case, read_case(SAMPLES / controls.SAMPLE)
    reason = obstacle(working)
    case = sample if reason else working
    with st.sidebar:
        lesson = controls.sidebar(editable=reason is None, offer_sample=working != sample)
    with st.container():
        if reason:
            _stand_in(reason, sample)
    views = {
        "The tree": lambda: player.tree_view(case, lesson),
        "Compare rules": lambda: comparisons.rules_view(case, lesson),
        "Compare methods": lambda: comparisons.methods_view(working, lesson),
        "Sandbox": lambda: sandbox.sandbox_view(case),
        "The model": mathematics.model_view,
    }
    for view, tab in zip(
        views.values(), st.tabs(list(views), key="learn.tab", on_change="rerun"), strict=True
    ):
        if tab.open:
            with tab:
                view()


def _stand_in(reason: str, sample: Case) -> None:
    st.info(
        f"{literal(reason)} The trees and the sandbox here show **{literal(sample.name or '')}** instead, "
        "and your case stays as it is.",
        icon=":material/info:",
    )
