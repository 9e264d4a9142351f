"""A chart that changes often and must not blink.

Streamlit builds a Plotly chart afresh whenever its figure changes, and shows nothing meanwhile. So two charts
lie on top of each other. The new figure goes into the hidden one, and the old one stays until that is drawn.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from slscc_ui.widgets.figures import show

_STYLE = f"<style>{Path(__file__).with_suffix('.css').read_text(encoding='utf-8')}</style>"


@dataclass
class _Layers:
    figures: list[go.Figure | None] = field(default_factory=lambda: [None, None])
    front: int = 1
    changed: float = -math.inf  # when


def steady_chart(
    key: str, fig: go.Figure, on_click: Callable[[list[Any]], None] | None = None, pause: float = 0.0
) -> None:
    """Draw a figure in the place of the last one with this key. `on_click` takes the points clicked.

    For `pause` seconds after a change, new figures are passed over, so that the browser can finish drawing.
    """
    layers: _Layers = st.session_state.setdefault(f"{key}.layers", _Layers())
    if time.monotonic() - layers.changed >= pause and layers.figures[layers.front] != fig:
        layers.front, layers.changed = 1 - layers.front, time.monotonic()
        layers.figures[layers.front] = fig
    with st.container(key=f"steady_{key}", gap=None):
        for n, figure in enumerate(layers.figures):
            if figure is None:
                st.empty()
            elif on_click:
                clicked = partial(_clicked, f"{key}.layer{n}", on_click)
                show(figure, key=f"{key}.layer{n}", on_select=clicked, selection_mode="points")
            else:
                show(figure, key=f"{key}.layer{n}")
        # Last, so that it never reaches the browser before the figure that it uncovers.
        st.html(f'<span class="front{layers.front}"></span>{_STYLE}')


def _clicked(key: str, on_click: Callable[[list[Any]], None]) -> None:
    on_click(st.session_state[key].selection.points)
