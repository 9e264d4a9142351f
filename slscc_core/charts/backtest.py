"""The charts of a backtest."""

import numpy as np
import plotly.graph_objects as go

from slscc_core.backtest.result import RULES, SAFETY_FACTORS, Backtest, Window
from slscc_core.charts import style
from slscc_core.common.words import percent, quantity

COLOURS = {"slscc": style.PLAN, "safety_stock": style.OTHER, "mean": style.NEUTRAL}
SYMBOLS = {"slscc": "circle", "safety_stock": "square", "mean": "diamond"}
DASHES = {"slscc": "solid", "safety_stock": "dash", "mean": "dot"}


def trade_off_chart(found: Backtest) -> go.Figure:
    """Each rule's cost against its delivered service, with the safety-stock rule at other sizes."""
    fig = style.figure("Average cost", "Service delivered", height=320)
    service, cost = found.sweep()
    shown = slice(SAFETY_FACTORS.index(0), max(int(service.argmax()), SAFETY_FACTORS.index(2)) + 1)
    fig.add_scatter(
        x=service[shown],
        y=cost[shown],
        name="Other safety stocks",
        mode="lines",
        line={"color": style.faded(style.OTHER, 0.6), "width": 1.5},
        hovertext=[f"{z:g} standard deviations" for z in SAFETY_FACTORS[shown]],
        hoverinfo="text",
        legendrank=2000,
    )
    for rule, name in RULES.items():
        score = found.score(rule)
        fig.add_scatter(
            x=[score.service_level],
            y=[score.cost],
            name=name,
            mode="markers",
            marker={"color": COLOURS[rule], "symbol": SYMBOLS[rule], "size": 13},
            hovertext=f"{name}: {percent(score.service_level, 1)} at {quantity(score.cost)}",
            hoverinfo="text",
            cliponaxis=False,
        )
    fig.add_vline(
        found.promised,
        line={"color": style.BOUND, "dash": "dash", "width": 1.5},
        annotation_text=f"Promised {percent(found.promised)} ",
        annotation_position="bottom left",
    )
    return fig.update_xaxes(tickformat=".0%", range=[service[shown].min() - 0.03, 1.02])


def replay_chart(window: Window) -> go.Figure:
    """The stock that each rule's plan would have had under the real demand."""
    fig = style.figure("Stock at end of period", height=320)
    labels = [style.literal(label) for label in window.periods]
    for rule, name in RULES.items():
        stock = window.outcomes[rule].stock
        fig.add_scatter(
            x=np.arange(len(stock)),
            y=stock,
            name=name,
            mode="lines+markers",
            line={"color": COLOURS[rule], "dash": DASHES[rule], "width": 2},
            marker={
                "color": np.where(stock < 0, style.SHORT, COLOURS[rule]),
                "symbol": np.where(stock < 0, "x", SYMBOLS[rule]),
                "size": np.where(stock < 0, 9, 5),
                "line_width": 0,
                "opacity": 1,
            },
            hovertext=[
                f"{name}<br>{label}: {quantity(held)}" for label, held in zip(labels, stock, strict=True)
            ],
            hoverinfo="text",
        )
    style.period_axis(fig, window.periods, most=6)
    return fig.update_yaxes(zeroline=True, rangemode="tozero")
