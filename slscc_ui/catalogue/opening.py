"""Open one of a run's items on the Plan page."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from slscc_core.catalogue.item import work_for
from slscc_core.common.errors import InputError
from slscc_core.storage.folders import ROOT
from slscc_ui.catalogue.runs import CatalogueRun
from slscc_ui.catalogue.tables import number_table
from slscc_ui.session import state
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.text import literal

_OPENING = "catalogue.opening"


def open_button(run: CatalogueRun, item: str) -> None:
    """Draw a button that opens the item."""
    st.button(
        "Open",
        key=f"catalogue.attend.{item}",
        help="On the Plan page, by itself: the machines are not considered there." if run.result else None,
        type="tertiary",
        icon=":material/open_in_new:",
        on_click=st.session_state.update,
        args=[{_OPENING: (run, item)}],
    )


def item_table(run: CatalogueRun, frame: pd.DataFrame) -> None:
    """Show a table of items, with a button in each row that opens it."""
    key = "catalogue.open.items"

    def clicked() -> None:
        st.session_state[_OPENING] = run, frame["Item"].iloc[st.session_state[key].row]

    frame = run.named(frame)
    shown = frame.assign(Open=":material/open_in_new: Open")[["Open", *frame]]
    button = st.column_config.ButtonColumn("", width=84, type="tertiary", on_click=clicked, key=key)
    number_table(shown, "catalogue.items", Open=button)


def open_if_asked(run: CatalogueRun) -> None:
    """Make the item whose button was pressed the working case, and go to its plan."""
    clicked_in, item = st.session_state.get(_OPENING, (None, ""))
    if clicked_in is not run:
        return
    try:
        if run.request is None or item not in run.request.items:
            raise InputError("Its demand is no longer on this page. Upload it again.")
        work = run_job(_OPENING, (run, item), work_for, run.request.task(item), label="Opening")
    except InputError as error:
        del st.session_state[_OPENING]
        st.error(literal(f"{item} cannot be opened. {error}"))
        return
    if work:
        del st.session_state[_OPENING]
        if run.result:  # the name goes wherever the plan does, also into downloads
            work = replace(work, case=work.case.replace(name=f"{item} (without the machines)"))
        state.put(work, undoable=True)
        st.switch_page(ROOT / "pages" / "plan.py")
