"""Widgets that show a stored value, wherever else it may be changed."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from slscc_ui import state


def bound(key: str, value: Any, change: Callable[[Any], None]) -> dict[str, Any]:
    """A widget's `key` and `on_change`: it shows `value`, and calls `change` with what the user enters."""
    unsent = st.session_state.setdefault("unsent", {})
    if key not in st.session_state or st.session_state[key] != value:
        unsent.setdefault(key, st.session_state.get(key))
    if key in unsent:
        st.session_state[key] = value

    def changed() -> None:
        if key in unsent and unsent.pop(key) == st.session_state[key]:
            return  # only the browser's old value coming back
        with state.reported():
            change(st.session_state[key])

    return {"key": key, "on_change": changed}


def mark_sent() -> None:
    """Call at the end of a page. A run that is cut short may never reach the browser with its values."""
    st.session_state.get("unsent", {}).clear()
