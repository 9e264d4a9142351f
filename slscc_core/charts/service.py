"""The charts of a plan's validation."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common.words import percent, quantity
from slscc_core.planning.validation import Validation

HEIGHT = 250


def risk_chart(periods: Sequence[str], validation: Validation) -> go.Figure:
    """The chance of being short at the end of each period."""
    fig = style.figure("Risk of shortage", height=HEIGHT)
    fig.add_bar(
        x=np.arange(len(periods)),
        y=validation.risk,
        marker={"color": style.SHORT, "cornerradius": 3},
        hovertext=[
            f"{style.literal(label)}: {percent(risk)}"
            for label, risk in zip(periods, validation.risk, strict=True)
        ],
        hoverinfo="text",
    )
    style.period_axis(fig, periods, most=6)
    fig.update_yaxes(tickformat=".2~%", range=[0, max(1.1 * validation.risk.max(), 0.005)])
    return fig.update_layout(bargap=0.3, margin_t=20)


def cost_distribution_chart(validation: Validation) -> go.Figure:
    """What the plan costs across the demand paths."""
    edges = validation.cost_edges
    fig = style.figure("Chance", "Total cost", height=HEIGHT)
    fig.add_bar(
        x=(edges[:-1] + edges[1:]) / 2,
        y=validation.cost_shares,
        marker_color=style.PLAN,
        hovertext=[
            f"{quantity(low)} to {quantity(high)}: {percent(share)}"
            for low, high, share in zip(edges, edges[1:], validation.cost_shares, strict=False)
        ],
        hoverinfo="text",
    )
    fig.add_vline(
        validation.expected_cost,
        line={"color": style.NEUTRAL, "dash": "dash", "width": 1.5},
        annotation={"text": "Average", "yanchor": "bottom"},
        annotation_position="top",
    )
    fig.update_xaxes(tickformat=",.6~r")
    fig.update_yaxes(tickformat=".1~%")
    return fig.update_layout(bargap=0.08, margin_t=20)
