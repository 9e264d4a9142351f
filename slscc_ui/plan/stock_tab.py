"""The Stock tab: all scenarios at a glance, and any of them on its own."""

from functools import partial

import streamlit as st

from slscc_core.charts import scenarios as charts
from slscc_core.charts.plan import stock_chart
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.summary import service_span
from slscc_core.planning.plan import Plan
from slscc_core.what_if.scenario_table import scenario_table
from slscc_ui.session import state
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.layout import roomy_columns
from slscc_ui.widgets.text import literal

_PICKED, _CLICKS = "stock.picked", "stock.clicks"


def stock_tab(plan: Plan) -> None:
    """Draw the plan's stock in the scenarios, with those that the user picks on top."""
    case, evaluation = plan.case, plan.result.evaluation
    assert evaluation
    if not len(case.scenarios):
        show(stock_chart(case, evaluation).update_layout(height=380), key="plan.stock")
        return
    picked = _picker(case)
    stock, supply = st.columns(2, gap="medium")
    with stock:
        st.markdown("**Stock**")
        key = f"plan.stock.{st.session_state.get(_CLICKS, 0)}"  # a new chart forgets the old click
        figure = charts.picked_stock_chart(case, evaluation, picked)
        show(figure, key=key, on_select=partial(_clicked, case, key), selection_mode="points")
    with supply:
        st.markdown("**Supply against demand**")
        show(charts.picked_supply_chart(case, evaluation, picked), key="plan.stock.supply")
    span = service_span(plan.result)
    allowed = f" The plan allows one{span} only in scenarios given up." * case.covers_scenarios
    st.caption(literal(f"Stock below zero is a shortage.{allowed}"))
    table, heat_map = roomy_columns("scenarios", [5, 3])
    with table:
        st.markdown(f"**{literal(f'Every scenario{span}')}**")
        _table(case, evaluation, picked)
        sample_caption(plan)
    with heat_map:
        st.markdown("**Stock by scenario and period**")
        show(charts.stock_heat_map(case, evaluation, picked), key="plan.stock.heat_map")
        some = f" {charts.MOST_ROWS} of them, evenly spaced in that order, stand for all."
        st.caption(
            "Scenarios with the lowest stock are on top." + some * (len(case.scenarios) > charts.MOST_ROWS)
        )


def sample_caption(plan: Plan) -> None:
    """Say why the plan has other scenarios than the working case, if it has."""
    solved, own = len(plan.case.scenarios), len(state.work().case.scenarios)
    if plan.calibration and solved != own and plan.policy == "reorder":
        st.caption(
            f"The rule is shown on {solved:,} scenarios that it was not tuned on, from the same forecast."
        )
    elif plan.calibration and solved != own:
        st.caption(
            f"The plan is solved on {solved:,} scenarios, as the case's {own:,} are too few to keep the "
            "promise. Calibration drew them from the same forecast."
        )


def _picker(case: Case) -> list[int]:
    """Picks are kept by name, so they outlast a new solve."""
    names = _picked(case)
    st.multiselect(
        "Scenarios to draw",
        case.scenarios.names,
        max_selections=len(charts.PICKED),
        placeholder="Pick scenarios here, or click the chart",
        label_visibility="collapsed",
        **bound("stock.picker", names, lambda chosen: st.session_state.update({_PICKED: chosen})),
    )
    return [case.scenarios.names.index(name) for name in names]


def _picked(case: Case) -> list[str]:
    return [name for name in st.session_state.get(_PICKED, []) if name in case.scenarios.names]


def _toggle(case: Case, row: int) -> None:
    names, name = _picked(case), case.scenarios.names[row]
    chosen = [other for other in names if other != name] if name in names else [*names, name]
    st.session_state[_PICKED] = chosen[-len(charts.PICKED) :]


def _clicked(case: Case, key: str) -> None:
    for point in st.session_state[key].selection.points[:1]:
        _toggle(case, int(point["customdata"][-1]))
        st.session_state[_CLICKS] = st.session_state.get(_CLICKS, 0) + 1


def _table(case: Case, plan: Evaluation, picked: list[int]) -> None:
    frame, config, key = scenario_table(case, plan), st.column_config, "stock.draw"
    frame["Probability"] *= 100
    frame = frame.round(
        {name: 0 if frame[name].abs().max() >= 1000 else 2 for name in ("Lowest stock", "Cost")}
    )
    frame.insert(0, "Draw", ["Hide" if row in picked else "Draw" for row in frame.index])
    st.dataframe(
        frame,
        key="stock.table",
        hide_index=True,
        height=380 if len(frame) > 13 else "content",
        placeholder="",
        column_config={
            "Draw": config.ButtonColumn(
                "",
                width=56,
                type="tertiary",
                key=key,
                on_click=lambda: _toggle(case, int(frame.index[st.session_state[key].row])),
            ),
            "Probability": config.NumberColumn(format="%.4g%%"),
            "Lowest stock": config.NumberColumn(format="localized", help="After any firm or late periods."),
            "Cost": config.NumberColumn(
                format="localized", help="What the plan costs if this scenario happens."
            ),
        },
    )
