"""The price of service: cost against the level of the target, where a click adopts a point."""

from dataclasses import replace
from functools import partial

import streamlit as st

from slscc_core.charts.frontier import frontier_chart
from slscc_core.exports.tables import points_csv
from slscc_core.model.keys import setting_name
from slscc_core.model.scenarios import FEWEST_SAMPLED
from slscc_core.planning.plan import Plan
from slscc_core.what_if.frontier import Point, default_levels, frontier, next_step, priced, table
from slscc_core.what_if.levels import at_level, level_of
from slscc_ui.session import state
from slscc_ui.widgets import current_plan
from slscc_ui.widgets.csv_style import csv_download
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import forget, run_job
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.text_table import text_table

SLOT = "frontier"


def frontier_tab(plan: Plan) -> None:
    """Show cost against the target, as a curve and a table from which a level can be adopted."""
    if plan.result.shortfall:
        st.warning(literal(plan.result.shortfall.message))
    target, level = plan.case.target, level_of(state.work().case)
    if not len(plan.case.scenarios) and target == "service_level":
        st.info("All demand is firm, so every service level has the same plan. Add scenarios to see a curve.")
        return
    # The curve does not depend on the current level, so adopting a point solves nothing again.
    work = replace(state.work(), case=at_level(state.work().case.replace(name=None), 1), draft=None)
    levels = default_levels(work)
    solved = run_job(
        SLOT,
        current_plan.work_key(work),
        frontier,
        work,
        levels,
        label="Pricing",
        **current_plan.solver_settings(),
    )
    if solved is None:
        return
    points = priced([*solved, Point.of(plan)])
    if len(solved) < len(levels) or any(point.stopped and point.cost is not None for point in solved):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning("The solves were stopped early, so some points are missing or not proven optimal.")
            st.button("Solve again", on_click=forget, args=[SLOT])
    if sentence := next_step(points, level):
        st.markdown(f"#### {literal(sentence)}")
    stepped = plan.case.covers_scenarios and plan.model is None and len(plan.case.scenarios) < FEWEST_SAMPLED
    chart, figures = st.columns([1, 1], gap="medium")
    with chart:
        key = f"frontier.chart.{level}"  # a new chart forgets the old click
        show(
            frontier_chart(points, level, stepped),
            key=key,
            on_select=partial(_adopt, key),
            selection_mode="points",
        )
        steps = " Scenarios are covered whole, so the cost rises in steps." * stepped
        st.caption(f"Click a point to make it your {setting_name(target)}.{steps}")
    with figures:
        _table(points, plan, level)


def _table(points: list[Point], plan: Plan, level: float) -> None:
    columns = table(points)
    del columns["Expected cost"]
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    if all(point.cost is not None and not (point.stopped or point.falls_short) for point in points):
        del columns["Status"]
    here = [point.level for point in points].index(level)
    figures = [n for n, name in enumerate(columns) if name != "Status"]
    text_table(columns, zip(*columns.values(), strict=True), figures, highlight=here)
    where = "on fresh demand" if plan.model else "over the case's scenarios"
    if "Reached" in columns:
        st.caption(
            f"A point is one percentage point. Reached is the {setting_name(plan.case.target)} {where}."
        )
    csv_download("CSV", "frontier.csv", partial(points_csv, points))


def _adopt(key: str) -> None:
    for clicked in st.session_state[key].selection.points[:1]:
        if level := clicked.get("customdata"):
            with state.reported():
                case = at_level(state.work().case, level[0])
                state.edit(**{case.target: getattr(case, case.target)})
