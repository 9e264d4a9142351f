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
from string import Template
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from slscc_ui.widgets.figures import show

_STYLE = Template(Path(__file__).with_suffix(".css").read_text(encoding="utf-8"))


@dataclass
class _Frames:
    """The last two figures, by their number. Each keeps its place on the page: even ones first."""

    figures: dict[int, go.Figure] = field(default_factory=dict)
    newest: int = -1
    changed: float = -math.inf  # when


def steady_chart(
    key: str, fig: go.Figure, on_click: Callable[[list[Any]], None] | None = None, pause: float = 0.0
) -> None:
    """Draw a figure in the place of the last one with this key. `on_click` takes the points clicked.

    For `pause` seconds after a change, new figures are passed over, so that the browser can finish drawing.
    """
    name = key.replace(".", "-")  # as in a CSS class
    frames: _Frames = st.session_state.setdefault(f"{key}.frames", _Frames())
    if time.monotonic() - frames.changed >= pause and frames.figures.get(frames.newest) != fig:
        frames.newest, frames.changed = frames.newest + 1, time.monotonic()
        frames.figures[frames.newest] = fig
        frames.figures.pop(frames.newest - 2, None)
    with st.container(key=f"steady_{name}", gap=None):
        for n in sorted((frames.newest - 1, frames.newest), key=lambda n: n % 2):
            own = f"{name}-frame{n}"
            if n < 0:
                st.empty()
            elif on_click:
                clicked = partial(_clicked, own, on_click)
                show(frames.figures[n], key=own, on_select=clicked, selection_mode="points")
            else:
                show(frames.figures[n], key=own)
        # Last, so that it never reaches the browser before the figure that it uncovers.
        newest = f".st-key-{name}-frame{frames.newest}"
        style = _STYLE.substitute(box=f".st-key-steady_{name}", newest=newest)
        st.html(f'<span data-newest="{newest}"></span><style>{style}</style>')


def _clicked(key: str, on_click: Callable[[list[Any]], None]) -> None:
    on_click(st.session_state[key].selection.points)
