"""The charts of many items' plans."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common.words import counted, quantity


def total_production_chart(totals: Mapping[str, Sequence[Any]]) -> go.Figure:
    """All items' lots against their expected demand, from `Totals.by_period`."""
    fig = style.figure("Units, all items together", height=320)
    style.period_axis(fig, totals["Period"])
    periods = [style.literal(label) for label in totals["Period"]]
    fig.add_bar(
        name="Production",
        y=totals["Production"],
        marker={"color": style.PLAN, "cornerradius": 3},
        hovertext=[
            f"{period}: {quantity(made)} made in {counted(setups, 'set-up')}"
            for period, made, setups in zip(periods, totals["Production"], totals["Set-ups"], strict=True)
        ],
    )
    fig.add_scatter(
        name="Expected demand",
        y=totals["Expected demand"],
        mode="lines+markers",
        line={"color": style.NEUTRAL},
        marker_size=5,
        hovertext=[
            f"{period}: {quantity(demand)} expected"
            for period, demand in zip(periods, totals["Expected demand"], strict=True)
        ],
    )
    return fig.update_traces(hoverinfo="text").update_layout(bargap=0.3)
