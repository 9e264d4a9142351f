"""The charts of one plan."""

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.charts.style import faded, literal
from slscc_core.common.arrays import Floats
from slscc_core.common.words import percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, expected_demand
from slscc_core.model.summary import cost_parts, scenario_groups

MOST_LINES = 24  # more scenarios than this are drawn as bands
_AMOUNT = "%{y:,.6~r}"


def production_chart(case: Case, plan: Evaluation) -> go.Figure:
    """Lots against expected demand."""
    fig = by_period(case, "Units", plan.late_periods)
    decided = _decided(case, plan)
    marker = {"color": style.PLAN, "cornerradius": 3}
    add_by_period(
        fig, case, go.Bar(name="Order now" if plan.rule else "Set-up and lot", marker=marker), decided
    )
    if plan.rule:
        later = go.Bar(name="Later, on average", marker=marker | {"color": style.OTHER})
        add_by_period(fig, case, later, plan.production - decided)
    if case.receipts.any():
        marker = {"color": faded(style.PLAN, 0.35), "pattern_shape": "/"}
        add_by_period(fig, case, go.Bar(name="Already ordered", marker=marker), case.receipts)
        fig.data = fig.data[::-1]
    demand = go.Scatter(name="Expected demand", mode="lines+markers", line={"color": style.NEUTRAL})
    add_by_period(fig, case, demand.update(marker_size=5), expected_demand(case, plan))
    if case.capacity is not None and case.capacity.min() <= 3 * plan.production.max():
        near = np.where(case.capacity <= 3 * plan.production.max(), case.capacity, np.nan)
        line = {"color": style.BOUND, "dash": "dash", "shape": "hvh"}
        add_by_period(fig, case, go.Scatter(name="Capacity", mode="lines", line=line), near)
    _label_lots(fig, case, plan)
    return fig.update_layout(barmode="stack", bargap=0.3)


def _decided(case: Case, plan: Evaluation) -> Floats:
    """All lots of a fixed plan; of a rule, only the order to place now."""
    return plan.production * (np.arange(case.horizon) == case.lead_time) if plan.rule else plan.production


def _label_lots(fig: go.Figure, case: Case, plan: Evaluation) -> None:
    """Above the bar, and above the demand line where that would cross the figure."""
    lots = np.flatnonzero(_decided(case, plan))
    if case.horizon <= 16 or len(lots) * 2 <= case.horizon <= 30:
        tops = np.maximum(plan.production + case.receipts, expected_demand(case, plan))
        above = {"showarrow": False, "yanchor": "bottom", "yshift": 2}
        # All at once: each `add_annotation` checks the earlier ones again.
        fig.layout.annotations = [
            above | {"x": t, "y": tops[t], "text": quantity(plan.production[t])} for t in lots
        ]


def supply_chart(case: Case, plan: Evaluation) -> go.Figure:
    """Cumulative supply against the fan of cumulative demand."""
    fig = by_period(case, "Cumulative units", plan.late_periods)
    _scenarios(fig, case, plan, case.cumulative_demand)
    line = {"color": style.PLAN, "width": 3, "shape": "vh"}  # a lot arrives as the period before ends
    name = "Supply, on average" if plan.rule else "Supply"
    add_by_period(
        fig, case, go.Scatter(name=name, mode="lines+markers", marker_size=6, line=line), plan.supply
    )
    return fig.update_yaxes(rangemode="tozero")


def stock_chart(case: Case, plan: Evaluation) -> go.Figure:
    """Stock in each scenario, with shortages marked."""
    fig = by_period(case, "Stock at end of period", plan.late_periods)
    _scenarios(fig, case, plan, plan.stock)
    if len(case.weights) <= MOST_LINES:
        rows, periods = np.nonzero(plan.stock < 0)
        who = [literal((case.scenarios.names or ["Firm demand"])[j]) for j in rows]
    else:
        periods = np.flatnonzero(plan.stock.min(axis=0) < 0)
        rows = plan.stock.argmin(axis=0)[periods]
        risks = case.weights @ (plan.stock[:, periods] < 0)
        who = [f"Risk {percent(risk, 1)}; the worst scenario" for risk in risks]
    if len(periods):
        short = plan.stock[rows, periods]
        fig.add_scatter(
            x=periods,
            y=short,
            name="Shortage",
            mode="markers",
            marker={"color": style.SHORT, "symbol": "x", "size": 8},
            hovertext=[
                f"{name} is {quantity(-amount)} short in {literal(case.periods[t])}"
                for name, amount, t in zip(who, short, periods, strict=True)
            ],
            hoverinfo="text",
        )
    return fig.update_yaxes(zeroline=True, rangemode="tozero")


