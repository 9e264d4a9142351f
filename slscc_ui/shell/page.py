"""What every page starts with."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from slscc_core.common.errors import SlsccError
from slscc_core.storage.database import LOCAL
from slscc_ui.session import draft, state, visitor
from slscc_ui.shell import navigation
from slscc_ui.shell.entrance import entrance
from slscc_ui.shell.launch import start_workers
from slscc_ui.widgets import fields, sidebar
from slscc_ui.widgets.text import literal


@contextmanager
def page(title: str | None = None, caption: str = "", *, controls: bool = False) -> Iterator[None]:
    """Draw what every page shares, such as its title and the case menu, around the page's own body.

    Without a title, the working case's name stands there. `controls` puts the working case's service level,
    costs and rules in the sidebar.
    """
    start_workers()
    # A deep link that is the server's first request runs the page without app.py.
    if not st.session_state.get("navigated"):
        navigation.navigate()
        st.rerun()
    st.html(Path(__file__).parent / "assets" / "page.css")
    if not visitor.is_admitted():
        entrance()
        st.stop()
    state.catch_up()
    with st.container(key="scripts"):
        visitor.remember()
    with st.sidebar:
        sidebar.case_menu()
        if controls:
            sidebar.controls()
        if visitor.owner() != LOCAL:
            st.caption("Your work is tied to this browser. Back it up on the Compare page.")
    with st.container(key="heading", gap="xsmall"):
        st.title(literal(title or state.work().case.name or "Plan"))
        if caption:
            st.caption(caption)
        _notices()
    try:
        yield
    except SlsccError as error:
        st.error(literal(str(error)))
    fields.mark_sent()


def _notices() -> None:
    if error := st.session_state.pop("error", None):
        st.error(literal(error))
    if state.work().draft:
        message, button = st.columns([6, 1], vertical_alignment="center")
        message.error(f"**Your last edits are not in the plan yet.** {literal(draft.unfinished() or '')}")
        button.button("Discard edits", on_click=draft.discard_unfinished, width="stretch")
