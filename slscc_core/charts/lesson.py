"""The teaching page's smaller charts: a node's z, a demand envelope, and the methods' LP bounds."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.charts.style import faded, literal
from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.common.words import percent, quantity
from slscc_core.model.case import Case
from slscc_core.teaching.formulations import Entry
from slscc_core.teaching.labels import scenario_names

MOST_BARS = 13
MOST_LINES = 25  # in each group of scenarios


def z_chart(case: Case, z: Floats, decided: Sequence[int], height: int = 190) -> go.Figure:
    """How much of each scenario a node's LP gives up.

    Of many scenarios, the most fractional come first, then the decided ones, then those with the largest z.
    """
    undecided = ~np.isin(np.arange(len(z)), decided)
    rows = np.sort(np.lexsort((-z, undecided, -np.minimum(z, 1 - z).round(2)))[:MOST_BARS])
    names, fixed = scenario_names(case), np.isin(rows, decided)
    fig = style.figure(height=height)
    for share, colour in ((z[rows], style.GIVEN_UP), (1 - z[rows], style.COVERED)):
        shades = [faded(colour, 1 if sure else 0.6 if colour == style.GIVEN_UP else 0.2) for sure in fixed]
        fig.add_bar(x=share, y=np.arange(len(rows)), orientation="h", marker_color=shades, hoverinfo="skip")
    values = [f" {z[j]:.0f} fixed" if sure else f" {z[j]:.2f}" for j, sure in zip(rows, fixed, strict=True)]
    place = {"x": np.ones(len(rows)), "y": np.arange(len(rows)), "textposition": "middle right"}
    fig.add_scatter(**place, text=values, mode="text", textfont_size=11, hoverinfo="skip", cliponaxis=False)
    labels = [f"{literal(names[j], 14)} {percent(case.weights[j], 1)} " for j in rows]
    fig.update_xaxes(visible=False, range=[0, 1], fixedrange=True)
    fig.update_yaxes(tickvals=np.arange(len(rows)), ticktext=labels, tickfont_size=11, fixedrange=True)
    fig.update_yaxes(range=[len(rows) - 0.5, -0.5], showgrid=False, zeroline=False, ticklabeloverflow="allow")
    return fig.update_layout(barmode="stack", bargap=0.3, showlegend=False, margin={"t": 2, "b": 4, "r": 46})


def envelope_chart(case: Case, covered: Mask, given_up: Mask, supply: Floats | None = None) -> go.Figure:
    """Cumulative demand, its envelope over the covered scenarios, and the supply that meets it.

    Of many scenarios only a spread is drawn, but the envelope is that of all.
    """
    fig = style.figure("Cumulative units")
    style.period_axis(fig, case.periods)
    names, demand = scenario_names(case), case.cumulative_demand

    def line(values: Floats, who: str | list[str], look: dict[str, object], **more: object) -> None:
        hover = {"text": who, "hovertemplate": "%{text}: %{y:,.6~r}<extra></extra>"}
        fig.add_scatter(y=values, line=look, mode="lines" if case.horizon > 1 else "markers", **hover, **more)

    groups = (
        ("Undecided", ~covered & ~given_up, style.NEUTRAL, "solid"),
        ("Given up", given_up, style.GIVEN_UP, "dot"),
        ("Covered", covered, style.COVERED, "solid"),
    )
    for group, members, colour, dash in groups:
        look = {"color": faded(colour, 0.9 if dash == "dot" else 0.45), "width": 1.4, "dash": dash}
        for n, j in enumerate(_spread(np.flatnonzero(members), demand[:, -1])):
            line(demand[j], literal(names[j]), look, name=group, legendgroup=group, showlegend=n == 0)
    if covered.any():
        setters = np.flatnonzero(covered)[demand[covered].argmax(axis=0)]
        who = [f"Envelope, set by {literal(names[j])}" for j in setters]
        line(demand[covered].max(axis=0), who, {"color": style.COVERED, "width": 3.5}, name="Envelope")
    if supply is not None:
        line(supply, "Supply", {"color": style.PLAN, "width": 2.5, "shape": "vh"}, name="Supply")
    return fig.update_layout(showlegend=True).update_yaxes(rangemode="tozero")


def _spread(rows: Ints, total: Floats) -> Ints:
    """At most `MOST_LINES` of the rows, evenly spaced from the least total demand to the largest."""
    places = np.unique(np.linspace(0, len(rows) - 1, min(len(rows), MOST_LINES)).round().astype(int))
    return np.sort(rows[np.argsort(total[rows], kind="stable")][places])


def lp_bound_chart(entries: Sequence[Entry], best: float) -> go.Figure:
    """How much of the best plan's cost each method proves before it branches."""
    bounds = {entry.label: entry.lp_bound for entry in entries if entry.lp_bound is not None}
    fig = style.figure(x_title="Cost", height=90 + 36 * len(bounds))
    bars = {"y": list(bounds), "orientation": "h", "hoverinfo": "skip"}
    text = [f"{quantity(bound)} · {percent(bound / best if best else 1, 1)} " for bound in bounds.values()]
    marker = {"color": style.BOUND, "cornerradius": 3}
    fig.add_bar(
        x=list(bounds.values()),
        name="LP bound",
        marker=marker,
        text=text,
        insidetextfont_color="black",
        **bars,
    )
    left = [max(0.0, best - bound) for bound in bounds.values()]
    fig.add_bar(x=left, name="Left for the search", marker_color=faded(style.NEUTRAL, 0.25), **bars)
    fig.add_vline(
        best, line={"color": style.PLAN, "width": 2.5}, name="Best plan", showlegend=True, opacity=1
    )
    fig.update_xaxes(separatethousands=True, exponentformat="none")
    fig.update_yaxes(autorange="reversed", showgrid=False, ticklabelstandoff=8)
    return fig.update_layout(barmode="stack", bargap=0.35)
