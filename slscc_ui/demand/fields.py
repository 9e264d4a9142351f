"""The fields of the Demand page that shape the coming demand."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import streamlit as st

from slscc_core.demand import supplied
from slscc_core.demand.source import DemandSource
from slscc_ui.widgets.demand_fields import horizon_field, kept


def forecast_fields(source: DemandSource, usual_horizon: int) -> dict[str, Any]:
    """Ask which part of a forecast to plan, and how it errs: the keywords of `forecast_for`."""
    series, first = source.series, supplied.first_period(source.series, source.start)
    start = st.selectbox(
        "First period to plan",
        series.periods,
        first,
        help="Some forecasts, such as Prophet's, begin with periods that only fit the past.",
        **kept("start", series.periods, first),
    )
    most = len(series.periods) - series.periods.index(start)
    horizon = horizon_field(series.frequency, most, usual_horizon)
    usual = (
        supplied.VARIABILITY if source.variability is None and series.spread is None else source.variability
    )
    row = st.container(horizontal=True, gap="xsmall")  # unlike columns, it wraps where it is narrow
    left, right = row.container(width=104), row.container(width=104)
    with left:
        variability = share_field("Spread, %", 0, 300, usual and round(100 * usual, 9), "File's")
    with right:
        correlation = correlation_field(source.correlation)
    return {"horizon": horizon, "start": start, "correlation": correlation, "variability": variability}


def share_field(label: str, low: float, high: float, usual: float | None, blank: str = "") -> float | None:
    """Ask for a percentage, and return it as a share; None if it is left blank."""
    start = None if usual is None else float(usual)
    value = st.number_input(
        label, float(low), float(high), start, 1.0, "%g", placeholder=blank, **kept(label, usual)
    )
    return None if value is None else value / 100


def correlation_field(usual: float | None = None) -> float:
    """Ask how far one period's error carries into the next."""
    usual = supplied.CORRELATION if usual is None else usual
    return st.number_input(
        "Correlation",
        -1.0,
        1.0,
        usual,
        0.1,
        "%.2g",
        help="How far a surprise carries into the next period: 0 for not at all, 1 for good.",
        **kept("correlation", usual),
    )


def firm_field(item: str, orders: Iterable[float] = ()) -> str:
    """Ask for the firm orders of an item's first periods, as text."""
    usual = " ".join(np.format_float_positional(order, trim="-") for order in orders)
    return st.text_input(
        "Firm orders",
        usual,
        placeholder="Such as 120 95 140",
        help="Known demand of the first periods, with spaces between. It overrides the forecast there.",
        **kept("firm", item, usual),
    )
