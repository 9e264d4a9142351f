"""How downloaded CSV files write their numbers: one choice for all pages."""

import streamlit as st

from slscc_ui.widgets.fields import bound

_STORED = "decimal_comma"


def decimal_comma_choice() -> bool:
    """Draw the choice of semicolons and decimal commas, and return whether it is on."""
    chosen = st.session_state.get(_STORED, False)
    return st.checkbox(
        "CSV with semicolons and decimal commas",
        help="1,5 in place of 1.5, as spreadsheets in much of Europe and South America expect.",
        **bound("csv.decimal_comma", chosen, lambda on: st.session_state.update({_STORED: on})),
    )
