"""The Demand page: from any file, or a few figures, to the working case."""

from typing import Any

import streamlit as st

from slscc_core.charts.demand import fan_chart
from slscc_core.common.checks import LARGEST
from slscc_core.demand import supplied
from slscc_core.demand.forecast import Forecast, firm_orders, forecast_for
from slscc_core.demand.labels import numbered
from slscc_core.demand.series import Series
from slscc_core.reading import Reading
from slscc_ui.demand.adopt import adopt
from slscc_ui.session import state
from slscc_ui.widgets.demand_fields import horizon_field, identity, item_field, kept, settings_fields
from slscc_ui.widgets.demand_source import chosen_file
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.text import literal

WIDTHS = (1, 3)
_EXAMPLES = {
    "Sales history": ["Month,Item,Sold", "2026-01,Bench,210", "2026-02,Bench,260", "2026-03,Bench,390"],
    "Forecast": ["Week,Forecast,Lower,Upper", "1,120,95,145", "2,140,105,175", "3,135,95,175"],
    "Scenarios": ["Period,Low,Base,High", "Probability,20%,60%,20%", "Jan,100,120,150", "Feb,90,130,180"],
}


def demand_view() -> None:
    """Draw the Demand page, where scenarios come from a file or from the quick form."""
    file, form = st.tabs(["From a file", "Quick form"], key="demand.tab", on_change="rerun")
    if form.open:
        with form:
            _quick_form()
        return
    with file:
        reading = chosen_file("Sales history, forecast, scenario table, cost table or case file")
        if reading and reading.series:
            _from_series(reading)
        elif reading:
            adopt(reading)
        else:
            _examples()


def _examples() -> None:
    st.caption(
        "Tables like these are read as they are, and so are most other layouts, languages and separators."
    )
    for column, (kind, lines) in zip(st.columns(len(_EXAMPLES)), _EXAMPLES.items(), strict=True):
        head, *rows = (line.split(",") for line in lines)
        with column.container(border=True, gap="xsmall"):
            st.markdown(f"**{kind}**")
            st.table(
                dict(zip(head, zip(*rows, strict=True), strict=True)), border="horizontal", hide_index=True
            )


def _from_series(reading: Reading) -> None:
    fields, chart = st.columns(WIDTHS, gap="medium")
    with fields:
        series = item_field(reading)
        options = (
            _forecast_fields(series) if series.is_forecast else {"horizon": horizon_field(series.frequency)}
        )
        firm = _firm_field(series.item)
    with chart:
        key = (identity(series), *options.values())
        forecast = run_job("forecast", key, forecast_for, series, label="Fitting", **options)
    settings = settings_fields(series.item, options["horizon"])
    if forecast:
        _preview_and_plan(forecast, settings, firm, fields, chart, None if series.is_forecast else series)


def _forecast_fields(series: Series) -> dict[str, Any]:
    start = st.selectbox(
        "First period to plan",
        series.periods,
        supplied.first_period(series),
        help="Some forecasts, such as Prophet's, begin with periods that only fit the past.",
        **kept("start", series.periods, series.fitted),
    )
    horizon = horizon_field(series.frequency, len(series.periods) - series.periods.index(start))
    left, right = st.columns(2, gap="xsmall")
    with left:
        variability = _share("Spread, %", 0, 300, None if series.spread is not None else 20, "File's")
    with right:
        correlation = _correlation_field()
    return {"horizon": horizon, "start": start, "correlation": correlation, "variability": variability}


def _quick_form() -> None:
    fields, chart = st.columns((1, 2), gap="medium")
    with fields:
        cells = [cell for _ in range(4) for cell in st.columns(2, gap="xsmall")]
        level = cells[0].number_input("Usual demand", 0.0, LARGEST, 100.0, 10.0, "%.10g", **kept("level"))
        with cells[1]:
            horizon = horizon_field(None)
        with cells[2]:
            trend = _share("Trend, % a period", -100, 100, 0)
        with cells[3]:
            variability = _share("Variability, %", 0, 300, 20)
        with cells[4]:
            season = _share("Season, ± %", 0, 100, 20)
        with cells[5]:
            correlation = _correlation_field()
        length = cells[6].number_input("Season length", 2, 1000, 12, **kept("length"))
        peak = cells[7].number_input("Peak period", 1, 1000, 6, **kept("peak"))
        firm = _firm_field("")
    model = supplied.from_form(
        horizon,
        level,
        trend=trend or 0,
        season=season or 0,
        season_length=length,
        peak=peak,
        variability=variability or 0,
        correlation=correlation,
    )
    forecast = Forecast("Quick form", numbered(horizon), model)
    _preview_and_plan(forecast, settings_fields(forecast.name, horizon), firm, fields, chart)


def _share(label: str, low: float, high: float, usual: float | None, blank: str = "") -> float | None:
    start = None if usual is None else float(usual)
    value = st.number_input(
        label, float(low), float(high), start, 1.0, "%g", placeholder=blank, **kept(label, usual)
    )
    return None if value is None else value / 100


def _correlation_field() -> float:
    return st.number_input(
        "Correlation",
        -1.0,
        1.0,
        supplied.CORRELATION,
        0.1,
        "%.2g",
        help="How far a surprise carries into the next period: 0 for not at all, 1 for good.",
        **kept("correlation"),
    )


def _firm_field(item: str) -> str:
    return st.text_input(
        "Firm orders",
        placeholder="Such as 120 95 140",
        help="Known demand of the first periods, with spaces between. It overrides the forecast there.",
        **kept("firm", item),
    )


def _preview_and_plan(
    forecast: Forecast,
    settings: dict[str, Any],
    firm: str,
    fields: Any,
    chart: Any,
    history: Series | None = None,
) -> None:
    case = forecast.case(settings | {"firm_demand": firm_orders(firm)})
    with chart:
        show(fan_chart(case, forecast.model, history), key="demand.fan")
        st.caption(literal(forecast.model.description))
        for warning in forecast.model.warnings:
            st.warning(literal(warning))
    with fields:
        if st.button("Make the plan", type="primary", icon=":material/arrow_forward:", width="stretch"):
            state.load(case, forecast.model)
            st.switch_page("pages/plan.py")
        st.caption("With the costs in the sidebar. It replaces the working case; Undo brings that back.")
