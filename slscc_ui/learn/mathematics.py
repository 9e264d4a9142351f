"""The model in typeset mathematics, and why the printed version needs its repairs."""

from pathlib import Path

import streamlit as st


def model_view() -> None:
    """Show the written model and its repairs in two columns."""
    for column, name in zip(st.columns(2, gap="large"), ("model.md", "repairs.md"), strict=True):
        column.markdown((Path(__file__).parent / name).read_text(encoding="utf-8"))
