"""The catalogue page: inputs, the run's progress, and its results."""

import streamlit as st

from slscc_core.catalogue.request import Request
from slscc_core.common.errors import InputError
from slscc_ui.catalogue import inputs, runs
from slscc_ui.catalogue.results import results
from slscc_ui.catalogue.runs import CatalogueRun
from slscc_ui.session import state, visitor
from slscc_ui.widgets.text import literal

_UNFOLDED = "catalogue.unfolded"


def catalogue_view() -> None:
    """Draw the Catalogue page: the inputs, then the last run's progress, error or results."""
    run = runs.latest(visitor.owner())
    inputs.draft(run.request if run else None)
    request = _inputs(run)
    if run is None:
        return
    if not run.finished.wait(0.3):
        _progress(run)
    elif run.catalogue is None:
        st.error(literal(run.error or ""))
    else:
        current = request is not None and request.same_as(run.request)
        if not current:
            st.badge(
                "Out of date: these plans are for your earlier inputs",
                icon=":material/history:",
                color="orange",
            )
        results(run, run.catalogue, _start)


def _inputs(run: CatalogueRun | None) -> Request | None:
    st.session_state.setdefault(_UNFOLDED, run is None)
    with st.expander("Demand, item table and defaults", key=_UNFOLDED, on_change="rerun"):
        try:
            request = inputs.inputs()
        except InputError as error:
            st.error(literal(str(error)))
            request = None
        for note in request.notes() if request else ():
            st.caption(f":orange[:material/warning:] {literal(note)}")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                "Plan all items", type="primary", disabled=request is None, on_click=_start, args=[request]
            )
            if not inputs.has_file():
                st.button("Try a synthetic sample", on_click=_start_sample)
            inputs.example_button()
    return request


def _start(request: Request) -> None:
    with state.reported():
        runs.start(visitor.owner(), request)
        st.session_state[_UNFOLDED] = False


def _start_sample() -> None:
    with state.reported():
        _start(inputs.load_sample())


@st.fragment(run_every=0.5)
def _progress(run: CatalogueRun) -> None:
    if run.finished.is_set():
        st.rerun()
    cancelling = run.cancelled.is_set()
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.progress(run.step.done / run.step.total, "Cancelling" if cancelling else run.step.text)
        st.button("Cancel", key="catalogue.cancel", disabled=cancelling, on_click=run.cancelled.set)
    st.caption("You can leave this page meanwhile. Finished items are kept, even if you cancel.")
