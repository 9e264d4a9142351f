"""How a solve closed in on the optimum."""

import math
from collections.abc import Sequence
from typing import Literal

import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common.words import percent, quantity
from slscc_core.methods.base import relative_gap
from slscc_core.runtime.progress import Progress

MOST_POINTS = 600
Axis = Literal["seconds", "nodes", "steps"]


def bounds_chart(trace: Sequence[Progress], by: Axis = "seconds", height: int = 300) -> go.Figure:
    """The best plan's cost and the lower bound, with the gap shaded between them and drawn on the right."""
    fig = style.figure("Cost", by.capitalize(), height)
    across = {id(point): _place(point, n, by) for n, point in enumerate(trace)}
    points = [*trace[: -1 : max(1, len(trace) // MOST_POINTS)], *trace[-1:]]
    # A bound of zero says nothing, and would flatten the rest.
    bounded = [p for p in points if p.lower_bound > 0 or p.cost == 0]
    planned = [p for p in points if math.isfinite(p.cost)]
    both = [p for p in bounded if math.isfinite(p.cost)]

    def line(shown: Sequence[Progress], values: Sequence[float], colour: str, **more: object) -> None:
        sizes = [7 * (n == len(shown) - 1) for n in range(len(shown))]
        look = {
            "mode": "lines+markers",
            "line": {"color": colour, "shape": "hv", "width": 2.5},
            "marker": {"size": sizes, "color": colour, "opacity": 1, "line": {"width": 0}},
            "text": [quantity(value) for value in values],
            "hovertemplate": "%{text}",
        }
        fig.add_scatter(x=[across[id(p)] for p in shown], y=list(values), **(look | more))

    edge = {"mode": "lines", "line": {"width": 0, "shape": "hv"}, "showlegend": False}
    edge |= {"hoverinfo": "skip", "hovertemplate": None}
    shade = style.faded(style.NEUTRAL, 0.13)
    line(both, [p.lower_bound for p in both], shade, **edge)
    line(both, [p.cost for p in both], shade, fill="tonexty", fillcolor=shade, **edge)
    line(planned, [p.cost for p in planned], style.PLAN, name="Best plan")
    line(bounded, [p.lower_bound for p in bounded], style.BOUND, name="Lower bound")
    gaps = [relative_gap(p.lower_bound, p.cost) for p in both]
    dotted = {"color": style.NEUTRAL, "shape": "hv", "width": 1.5, "dash": "dot"}
    text = [percent(gap, 3) for gap in gaps]
    line(both, gaps, style.NEUTRAL, name="Gap", yaxis="y2", mode="lines", line=dotted, text=text)
    gap_axis = {"title": "Gap", "overlaying": "y", "side": "right", "tickformat": ".3~%", "tickmode": "auto"}
    fig.update_layout(hovermode="x unified", showlegend=True, yaxis2=gap_axis, xaxis_rangemode="tozero")
    return fig.update_layout(
        yaxis2={"rangemode": "tozero", "showgrid": False, "zeroline": False, "automargin": True}
    )


def replayed_bounds_chart(trace: Sequence[Progress], move: int, by: Axis) -> go.Figure:
    """The trace up to one move, on axes that fit all of it and so keep still while it is replayed."""
    ends = [
        next((p.lower_bound for p in trace if p.lower_bound), 0.0),
        next(p.cost for p in trace if math.isfinite(p.cost)),
    ]
    corners = {
        "x": [0, _place(trace[-1], len(trace) - 1, by)],
        "y": ends,
        "mode": "markers",
        "marker_opacity": 0,
    }
    return bounds_chart(trace[: move + 1], by).add_scatter(**corners, hoverinfo="skip", showlegend=False)


def _place(point: Progress, index: int, by: Axis) -> float:
    return index + 1 if by == "steps" else getattr(point, by)
