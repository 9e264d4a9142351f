"""Widgets that show a stored value, wherever else it may be changed."""

import math
import time
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from slscc_ui.session import state

# A browser fetches a widget's code when it first needs it, and forgets a value that was sent in a run
# before the code arrived. So an untouched widget is sent its value in every run for this long.
LOADING_SECONDS = 20


def bound(key: str, value: Any, change: Callable[[Any], None]) -> dict[str, Any]:
    """A widget's `key` and `on_change`: it shows `value`, and calls `change` with what the user enters."""
    unsent = st.session_state.setdefault("unsent", {})
    resend_until = st.session_state.setdefault("resend_until", {})
    if key not in st.session_state or key not in resend_until:
        resend_until[key] = time.monotonic() + LOADING_SECONDS
    if key not in st.session_state or st.session_state[key] != value:
        unsent.setdefault(key, st.session_state.get(key))
    if key in unsent or time.monotonic() < resend_until[key]:
        st.session_state[key] = value

    def changed() -> None:
        if key in unsent and unsent.pop(key) == st.session_state[key]:
            return  # only the browser's old value coming back
        if _is_from_an_old_tick(key):
            st.session_state[key] = value
            return
        if resend_until.get(key) != -math.inf:
            unsent[key] = value  # it may be on its way, and would then hide what the user entered
        resend_until[key] = -math.inf
        with state.reported():
            change(st.session_state[key])

    return {"key": key, "on_change": changed}


def in_fragment_run() -> bool:
    """Whether only a fragment is running, as on each tick of a progress bar."""
    context = get_script_run_ctx()
    return bool(context and context.fragment_ids_this_run)


def _is_from_an_old_tick(key: str) -> bool:
    """A tick sends all values, and may do so just before Undo has replaced them."""
    replaced = st.session_state.get("replaced", {})
    return in_fragment_run() and key in replaced and replaced[key] == st.session_state[key]


def start_page() -> None:
    """Have the bound widgets' values sent to the browser again.

    Call on a page switch. Streamlit makes new widgets for each page, though their keys live on.
    """
    st.session_state.pop("resend_until", None)


def mark_sent() -> None:
    """Note that the bound widgets' values have reached the browser.

    Call at the end of a page. A run that is cut short may never reach the browser with its values.
    """
    unsent = st.session_state.get("unsent", {})
    st.session_state.setdefault("replaced", {}).update(unsent)
    unsent.clear()
