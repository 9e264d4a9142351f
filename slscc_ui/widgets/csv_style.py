"""How downloaded CSV files write their numbers: one choice for all pages."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from slscc_ui.widgets.fields import bound

_STORED = "decimal_comma"


def decimal_comma_choice(menu: str = "files") -> bool:
    """Draw the choice of semicolons and decimal commas, and return whether it is on.

    `menu` tells two on one page apart.
    """
    chosen = st.session_state.get(_STORED, False)
    return st.checkbox(
        "CSV with semicolons and decimal commas",
        help="1,5 in place of 1.5, as spreadsheets in much of Europe and South America expect.",
        **bound(f"csv.decimal_comma.{menu}", chosen, lambda on: st.session_state.update({_STORED: on})),
    )


def csv_download(label: str, file: str, write: Callable[[bool], str | bytes]) -> None:
    """Draw a button that downloads `write(decimal_comma)`, with that choice beside it."""
    with st.container(horizontal=True, vertical_alignment="center"):
        button = st.container(width="content")
        data = partial(write, decimal_comma_choice())
    button.download_button(label, data, file, "text/csv", on_click="ignore", icon=":material/download:")
