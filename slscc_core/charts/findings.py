"""Findings and the planner's edits, marked on a chart of the history."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common.arrays import Floats
from slscc_core.common.words import quantity
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.finding import KINDS, Finding
from slscc_core.demand.series import Series

_SYMBOLS = {
    "launch_fill": "star",
    "one_off": "circle",
    "recurring_spikes": "diamond",
    "stock_out": "triangle-down",
    "step": "square",
    "yearly_peak": "triangle-up",
    "dead_item": "x",
}


def first_marked(history: Series, findings: Sequence[Finding], edits: DemandEdits) -> int:
    """The earliest period with a finding or an edit; the history's length if there is none."""
    marked = {*edits.leave_out, *edits.correct, *(label for found in findings for label in found.periods)}
    return next((t for t, label in enumerate(history.periods) if label in marked), len(history.periods))


def mark_history(
    fig: go.Figure, history: Series, first: int, findings: Sequence[Finding], edits: DemandEdits
) -> None:
    """Mark a history that is drawn from period `first` on. A reversed finding's marks are hollow."""
    labels = np.array(history.periods, dtype=object)

    def mark(name: str, places: Sequence[int], values: Floats, **marker: object) -> None:
        if places := [t for t in places if t >= first]:
            fig.add_scatter(
                x=[t - first for t in places],
                y=values[places],
                name=name,
                mode="markers",
                marker={"size": 11 if len(places) < 20 else 7, **marker},
                hovertext=[f"{name}<br>{style.literal(labels[t])}: {quantity(values[t])}" for t in places],
                hoverinfo="text",
                cliponaxis=False,
            )

    for kind, is_reversed in dict.fromkeys((found.kind, found.is_reversed) for found in findings):
        alike = [found for found in findings if (found.kind, found.is_reversed) == (kind, is_reversed)]
        places = np.flatnonzero(
            np.isin(labels, [label for found in alike for label in found.periods])
        ).tolist()
        name, symbol = KINDS[kind] + ", reversed" * is_reversed, _SYMBOLS[kind] + "-open" * is_reversed
        mark(name, places, history.values, color=style.GIVEN_UP, symbol=symbol)
        for t in places if kind == "step" else ():
            fig.add_vline(t - first - 0.5, line={"color": style.GIVEN_UP, "dash": "dash", "width": 1})
    edited, corrections = edits.corrected(history.periods, history.values)
    left_out = np.flatnonzero(np.isnan(edited) & ~np.isnan(history.values)).tolist()
    mark("Left out", left_out, history.values, color=style.OTHER, symbol="x")
    mark("Corrected", np.flatnonzero(~np.isnan(corrections)).tolist(), corrections, color=style.OTHER)
