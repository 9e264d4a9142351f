"""The charts of a plant's plan."""

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.common.words import quantity
from slscc_core.plant import tables
from slscc_core.plant.result import PlantResult, ResourceLoad

# These tell items apart and mean nothing more. None is the red of an overload.
ITEM_COLOURS = ("#1F7FC4", "#7CC4EE", "#2A9D8F", "#9AD5B0", "#E9C46A", "#7B6FC7", "#C3B5EA", "#A68A64")
MOST_ROWS = 40  # of the schedule
MOST_LABELLED = 26  # periods, whose lots have room for a figure
KINDS = ("load", "schedule", "price")


def plot(result: PlantResult, kind: str, resource: str | None = None) -> go.Figure:
    """The chart that `PlantResult.plot` names."""
    if kind not in KINDS:
        raise InputError(f"unknown chart {checks.shown(kind)}. {checks.nearest(kind, KINDS)}")
    if kind == "schedule":
        return schedule_chart(result)
    return (load_chart if kind == "load" else price_chart)(result, tables.resource_named(result, resource))


def load_chart(result: PlantResult, resource: ResourceLoad, *, alone: bool = False) -> go.Figure:
    """A resource's load, stacked by item, against its capacity. Both views share their scale and colours."""
    fig = style.figure("Hours", height=350)
    style.period_axis(fig, result.periods)
    periods = [style.literal(label) for label in result.periods]
    planned = tables.load_by_item(result, resource.name)
    loads = tables.load_by_item(result, resource.name, alone=alone)
    names = sorted(planned, key=lambda name: -planned[name].sum())
    named = len(names) if len(names) <= len(ITEM_COLOURS) else len(ITEM_COLOURS) - 1
    stacks = [(name, loads[name], colour) for name, colour in zip(names[:named], ITEM_COLOURS, strict=False)]
    if rest := names[named:]:
        stacks.append(
            (f"{len(rest):,} others", np.sum([loads[name] for name in rest], axis=0), style.NEUTRAL)
        )
    for name, load, colour in stacks:
        texts = [
            f"{style.literal(name)}, {period}: {quantity(time)}"
            for period, time in zip(periods, load, strict=True)
        ]
        fig.add_bar(
            name=style.literal(name, 24), y=load, marker_color=colour, hovertext=texts, hoverinfo="text"
        )
    capacity = np.array(resource.capacity)
    most = capacity + resource.overtime_limit
    _limit(fig, "Capacity", capacity, "solid")
    if (most > capacity).any():
        _limit(fig, "With overtime", most, "dot")
    total = sum(loads.values(), np.zeros(len(periods)))
    if (over := np.flatnonzero(total > most * (1 + 1e-6))).size:
        fig.add_scatter(
            x=over,
            y=total[over],
            mode="text",
            text=[f"<b>+{_brief(time)}</b>" for time in (total - most)[over]],
            textposition="top center",
            textfont={"color": style.SHORT, "size": 12},
            showlegend=False,
            hoverinfo="skip",
        )
    top = max(most.max(), max(resource.load), tables.load_alone(result, resource.name).max())
    legend = {"y": -0.12, "yanchor": "top"}
    return fig.update_layout(barmode="stack", bargap=0.25, yaxis_range=[0, 1.1 * top or 1], legend=legend)


def _limit(fig: go.Figure, name: str, times: np.ndarray, dash: str) -> None:
    fig.add_scatter(
        name=name,
        x=np.arange(len(times) + 1) - 0.5,
        y=np.append(times, times[-1]),
        mode="lines",
        line={"color": style.BOUND, "shape": "hv", "dash": dash, "width": 2.5},
        hovertemplate=f"{name}: %{{y:,.4~r}}<extra></extra>",
    )


def price_chart(result: PlantResult, resource: ResourceLoad) -> go.Figure:
    """What one more hour of a resource is worth in each period."""
    fig = style.figure("Saving", height=230)
    style.period_axis(fig, result.periods)
    prices = [_brief(price) for price in resource.price]
    fig.add_bar(
        y=resource.price,
        marker={"color": style.BOUND, "cornerradius": 3},
        text=[text if text != "0" else "" for text in prices],
        textposition="outside",
        hovertext=[
            f"{style.literal(period)}: {text}" for period, text in zip(result.periods, prices, strict=True)
        ],
        hoverinfo="text",
    )
    return fig.update_layout(bargap=0.25, yaxis_range=[0, 1.2 * max(resource.price) or 1])


def schedule_chart(result: PlantResult, first: int = 0) -> go.Figure:
    """The lots of up to `MOST_ROWS` items from the `first` on, with marks where sharing moved them."""
    items = result.items[first : first + MOST_ROWS]
    fig = style.figure(height=90 + 34 * len(items))
    style.period_axis(fig, result.periods)
    if len("".join(result.periods)) <= 2 * style.AXIS_LETTERS:  # it has the page's whole width
        fig.update_xaxes(
            tickvals=list(range(len(result.periods))), ticktext=list(map(style.literal, result.periods))
        )
    lots = np.array([item.production for item in items])
    before = np.array([item.production_alone or item.production for item in items])
    shade = np.where(lots > 0, lots / np.maximum(lots.max(axis=1, keepdims=True), 1e-300), np.nan)
    fig.add_heatmap(
        z=shade,
        zmin=0,
        zmax=1,
        colorscale=[[0, style.faded(style.PLAN, 0.12)], [1, style.faded(style.PLAN, 0.5)]],
        showscale=False,
        xgap=3,
        ygap=3,
        hovertext=[
            [
                f"{style.literal(item.name)}, {style.literal(period)}: {quantity(now)} "
                f"(by itself {quantity(old)})"
                for period, now, old in zip(result.periods, item.production, was, strict=True)
            ]
            for item, was in zip(items, before, strict=True)
        ],
        hoverinfo="text",
        hoverongaps=False,
    )
    if len(result.periods) <= MOST_LABELLED:  # a heatmap's own text would not take the page's colour
        row, period = np.nonzero(lots)
        texts = list(map(_brief, lots[row, period]))
        fig.add_scatter(x=period, y=row, text=texts, mode="text", showlegend=False, hoverinfo="skip")
    for name, where, marker, shift in (
        (
            "Lot was here when planned by itself",
            (before > 0) & (lots == 0),
            {"symbol": "circle-open", "size": 11},
            0.0,
        ),
        ("New or resized lot", (lots > 0) & ~np.isclose(lots, before, 1e-6, 0), {"size": 7}, 0.38),
    ):
        row, period = np.nonzero(where)
        fig.add_scatter(
            name=name,
            x=period + shift,
            y=row - 0.6 * shift,
            mode="markers",
            marker={**marker, "color": style.GIVEN_UP, "line": {"width": 2 * (not shift)}},
            hoverinfo="skip",
            showlegend=bool(len(row)),
        )
    names = [style.literal(item.name, 32) for item in items]
    fig.update_yaxes(
        tickvals=list(range(len(items))),
        ticktext=names,
        range=[len(items) - 0.5, -0.5],
        showgrid=False,
        zeroline=False,
    )
    return fig.update_layout(xaxis_side="top", legend={"y": 0, "yanchor": "top"})


def _brief(value: float) -> str:
    """Few enough digits to stand on a bar."""
    return quantity(
        round(value) if value >= 100 else round(value, 1) if value >= 1 else float(f"{value:.1g}")
    )