def cost_chart(plan: Evaluation) -> go.Figure:
    """The expected cost by part."""
    parts = {name: cost for n, (name, cost) in enumerate(cost_parts(plan).items()) if cost or n < 3}
    total = plan.expected_cost or 1
    fig = style.figure(height=62 * len(parts))
    fig.add_bar(
        y=np.arange(len(parts)),
        x=list(parts.values()),
        orientation="h",
        width=0.36,
        marker={
            "color": [style.PLAN] * 3 + [style.SHORT if plan.shortage_cost else style.GIVEN_UP],
            "cornerradius": 3,
        },
        hoverinfo="skip",
    )
    # Labels stand above the bars, where a narrow column cannot clip them.
    above = {"x": 0, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
    labels = [
        above | {"y": n - 0.2, "text": f"{name}: <b>{quantity(cost)}</b> · {percent(cost / total, 1)}"}
        for n, (name, cost) in enumerate(parts.items())
    ]
    fig.update_xaxes(visible=False, fixedrange=True, range=[0, max(parts.values()) or 1])
    fig.update_yaxes(visible=False, fixedrange=True, range=[len(parts) - 0.6, -0.7])
    return fig.update_layout(annotations=labels, margin={"l": 0, "t": 0})


def by_period(case: Case, y_title: str, late: int = 0) -> go.Figure:
    """An empty chart over the case's periods. It shades late ones, and firm ones if uncertain ones follow."""
    fig = style.figure(y_title)
    style.period_axis(fig, case.periods)
    if 0 < case.firm_periods < case.horizon:
        _shade(fig, "Firm periods", case.firm_periods, style.NEUTRAL)
    if late:
        _shade(fig, "Late", late, style.SHORT)
    return fig.update_layout(showlegend=True)


def _shade(fig: go.Figure, name: str, periods: int, colour: str) -> None:
    across = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line_width": 0}
    fig.add_shape(
        x0=-0.6, x1=periods - 0.5, fillcolor=faded(colour, 0.12), name=name, showlegend=True, **across
    )


def add_by_period(
    fig: go.Figure, case: Case, trace: go.Bar | go.Scatter, values: Floats, who: str = ""
) -> None:
    """Add one value for each period."""
    fig.add_trace(
        trace.update(
            x=np.arange(case.horizon),
            y=values,
            customdata=[literal(label) for label in case.periods],
            hovertemplate=f"{who or trace.name}<br>%{{customdata}}: {_AMOUNT}<extra></extra>",
        )
    )


def _scenarios(fig: go.Figure, case: Case, plan: Evaluation, values: Floats) -> None:
    """Covered against given-up scenarios: a line each, or a band each when there are many."""
    covered, others = scenario_groups(case) if len(case.scenarios) else ("Firm demand", "Firm demand")
    groups = (
        (others, ~plan.covered, style.GIVEN_UP, "dot"),
        (covered, plan.covered, style.COVERED, "solid"),
    )
    names = case.scenarios.names or (covered,)
    for group, members, colour, dash in groups:
        if not members.any():
            continue
        common = {"name": group, "legendgroup": group, "mode": "lines" if case.horizon > 1 else "markers"}
        if len(names) <= MOST_LINES:
            line = {"color": faded(colour, 0.75), "width": 1.5, "dash": dash}
            for n, j in enumerate(np.flatnonzero(members)):
                add_by_period(
                    fig,
                    case,
                    go.Scatter(showlegend=n == 0, line=line, **common),
                    values[j],
                    literal(names[j]),
                )
            continue
        line = {"color": colour, "width": 1, "dash": dash}
        low = go.Scatter(showlegend=False, line=line, **common)
        high = go.Scatter(fill="tonexty", fillcolor=faded(colour, 0.22), line=line, **common)
        add_by_period(fig, case, low, values[members].min(axis=0), f"{group}, lowest")
        add_by_period(fig, case, high, values[members].max(axis=0), f"{group}, highest")
