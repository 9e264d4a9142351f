"""Widgets that show a stored value, wherever else it may be changed."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from slscc_ui import state


def bound(key: str, value: Any, change: Callable[[Any], None]) -> dict[str, Any]:
    """A widget's `key` and `on_change`: it shows `value`, and calls `change` with what the user enters."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value

    def changed() -> None:
        with state.reported():
            change(st.session_state[key])

    return {"key": key, "on_change": changed}
