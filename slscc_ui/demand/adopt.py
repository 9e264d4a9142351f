"""The button that makes a scenario table, a case file or a cost table the working case."""

import streamlit as st

from slscc_core.reading import Reading
from slscc_core.reading.adoption import adopted
from slscc_ui.session import state
from slscc_ui.widgets.text import literal

_BUTTONS = {"scenarios": "Plan with these scenarios", "case": "Open this case", "costs": "Use these costs"}


def adopt(reading: Reading, is_open: bool) -> None:
    """Say what a reading would change in the working case, with a button that does it and opens the plan.

    The button stands back if the working case came from this file.
    """
    if reading.kind == "costs" and not reading.period_settings:
        st.info(
            "This table has costs and rules for each item. Use it on the Catalogue page, beside a history."
        )
        return
    case, sentences = adopted(reading, state.work().case)
    with st.container(horizontal=True, vertical_alignment="center"):
        pressed = st.button(
            _BUTTONS[reading.kind],
            type="secondary" if is_open else "primary",
            icon=":material/arrow_forward:",
        )
        st.caption(literal(" ".join([*sentences, "Undo brings the present case back."])))
    if pressed:
        state.adopt(reading, case)
        st.switch_page("pages/plan.py")
