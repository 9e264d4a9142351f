"""The catalogue page: inputs, the run's progress, and its results."""

from dataclasses import replace
from functools import partial

import streamlit as st

from slscc_core.catalogue.closed_periods import goes_beyond
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, label_name, listed
from slscc_core.planning.routine.lot_changes import changes_sentence, item_changes
from slscc_core.plant import defaults
from slscc_ui.catalogue import draft, inputs, runs, undo
from slscc_ui.catalogue.inputs import Inputs
from slscc_ui.catalogue.opening import open_if_asked
from slscc_ui.catalogue.plant_results import FINE_GAP, plant_results
from slscc_ui.catalogue.results import results
from slscc_ui.catalogue.runs import CatalogueRun
from slscc_ui.session import state, visitor
from slscc_ui.widgets.demand_source import SENT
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
    run = runs.latest(owner)
    is_running = run is not None and not run.finished.wait(0.3)
    with st.empty():  # always one element, so that the results keep their place
        _routine_line(None if is_running else run, wanted)
    if run:
        _outcome(run, wanted, is_running)


def _inputs(is_first: bool) -> Inputs | None:
    st.session_state.setdefault(_UNFOLDED, is_first)
    if SENT in st.session_state:
        inputs.receive(*st.session_state.pop(SENT))
        st.session_state[_UNFOLDED] = True
    wanted = problem = None
    with st.expander("Demand, item table and machines", key=_UNFOLDED, on_change="rerun"):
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
            if draft.draft().closed:
                afresh = "Forget the closed periods, and plan from the files' sales and stock alone."
                st.button("Start afresh", help=afresh, on_click=undo.forget_closings)
            inputs.example_buttons()
    if problem and st.session_state.pop(_DUE, None):
        st.error(literal(problem))
    return wanted


def _plan(sample: dict[str, str] | None = None) -> None:
    draft.load_sample(sample or {})
    st.session_state.update({_DUE: "now", _UNFOLDED: False})


def _undo() -> None:
    with state.reported():
        if draft.draft().undo and not undo.undo():
            st.session_state[_DUE] = "now"


def _routine_line(run: CatalogueRun | None, wanted: Inputs | None) -> None:
    """Say what was closed and what has changed since, with the button that takes it back."""
    fields, said = draft.draft(), []
    if fields.closed:
        said.append(
            f"**Closed {literal(listed([label_name(period) for period in fields.closed.periods]))}.**"
        )
        if run and run.changes is not None:
            said.append(changes_sentence([change for _, change in item_changes(run.changes)]))
        said += [f"{counted(fields.freeze, 'period')} frozen."] * bool(fields.freeze)
    if run and wanted and goes_beyond(run.plans, wanted.file):
        said.append(
            "The history has newer sales: close them under **Next period**, so that the stock moves on."
        )
    if said or fields.undo:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":blue[:material/update:] {' '.join(said)}" * bool(said), width="stretch")
            if fields.undo:
                label, key = literal(fields.undo[-1][1]), f"catalogue.undo.{fields.undo[-1][0]}"
                st.button(label, key, type="tertiary", icon=":material/undo:", on_click=_undo)


def _start(owner: str, wanted: Inputs, is_longer: bool) -> None:
    last, plant = runs.latest(owner), wanted.plant
    if plant and is_longer:
        plant = replace(plant, gap=FINE_GAP, time_limit=max(defaults.TIME_LIMIT, 3 * (plant.time_limit or 0)))
    earlier = (last.result or last.earlier) if last and plant else None
    if earlier and plant and earlier.periods != plant.periods:  # its cost is that of other periods
        earlier = None
    run = CatalogueRun(wanted.request, plant, earlier, draft.signature())
    run.findings = last.findings if last and earlier else {}  # so that their tab stays meanwhile
    try:
        runs.start(owner, run)
    except InputError as error:
        st.error(literal(str(error)))


def _outcome(run: CatalogueRun, wanted: Inputs | None, is_running: bool) -> None:
    is_current = run.signature == draft.signature()
    # Always one element, so that the results keep their place and their open tab.
    with st.empty():
        if is_running:
            with st.container():
                _progress(run)
        elif run.error:
            st.error(literal(run.error))
        elif not is_current:
            row = st.container(horizontal=True, vertical_alignment="center")
            row.badge("Out of date: the inputs have changed", icon=":material/history:", color="orange")
            if wanted:
                row.button("Plan again", type="tertiary", icon=":material/refresh:", on_click=_plan)
    run.request = run.request or (wanted.request if wanted else None)
    with st.container():
        open_if_asked(run)
    solve = partial(st.session_state.__setitem__, _DUE)
    if result := run.result or run.earlier:
        with st.container(key="catalogue_plant"):
            plant_results(run, result, wanted, solve, is_running)
    elif run.catalogue and not is_running:
        results(run, run.catalogue, wanted, partial(solve, "now"))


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
