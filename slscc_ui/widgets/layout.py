"""Columns for what needs more room than half of a small screen."""

from collections.abc import Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator


def roomy_columns(name: str, widths: int | Sequence[float], **options: Any) -> Sequence[DeltaGenerator]:
    """Like `st.columns`, but stacked on a small projector too. `name` is unique on the page."""
    return st.container(key=f"roomy_{name}").columns(widths, **{"gap": "medium", **options})
