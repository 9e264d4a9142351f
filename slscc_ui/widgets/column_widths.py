"""Table columns that are as wide as their longest text."""

from typing import Any

import pandas as pd
import streamlit as st

_USUAL, _CHARACTER, _PADDING = 14, 7, 20  # characters, and pixels


def text_widths(frame: pd.DataFrame) -> dict[str, Any]:
    """The `column_config` for columns with long texts. A table would cut those that are longer than most."""
    longest = {
        name: max((len(cell) for cell in frame[name] if isinstance(cell, str)), default=0)
        for name in frame.select_dtypes(exclude="number")
    }
    return {
        name: st.column_config.Column(width=_CHARACTER * length + _PADDING)
        for name, length in longest.items()
        if length > _USUAL
    }
