"""A file that was read on one page, offered on another with the answers to its questions."""

from collections.abc import Callable

import streamlit as st

from slscc_core.reading import Reading
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.upload import amend, held, hold

_SHARED = "shared_files"


def share(page: str, slot: str, reading: Reading | None) -> None:
    """Let other pages take the slot's file, if it was read as demand or as an item table."""
    if reading and (reading.series or reading.item_settings) and (file := held(slot)):
        st.session_state.setdefault(_SHARED, {})[page, bool(reading.series)] = file, reading


def offer(
    page: str,
    slot: str,
    *,
    is_demand: bool = True,
    suits: Callable[[Reading], bool] = bool,
    taken: Callable[[Reading], None] | None = None,
) -> None:
    """While the slot is empty, draw a button that fills it with the last such file read on `page`."""
    file, reading = st.session_state.get(_SHARED, {}).get((page, is_demand), (None, None))
    if file is None or held(slot) or not suits(reading):
        return

    def take() -> None:
        hold(slot, *file)
        amend(slot, reading)
        if taken:
            taken(reading)

    label = f"Use {literal(file[0])} from the {page} page"
    st.button(label, f"{slot}.shared", icon=":material/file_copy:", on_click=take)
