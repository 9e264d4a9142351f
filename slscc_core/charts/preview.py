"""A small picture of a file that was just read."""

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts.style import NEUTRAL, faded, figure, literal, period_axis
from slscc_core.common.arrays import Floats
from slscc_core.demand.series import Series
from slscc_core.model.keys import setting_name
from slscc_core.reading.result import Reading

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
    period_axis(fig, periods, most=3)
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
    periods, total = _all_items(list(reading.series.values()))
    return periods, {next(iter(reading.series)) if len(reading.series) == 1 else "All items": total}


def _all_items(items: list[Series]) -> tuple[tuple[str, ...], Floats]:
    """Their sum over the periods of the longest; NaN where none is known."""
    periods = max((series.periods for series in items), key=len)
    total, place = np.full(len(periods), np.nan), {label: t for t, label in enumerate(periods)}
    for series in items:
        # Histories end together; forecasts need not.
        first = place.get(series.periods[0]) if series.is_forecast else len(periods) - len(series.periods)
        if first is not None:
            part = total[first : first + len(series.periods)]
            values = series.values[: len(part)]
            part[:] = np.where(np.isnan(part), values, part + np.nan_to_num(values))
    return periods, total
