"""The chart of a reorder rule."""

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.charts.plan import add_by_period, by_period
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.reorder_rule import opening_position


def rule_chart(case: Case, plan: Evaluation) -> go.Figure:
    """Each period's reorder point and level, with the position that the first period opens with."""
    assert plan.rule is not None
    fig = by_period(case, "Stock and open orders", plan.late_periods)
    for name, values, line in (
        ("Order up to", plan.rule.order_up_to, {"color": style.PLAN}),
        ("Reorder point", plan.rule.reorder_point, {"color": style.BOUND, "dash": "dash"}),
    ):
        add_by_period(fig, case, go.Scatter(name=name, mode="lines+markers", line=line), values)
    marker = {"color": style.NEUTRAL, "symbol": "diamond", "size": 11}
    now = np.where(np.arange(case.horizon) == 0, opening_position(case), np.nan)
    add_by_period(fig, case, go.Scatter(name="Now", mode="markers", marker=marker), now)
    return fig.update_yaxes(rangemode="tozero")
