"""The figure that `plot()` returns."""

import plotly.graph_objects as go

from slscc_core.charts.plan import cost_chart, production_chart, stock_chart, supply_chart
from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation

_CHARTS = {
    "production": production_chart,
    "supply": supply_chart,
    "stock": stock_chart,
    "cost": lambda _, plan: cost_chart(plan),
}


def plot(case: Case, plan: Evaluation, kind: str) -> go.Figure:
    """One of the Plan page's charts, by name."""
    if kind not in _CHARTS:
        raise InputError(f"kind: found {checks.shown(kind)}. {checks.nearest(kind, _CHARTS)}")
    return _CHARTS[kind](case, plan)
