"""Several plans in one chart. The first is the plan; the others differ from it by colour and by pattern."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common.arrays import Floats
from slscc_core.common.words import quantity
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.summary import cost_parts
from slscc_core.what_if.comparison import Option

_HATCH = {"fillmode": "overlay", "fgcolor": "white", "size": 6, "solidity": 0.25}
_LOOKS = (
    (style.PLAN, "", "solid"),
    (style.OTHER, "/", "dash"),
    (style.EXTRAS[0], ".", "dot"),
    (style.EXTRAS[1], "x", "dashdot"),
)


def lots_chart(options: Sequence[Option]) -> go.Figure:
    """Each option's lots, side by side in each period."""
    fig = _over_periods(options, "Units")
    for option, plan, marker, _ in _styled(options):
        fig.add_bar(marker=marker, **_series(option, plan.production))
    return fig.update_layout(barmode="group", bargap=0.2)


def supplies_chart(options: Sequence[Option]) -> go.Figure:
    """Each option's cumulative supply, as a stepped line."""
    fig = _over_periods(options, "Cumulative units")
    for option, plan, _, line in _styled(options):
        fig.add_scatter(mode="lines", line=line | {"shape": "hvh"}, **_series(option, plan.supply))
    return fig.update_yaxes(rangemode="tozero")


def risks_chart(options: Sequence[Option]) -> go.Figure:
    """Each option's risk of being short in each period, from its validation."""
    fig = _over_periods(options, "Risk of being short")
    for option, _, _, line in _styled(options):
        assert option.validation
        risk = 100 * option.validation.risk
        fig.add_scatter(mode="lines+markers", marker_size=5, line=line, **_series(option, risk, "%"))
    return fig.update_yaxes(rangemode="nonnegative", ticksuffix="%")


def cost_parts_chart(options: Sequence[Option]) -> go.Figure:
    """Each option's expected cost by part, as bars side by side."""
    fig = style.figure(height=340)
    for option, plan, marker, _ in _styled(options):
        parts = {name: cost for name, cost in cost_parts(plan).items() if cost}
        fig.add_bar(
            y=[name.replace(" in ", " in<br>") for name in parts],
            x=list(parts.values()),
            orientation="h",
            name=style.literal(option.name, 30),
            marker=marker,
            text=[quantity(cost) for cost in parts.values()],
            textposition="outside",
            constraintext="none",
            cliponaxis=False,
            hoverinfo="skip",
        )
    fig.update_xaxes(
        visible=False, range=[0, 1.2 * max((max(bars.x, default=0) for bars in fig.data), default=0) or 1]
    )
    fig.update_yaxes(autorange="reversed", showgrid=False, ticklabelstandoff=8)
    return fig.update_layout(barmode="group", showlegend=True, margin_r=40)


def _styled(options: Sequence[Option]) -> Iterator[tuple[Option, Evaluation, dict[str, Any], dict[str, Any]]]:
    """The options that have a plan, each with its bar and line style."""
    for option, (colour, pattern, dash) in zip(options, _LOOKS, strict=False):
        if option.plan:
            marker = {"color": colour, "pattern": {"shape": pattern, **_HATCH}}
            yield option, option.plan, marker, {"color": colour, "dash": dash, "width": 2.5}


def _over_periods(options: Sequence[Option], y_title: str) -> go.Figure:
    """Cases line up at their first period, and are numbered if their labels disagree."""
    labels = max((option.case.periods for option in options), key=len)
    if any(option.case.periods != labels[: option.case.horizon] for option in options):
        labels = tuple(str(t + 1) for t in range(len(labels)))
    fig = style.figure(y_title)
    style.period_axis(fig, labels)
    return fig.update_layout(showlegend=True)


def _series(option: Option, values: Floats, unit: str = "") -> dict[str, Any]:
    name = style.literal(option.name, 30)
    labels = [style.literal(label) for label in option.case.periods]
    hover = [
        f"{name}<br>{label}: {quantity(value)}{unit}" for label, value in zip(labels, values, strict=True)
    ]
    return {"x": np.arange(len(values)), "y": values, "name": name, "hovertext": hover, "hoverinfo": "text"}
