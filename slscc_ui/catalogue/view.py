"""The catalogue page: inputs, the run's progress, and its results."""

from dataclasses import replace
from functools import partial

import streamlit as st

from slscc_core.common.errors import InputError
from slscc_core.plant import defaults
from slscc_ui.catalogue import draft, inputs, runs
from slscc_ui.catalogue.inputs import Inputs
from slscc_ui.catalogue.plant_results import FINE_GAP, plant_results
from slscc_ui.catalogue.results import results
from slscc_ui.catalogue.runs import CatalogueRun
from slscc_ui.session import visitor
from slscc_ui.widgets.text import literal

_UNFOLDED, _RESTORED, _DUE = "catalogue.unfolded", "catalogue.restored", "catalogue.due"


def catalogue_view() -> None:
    """Draw the Catalogue page: the inputs, then the last run's progress, error or results."""
    owner = visitor.owner()
    if _RESTORED not in st.session_state:
        runs.restore(owner)
        st.session_state[_RESTORED] = True
    draft.draft()
    wanted = _inputs(is_first=runs.latest(owner) is None)
    draft.keep()
    # A click comes before the page has read its inputs, so the run starts only now.
    if wanted and (due := st.session_state.pop(_DUE, None)):
        _start(owner, wanted, is_longer=due == "longer")
    if run := runs.latest(owner):
        _outcome(run, wanted)


def _inputs(is_first: bool) -> Inputs | None:
    st.session_state.setdefault(_UNFOLDED, is_first)
    wanted = problem = None
    with st.expander("Demand, item table and defaults", key=_UNFOLDED, on_change="rerun"):
        try:
            wanted = inputs.inputs()
        except InputError as error:
            problem = str(error)
            st.error(literal(problem))
        for note in wanted.notes() if wanted else ():
            st.caption(f":orange[:material/warning:] {literal(note)}")
        with st.container(horizontal=True, vertical_alignment="center"):
            label = "Plan the plant" if wanted and wanted.plant else "Plan all items"
            st.button(label, key="catalogue.plan", type="primary", disabled=wanted is None, on_click=_plan)
            if not inputs.has_file():
                st.button("Try a synthetic sample", on_click=_plan, args=[draft.SAMPLE])
                st.button("Try a synthetic plant", on_click=_plan, args=[draft.PLANT_SAMPLE])
            inputs.example_buttons()
    if problem and st.session_state.pop(_DUE, None):
        st.error(literal(problem))
    return wanted


def _plan(sample: dict[str, str] | None = None) -> None:
    draft.load_sample(sample or {})
    st.session_state.update({_DUE: "now", _UNFOLDED: False})


def _start(owner: str, wanted: Inputs, is_longer: bool) -> None:
    last, plant = runs.latest(owner), wanted.plant
    if plant and is_longer:
        plant = replace(plant, gap=FINE_GAP, time_limit=max(defaults.TIME_LIMIT, 3 * (plant.time_limit or 0)))
    earlier = (last.result or last.earlier) if last and plant else None
    try:
        runs.start(owner, CatalogueRun(wanted.request, plant, earlier, draft.signature()))
    except InputError as error:
        st.error(literal(str(error)))


def _outcome(run: CatalogueRun, wanted: Inputs | None) -> None:
    is_running, is_current = not run.finished.wait(0.3), run.signature == draft.signature()
    # Always one element, so that the results keep their place and their open tab.
    with st.empty():
        if is_running:
            with st.container():
                _progress(run)
        elif run.error:
            st.error(literal(run.error))
        elif not is_current:
            st.badge(
                "Out of date: these plans are for your earlier inputs",
                icon=":material/history:",
                color="orange",
            )
    if result := run.result or run.earlier:
        with st.container(key="catalogue_plant"):
            solve = partial(st.session_state.__setitem__, _DUE)
            plant_results(
                result, run.earlier if run.result else None, wanted, solve, run.result is None, is_running
            )
    elif run.catalogue and not is_running:
        run.request = run.request or (wanted.request if wanted else None)
        results(run, run.catalogue, _plan if wanted else None)


@st.fragment(run_every=0.5)
def _progress(run: CatalogueRun) -> None:
    if run.finished.is_set():
        st.rerun()
    cancelling = run.cancelled.is_set()
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.progress(run.step.done / run.step.total, "Cancelling" if cancelling else literal(run.step.text))
        st.button("Cancel", key="catalogue.cancel", disabled=cancelling, on_click=run.cancelled.set)
    if run.earlier is None:
        st.caption("You can leave this page meanwhile. Finished items are kept, even if you cancel.")
