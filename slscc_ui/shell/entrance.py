"""What a browser sees in place of any page until it is admitted."""

import streamlit as st

from slscc_core.common.errors import InputError
from slscc_ui.session import visitor


def entrance() -> None:
    """Ask for the access code, or say why this address is refused."""
    with st.container(horizontal_alignment="center"), st.container(width=420):
        st.space("large")
        if visitor.is_misdirected():
            st.title("Unknown address")
            st.markdown(
                "This server answers only as `localhost`. To reach it through a proxy, start it with "
                "`slscc app --allow-host NAME`."
            )
            return
        st.title("Access code")
        with st.form("entrance", border=False):
            code = st.text_input("Enter the code that you were given", type="password")
            entered = st.form_submit_button("Continue", type="primary")
        if entered:
            try:
                visitor.admit(code)
            except InputError as error:
                st.error(str(error))
            else:
                st.rerun()
