"""The charts of a backtest that plans again each period."""

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common.words import percent, quantity
from slscc_core.replanning.result import NAMES, ItemReplay, Replanning

RIVAL_COLOURS = {"mrp": style.OTHER, "min_max": style.NEUTRAL}  # the other policy's is `style.BOUND`
SYMBOLS = {"reorder": "circle", "fixed": "triangle-up", "mrp": "square", "min_max": "diamond"}
DASHES = {"reorder": "solid", "fixed": "dashdot", "mrp": "dash", "min_max": "dot"}
SPAN = 3.5  # the axis goes down to this many times the tested policy's share of late demand


def cost_curves_chart(found: Replanning) -> go.Figure:
    """Each rule's cost against the fill rate that it delivered, over its safety settings."""
    fig = style.figure("Cost a period", "Fill rate delivered", height=340)
    promised, ours = found.case.fill_rate, found.standing(found.case.policy)
    late = max(1 - min(ours.fill_rate, promised or 1), 0.015)
    lowest, costs = max(1 - SPAN * late, 0), [ours.cost]
    for key, curve in found.curves.items():
        runs, colour = curve.efficient, _colour(found, key)
        if key == found.case.policy:  # with its promised run, even if another did better
            runs = np.array(sorted({0, *runs}, key=curve.fill_rate.__getitem__))
        fill, cost = curve.fill_rate[runs], curve.cost[runs]
        costs += [found.standing(key).cost, float(np.interp(lowest, fill, cost))]
        lowest = min(lowest, fill[-1] - late / 4)
        fig.add_scatter(
            x=fill,
            y=cost,
            name=NAMES[key],
            mode="lines+markers",
            line={"color": colour, "dash": DASHES[key], "width": 1.5},
            marker={
                "symbol": SYMBOLS[key],
                "size": np.where((runs == 0) & (key == found.case.policy), 14, 6),
                "line_width": 0,
                "opacity": 1,
            },
            hovertext=[
                f"{NAMES[key]}: {percent(share, 1)} at {quantity(paid)}<br>{curve.settings[run]}"
                for run, share, paid in zip(runs, fill, cost, strict=True)
            ],
            hoverinfo="text",
        )
    if promised:
        fig.add_vline(
            promised,
            line={"color": style.COVERED, "dash": "dash", "width": 1.5},
            annotation_text=f"Promised {percent(promised)} ",
            annotation_position="top left",
        )
    fig.update_yaxes(range=[0.85 * min(costs), 1.2 * max(costs) or 1])
    return fig.update_xaxes(tickformat=".1~%", range=[lowest, 1 + (1 - lowest) / 30])


def stock_held_chart(found: Replanning, item: ItemReplay) -> go.Figure:
    """One item's stock under each rule, in a strip for each, as four sawteeth on one axis cannot be read."""
    fig, count = style.figure(height=340), len(item.runs)
    labels = [style.literal(label) for label in item.periods]
    for row, (key, runs) in enumerate(item.runs.items()):
        stock, axis, top = runs.stock[found.shown_run(key)], str(row + 1) if row else "", 1 - row / count
        short, colour = np.flatnonzero(stock < 0), _colour(found, key)
        texts = [f"{label}: {quantity(held)}" for label, held in zip(labels, stock, strict=True)]
        fig.add_bar(y=stock, yaxis=f"y{axis}", name=NAMES[key], marker_color=colour, hovertext=texts)
        fig.add_scatter(
            x=short,
            y=stock[short],
            yaxis=f"y{axis}",
            mode="markers",
            marker={"color": style.SHORT, "symbol": "x", "size": 8},
            hovertext=[texts[t] for t in short],
            cliponaxis=False,
        )
        fig.layout[f"yaxis{axis}"] = fig.layout.yaxis.to_plotly_json() | {
            "domain": [top - 0.95 / count, top - 0.27 / count],
            "matches": "y" if row else None,
            "nticks": 3,
            "zeroline": True,
        }
        fig.add_annotation(
            text=f"{NAMES[key]}: {quantity(float(f'{np.maximum(stock, 0).mean():.3g}'))} on average",
            x=0,
            y=top,
            xref="paper",
            yref="paper",
            yanchor="top",
            showarrow=False,
        )
    style.period_axis(fig, item.periods, most=6)
    return fig.update_traces(hoverinfo="text").update_layout(showlegend=False, xaxis_anchor=f"y{count}")


def _colour(found: Replanning, key: str) -> str:
    return style.PLAN if key == found.case.policy else RIVAL_COLOURS.get(key, style.BOUND)
