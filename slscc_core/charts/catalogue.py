"""The charts of many items' plans."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common.words import counted, quantity
from slscc_core.model.summary import LATE_PRODUCTION


def total_production_chart(totals: Mapping[str, Sequence[Any]]) -> go.Figure:
    """All items' lots against their expected demand, from `Totals.by_period`."""
    fig = style.figure("Units, all items together", height=320)
    style.period_axis(fig, totals["Period"])
    periods = [style.literal(label) for label in totals["Period"]]
    late = totals.get(LATE_PRODUCTION, [0] * len(periods))
    fig.add_bar(
        name="In plans on time" if LATE_PRODUCTION in totals else "Production",
        y=[made - part for made, part in zip(totals["Production"], late, strict=True)],
        marker={"color": style.PLAN, "cornerradius": 3},
        hovertext=[
            f"{period}: {quantity(made)} made in all, in {counted(setups, 'set-up')}"
            for period, made, setups in zip(periods, totals["Production"], totals["Set-ups"], strict=True)
        ],
    )
    if LATE_PRODUCTION in totals:
        fig.add_bar(
            name=LATE_PRODUCTION,
            y=late,
            marker={"color": style.faded(style.SHORT, 0.75), "cornerradius": 3},
            hovertext=[
                f"{period}: {quantity(part)} in late plans"
                for period, part in zip(periods, late, strict=True)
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
    return fig.update_traces(hoverinfo="text").update_layout(bargap=0.3, barmode="stack")
