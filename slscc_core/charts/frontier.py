"""Cost against the level of the target."""

import math
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common.words import quantity
from slscc_core.model.keys import SETTINGS
from slscc_core.what_if.frontier import Point
from slscc_core.what_if.levels import level_text


def frontier_chart(points: Sequence[Point], current: float, stepped: bool = False) -> go.Figure:
    """The plan's cost against the service level, the fill rate or the shortage cost.

    Every point carries its level as `customdata`, for a click to adopt. With few scenarios the curve is
    `stepped`: a plan's cost holds as far as the scenarios that it covers reach.
    """
    target = points[0].target
    fig = style.figure("Plan cost", SETTINGS[target].label, height=400)
    planned = [point for point in points if point.cost is not None]
    mode = "markers" if stepped else "lines+markers"
    late = [point for point in points if point.cost is None]
    _add(fig, "Best plan", planned, {"color": style.PLAN, "size": 10}, mode)
    _add(fig, "Late plan", late, {"color": style.SHORT, "symbol": "x", "size": 10}, mode)
    if stepped:
        _steps(fig, planned, style.PLAN)
        _steps(fig, late, style.SHORT)
    ring = {"size": 16, "symbol": "diamond-open", "line_width": 2}
    _add(
        fig,
        "Not proven",
        [p for p in planned if p.stopped],
        ring | {"color": style.BOUND},
    )
    _add(fig, "Not delivered", [p for p in planned if p.falls_short], ring | {"color": style.SHORT})
    here = [point for point in points if point.level == current]
    _add(
        fig, "Current plan", here, {"color": style.PLAN, "size": 22, "symbol": "circle-open", "line_width": 3}
    )
    logarithmic = target == "shortage_cost" and points[0].level > 0
    for point in here:
        label = f"<b>Now: {quantity(point.shown_cost)}</b>"
        fig.add_annotation(
            x=math.log10(current) if logarithmic else _x(point),
            y=point.shown_cost,
            text=label,
            showarrow=False,
            xanchor="right",
            xshift=-8,
            yshift=20,
        )
    fig.update_traces(unselected_marker_opacity=1)
    fig.update_xaxes(ticksuffix="%" * (target != "shortage_cost"))
    if logarithmic:
        fig.update_xaxes(type="log", dtick="D2", minorloglabels="complete")
    return fig.update_layout(showlegend=True, hovermode="closest", dragmode=False)


def _x(point: Point) -> float:
    return point.level if point.target == "shortage_cost" else 100 * point.level


def _add(
    fig: go.Figure, name: str, points: Sequence[Point], marker: dict[str, Any], mode: str = "markers"
) -> None:
    if points:
        fig.add_scatter(
            x=[_x(point) for point in points],
            y=[point.shown_cost for point in points],
            customdata=[[point.level] for point in points],
            hovertext=[_hover(point) for point in points],
            hoverinfo="text",
            name=name,
            mode=mode,
            marker=marker,
            line={"color": marker["color"], "width": 2},
        )


def _steps(fig: go.Figure, points: Sequence[Point], colour: str) -> None:
    if not points:
        return
    following = [point.level for point in (*points[1:], points[-1])]
    corners = [
        (100 * level, point.shown_cost)
        for point, limit in zip(points, following, strict=True)
        for level in (point.level, min(max(point.covers, point.level), limit))
    ]
    x, y = zip(*corners, strict=True)
    line = {"color": colour, "width": 2, "shape": "vh"}
    fig.add_scatter(x=x, y=y, mode="lines", line=line, showlegend=False, hoverinfo="skip")


def _hover(point: Point) -> str:
    lines = [
        f"<b>{level_text(point.target, point.level)}: {quantity(point.shown_cost)}</b>",
        style.literal(point.remark),
    ]
    if point.price_per_point is not None:
        lines.append(f"Each further point costs {quantity(point.price_per_point)}")
    return "<br>".join(lines)
