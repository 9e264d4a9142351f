"""A small picture of a file that was just read."""

import numpy as np
import plotly.graph_objects as go

from slscc_core.arrays import Floats
from slscc_core.charts.style import NEUTRAL, faded, figure, literal, period_axis
from slscc_core.files.reader.reading import Reading, setting_name

_MOST_LINES = 30


def preview_chart(reading: Reading) -> go.Figure:
    """Each scenario or cost as a line; many items as their sum."""
    periods, lines = _lines(reading)
    fig = figure(height=170)
    colour = faded(NEUTRAL, 1 if len(lines) <= 5 else 0.45)
    for name, values in lines.items():
        fig.add_scatter(
            y=values,
            name=literal(name),
            text=list(map(literal, periods)),
            mode="lines+markers" if len(periods) <= 16 else "lines",
            line={"color": colour, "width": 1.5},
            marker={"size": 4},
            hovertemplate="%{text}: %{y:,.6~r}",
        )
    period_axis(fig, periods, most=4)
    fig.update_yaxes(rangemode="tozero", nticks=4)
    return fig.update_layout(showlegend=False, hoverlabel_namelength=40)


def _lines(reading: Reading) -> tuple[tuple[str, ...], dict[str, Floats]]:
    if (case := reading.case) is not None:
        names = case.scenarios.names or ("Firm demand",)
        return case.periods, dict(zip(names[:_MOST_LINES], case.demand, strict=False))
    if not reading.series:
        return reading.periods, {
            setting_name(key): np.array(row) for key, row in reading.period_settings.items()
        }
    periods, total = reading.demand_by_period()
    return periods, {next(iter(reading.series)) if len(reading.series) == 1 else "All items": total}
