"""History and the fan of coming demand, in one chart."""

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.charts.findings import first_marked, mark_history
from slscc_core.common.arrays import Floats, Ints
from slscc_core.common.words import quantity
from slscc_core.demand.model import DemandModel
from slscc_core.demand.source import DemandSource
from slscc_core.model.case import Case

FAN_PATHS = 4_000
CONTEXT = 6  # periods shown before the first mark
MOST_MARKERS = 120
BANDS = ((95, 0.14), (80, 0.2))  # share of paths, opacity


def fan_chart(case: Case, model: DemandModel, source: DemandSource | None = None) -> go.Figure:
    """The fan of future demand, after any recent history, which reaches back to its first finding or edit.

    The case's firm orders override the first periods.
    """
    history, first = None, 0
    if source and not source.series.is_forecast:
        history = source.series.finished()
        recent = len(history.periods) - max(3 * case.horizon, 36)
        first = max(min(recent, first_marked(history, model.findings, source.edits) - CONTEXT), 0)
    past = history.periods[first:] if history else ()
    labels = [style.literal(label) for label in (*past, *case.periods)]
    fig = style.figure("Demand", height=320)
    paths = model.paths(case, FAN_PATHS)
    ahead = np.arange(len(past), len(labels))
    # A single period has no width, so its bands are stretched to be seen.
    edge = ahead if len(ahead) > 1 else ahead + np.array([-0.3, 0.3])

    def line(name: str, x: Floats | Ints, values: Floats, **look: object) -> None:
        text = [f"{name}<br>{labels[round(t)]}: {quantity(v)}" for t, v in zip(x, values, strict=True)]
        fig.add_scatter(x=x, y=values, name=name, hovertext=text, hoverinfo="text", **look)

    if history:
        mode = "lines+markers" if len(past) <= MOST_MARKERS else "lines"
        look = {"line": {"color": style.NEUTRAL, "width": 2}, "marker_size": 4, "mode": mode}
        line("History", np.arange(len(past)), history.values[first:], **look)
    for share, opacity in BANDS:
        low, high = (
            np.resize(row, len(edge)) for row in np.percentile(paths, [50 - share / 2, 50 + share / 2], 0)
        )
        name = f"{share}% of paths"
        look = {"mode": "lines", "line": {"width": 0}, "legendgroup": name}
        line(name, edge, low, showlegend=False, **look)
        line(name, edge, high, fill="tonexty", fillcolor=style.faded(style.COVERED, opacity), **look)
    for n, path in enumerate(paths[:3]):
        look = {
            "mode": "lines",
            "line": {"color": style.faded(style.COVERED, 0.55), "width": 1, "dash": "dot"},
        }
        line("Example paths", ahead, path, legendgroup="examples", showlegend=n == 0, **look)
    look = {"line": {"color": style.COVERED, "width": 2.5}, "marker_size": 4, "mode": "lines+markers"}
    line("Expected demand", ahead, model.expected_demand(case), **look)
    if case.firm_periods:
        marker = {"color": style.NEUTRAL, "size": 9, "symbol": "diamond"}
        line("Firm orders", ahead[: case.firm_periods], case.firm_demand, mode="markers", marker=marker)
    if source and source.series.booked is not None and (booked := model.booked > 0).any():
        marker = {"color": style.NEUTRAL, "size": 9, "symbol": "diamond-open"}
        line("Booked orders", ahead[booked], model.booked[booked], mode="markers", marker=marker)
    if source and history:
        mark_history(fig, history, first, model.findings, source.edits)
        fig.add_vline(
            len(past) - 0.5, line={"color": style.faded(style.NEUTRAL, 0.6), "dash": "dot", "width": 1}
        )
    style.period_axis(fig, (*past, *case.periods), most=8)
    return fig.update_yaxes(rangemode="tozero")
