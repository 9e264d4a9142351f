"""Table columns that are as wide as their longest text."""

from typing import Any

import pandas as pd
import streamlit as st

_USUAL, _CHARACTER, _CAPITAL, _PADDING = 90, 6.2, 1.6, 20  # pixels; a capital's are on top


def text_widths(frame: pd.DataFrame) -> dict[str, Any]:
    """The `column_config` for columns with long texts. A table would cut those that are longer than most."""
    longest = {
        name: max((_width(cell) for cell in frame[name] if isinstance(cell, str)), default=0)
        for name in frame.select_dtypes(exclude="number")
    }
    return {
        name: st.column_config.Column(width=width + _PADDING)
        for name, width in longest.items()
        if width > _USUAL
    }


def _width(text: str) -> int:
    return round(_CHARACTER * len(text) + _CAPITAL * sum(map(str.isupper, text)))
