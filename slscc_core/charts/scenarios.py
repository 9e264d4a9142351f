"""Single scenarios of a plan. No figure grows with their number, so 10,000 draw as fast as 200."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.charts.plan import MOST_LINES, add_by_period, stock_chart, supply_chart
from slscc_core.common.arrays import Floats, Ints
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation
from slscc_core.what_if.scenario_table import lowest_stock

PICKED = (*style.EXTRAS, style.OTHER, style.BOUND, style.NEUTRAL)  # a colour for each scenario picked
MOST_ROWS = 150  # of the heat map; more would be thinner than two pixels
MOST_NAMED = 16


def picked_stock_chart(case: Case, plan: Evaluation, picked: Sequence[int]) -> go.Figure:
    """The stock chart with the picked scenarios on top. A clicked point's `customdata` ends in its row."""
    fig = _with_lines(stock_chart(case, plan), case, plan.stock, picked)
    rows, periods = _spread_out(plan.stock)
    supply = plan.stock + case.cumulative_demand  # which a rule makes differ by scenario
    # Only these points answer the pointer, so that a click always finds a scenario.
    fig.update_traces(hoverinfo="skip", hovertemplate=None, unselected_marker_opacity=1)
    fig.add_scatter(
        x=periods,
        y=plan.stock[rows, periods],
        mode="markers",
        marker={"color": style.faded(style.NEUTRAL, 0), "size": 10},
        showlegend=False,
        hovertext=[style.literal(case.scenarios.names[j]) for j in rows],
        customdata=[
            [style.literal(case.periods[t]), case.demand[j, t], supply[j, t], j]
            for j, t in zip(rows.tolist(), periods.tolist(), strict=True)
        ],
        hovertemplate="<b>%{hovertext}</b> in %{customdata[0]}<br>Demand %{customdata[1]:,.6~r}<br>"
        "Supply so far %{customdata[2]:,.6~r}<br>Stock %{y:,.6~r}<extra></extra>",
        hoverlabel={"bgcolor": "white", "font_color": "black"},
    )
    return fig.update_layout(hovermode="closest", hoverdistance=60, dragmode=False)


def picked_supply_chart(case: Case, plan: Evaluation, picked: Sequence[int]) -> go.Figure:
    """The supply chart with the picked scenarios' cumulative demand on top."""
    return _with_lines(supply_chart(case, plan), case, case.cumulative_demand, picked)


def stock_heat_map(case: Case, plan: Evaluation, picked: Sequence[int] = ()) -> go.Figure:
    """Stock by scenario and period, with the lowest on top. Of many, evenly spaced ranks are drawn."""
    order = np.argsort(lowest_stock(case, plan), kind="stable")
    drawn = np.isin(order, picked)
    drawn[np.linspace(0, len(order) - 1, MOST_ROWS).round().astype(int)] = True
    rows = order[drawn]
    names = [style.literal(case.scenarios.names[j], 20) for j in rows]
    stock = plan.stock[rows]
    fig = style.figure(height=380)
    style.period_axis(fig, case.periods, most=5)
    fig.add_heatmap(
        z=stock,
        text=[[f"{name} in {label}" for label in map(style.literal, case.periods)] for name in names],
        hovertemplate="%{text}: %{z:,.6~r}<extra></extra>",
        colorbar={"thickness": 10, "outlinewidth": 0, "tickformat": ",~r", "xpad": 4},
        **_colours(min(float(stock.min()), 0), max(float(stock.max()), 0)),
    )
    places = [int(np.flatnonzero(rows == j)[0]) for j in picked]
    fig.add_scatter(
        x=[-0.5] * len(places),
        y=places,
        mode="markers",
        marker={"symbol": "triangle-right", "size": 12, "color": PICKED[: len(places)]},
        hovertext=[names[n] for n in places],
        hoverinfo="text",
        cliponaxis=False,
        showlegend=False,
    )
    named = list(range(len(rows))) if len(rows) <= MOST_NAMED else []
    return fig.update_yaxes(
        tickvals=named,
        ticktext=[names[n] for n in named],
        ticks="outside",
        range=[len(rows) - 0.5, -0.5],
        showgrid=False,
        zeroline=False,
    )


def _colours(low: float, high: float) -> dict[str, object]:
    """A sharp edge at zero, so that the smallest shortage already looks like one."""
    zero = -low / (high - low or 1)
    short = [[0, style.SHORT], [zero * (1 - 1e-9), style.faded(style.SHORT, 0.45)]] if low else []
    held = [
        [zero, style.faded(style.COVERED, 0.06)],
        [1, style.COVERED if high else style.faded(style.COVERED, 0.06)],
    ]
    return {"zmin": low, "zmax": high if high > low else 1, "colorscale": short + held}


def _with_lines(fig: go.Figure, case: Case, values: Floats, picked: Sequence[int]) -> go.Figure:
    for j, colour in zip(picked, PICKED, strict=False):
        name = style.literal(case.scenarios.names[j], 20)
        line = go.Scatter(
            name=name, mode="lines+markers", marker_size=5, line={"color": colour, "width": 2.5}
        )
        add_by_period(fig, case, line, values[j])
    return fig


def _spread_out(stock: Floats) -> tuple[Ints, Ints]:
    """Rows and periods of points to click: all of few scenarios, else some from bottom to top."""
    if len(stock) <= MOST_LINES:
        rows, periods = np.indices(stock.shape)
        return rows.ravel(), periods.ravel()
    chosen = [
        np.unique(
            [np.abs(column - level).argmin() for level in np.linspace(column.min(), column.max(), MOST_LINES)]
        )
        for column in np.ascontiguousarray(stock.T)
    ]
    return np.concatenate(chosen), np.repeat(np.arange(len(chosen)), list(map(len, chosen)))
