"""Put a Plotly figure on a page."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from slscc_core.charts.style import CONFIG


def show(fig: go.Figure, **options: Any) -> Any:
    """Draw a Plotly figure with the app's chart settings.

    `options` are those of `st.plotly_chart`. Give a `key` to a chart that is redrawn often.
    """
    return st.plotly_chart(fig, config=CONFIG, **options)
