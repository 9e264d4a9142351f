"""The Demand page: from any file, or a few figures, to the working case."""

from typing import Any

import streamlit as st

from slscc_core.charts.demand import fan_chart
from slscc_core.common.checks import LARGEST
from slscc_core.demand import supplied
from slscc_core.demand.forecast import Forecast, firm_orders, forecast_for, planned_periods
from slscc_core.demand.labels import numbered
from slscc_core.demand.source import DemandSource
from slscc_core.model.case import Case
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading import Reading
from slscc_ui.demand.adopt import adopt
from slscc_ui.demand.edits import finding_rows, period_editors
from slscc_ui.demand.fields import correlation_field, firm_field, forecast_fields, share_field
from slscc_ui.demand.sample_costs import sample_costs_notice
from slscc_ui.session import state
from slscc_ui.widgets.demand_edits import edits_of
from slscc_ui.widgets.demand_fields import (
    USUAL_HORIZON,
    horizon_field,
    identity,
    item_field,
    kept,
    settings_fields,
)
from slscc_ui.widgets.demand_source import SLOT, catalogue_button, chosen_file
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.upload import held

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
            _from_file(reading)
            return
        source = state.work().source
        is_open = bool(source and reading and reading.work and reading.work.source is source)
        if reading:
            adopt(reading, is_open)
        if source and (is_open or not held(SLOT)):
            _from_working_case(state.work().case, source)
        elif not held(SLOT):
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


def _from_file(reading: Reading) -> None:
    fields, chart = st.columns(WIDTHS, gap="medium")
    with fields:
        catalogue_button(reading)
        series = item_field(reading)
    _from_source(DemandSource(series), None, fields, chart)


def _from_working_case(case: Case, source: DemandSource) -> None:
    kind = "forecast" if source.series.is_forecast else "history"
    name = literal(case.name or source.series.item)
    st.markdown(f":material/history: **{name}.** The {kind} saved with the working case.")
    _from_source(source, case, *st.columns(WIDTHS, gap="medium"))


def _from_source(source: DemandSource, case: Case | None, fields: Any, chart: Any) -> None:
    """`case` is the working case, if the source is its own: the fields then start from it."""
    series, name = source.series, (case and case.name) or source.series.item
    with fields:
        usual = case.horizon if case else USUAL_HORIZON
        if series.is_forecast:
            options = forecast_fields(source, usual)
        else:
            options = {"horizon": horizon_field(series.frequency, usual=usual)}
        firm = firm_field(name, case.firm_demand if case else ())
    coming = planned_periods(series, options["horizon"], options.get("start"))
    edits = edits_of(series).within(() if series.is_forecast else series.finished().periods, coming)
    preview = chart.container()
    with chart:  # first, so that an edit which the fit refuses can still be taken back
        period_editors(series, coming)
    with preview:
        key = (identity(series), repr(edits), *options.values())
        forecast = run_job("forecast", key, forecast_for, series, label="Fitting", edits=edits, **options)
    settings = settings_fields(name, options["horizon"]) | {"name": name}
    if forecast:
        _preview_and_plan(forecast, settings, firm, fields, preview)


def _quick_form() -> None:
    fields, chart = st.columns((1, 2), gap="medium")
    with fields:
        cells = [cell for _ in range(4) for cell in st.columns(2, gap="xsmall")]
        level = cells[0].number_input("Usual demand", 0.0, LARGEST, 100.0, 10.0, "%.10g", **kept("level"))
        with cells[1]:
            horizon = horizon_field(None)
        with cells[2]:
            trend = share_field("Trend, % a period", -100, 100, 0)
        with cells[3]:
            variability = share_field("Variability, %", 0, 300, 20)
        with cells[4]:
            season = share_field("Season, ± %", 0, 100, 20)
        with cells[5]:
            correlation = correlation_field()
        length = cells[6].number_input("Season length", 2, 1000, 12, **kept("length"))
        peak = cells[7].number_input("Peak period", 1, 1000, 6, **kept("peak"))
        firm = firm_field("")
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


def _preview_and_plan(
    forecast: Forecast, settings: dict[str, Any], firm: str, fields: Any, chart: Any
) -> None:
    case, model = forecast.case(settings | {"firm_demand": firm_orders(firm)}), forecast.model
    with chart:
        show(fan_chart(case, model, forecast.source), key="demand.fan")
        st.caption(literal(model.description))
        if forecast.source:
            finding_rows(forecast.source.series, model.findings)
        for warning in model.warnings[len(model.findings) :]:
            st.warning(literal(warning))
    with fields:
        pressed = st.button("Make the plan", type="primary", icon=":material/arrow_forward:", width="stretch")
        settled = not sample_costs_notice(settings)
        st.caption("With the costs in the sidebar. It replaces the working case; Undo brings that back.")
    if pressed:
        state.put(WorkingCase(case, model, source=forecast.source, costs_accepted=settled), undoable=True)
        st.switch_page("pages/plan.py")
