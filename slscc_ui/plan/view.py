"""The planning page: the answer on top; its charts and its inputs in tabs below."""

from collections.abc import Callable

import streamlit as st

from slscc_core.charts.plan import cost_chart, production_chart, supply_chart
from slscc_core.charts.rule import rule_chart
from slscc_core.charts.style import period_axis
from slscc_core.common.errors import InputError
from slscc_core.common.words import percent
from slscc_core.demand.finding import for_pages
from slscc_core.model import summary
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.plan_table import plan_texts
from slscc_core.model.result import Status
from slscc_core.planning import service_text
from slscc_core.planning.plan import Plan
from slscc_core.planning.validation import Basis
from slscc_ui.plan.downloads import download_menu
from slscc_ui.plan.routine_tab import changes_caption, routine_tab
from slscc_ui.plan.saving import saving_caption
from slscc_ui.plan.service import service_panel
from slscc_ui.plan.solver_tab import solver_tab
from slscc_ui.plan.stock_tab import sample_caption, stock_tab
from slscc_ui.plan.why import why_panel
from slscc_ui.session import state
from slscc_ui.widgets import case_editors, current_plan
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.layout import roomy_columns
from slscc_ui.widgets.running import forget, previous
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.text_table import text_table

MOST_COLUMNS = 11
_MEANINGS = {
    "Plan cost": "Production, set-ups and holding: what the plan minimises. Holding counts in the covered "
    "scenarios only, unless the plant rules say all.",
    "Expected cost": "Production, set-ups, any shortage cost, and holding in every scenario: what you can "
    "expect to pay.",
    "Service level": "The probability, over the case's scenarios, of no shortage in any period.",
    "Service delivered": "The share of fresh demand paths, unseen by the plan, with no shortage at all.",
    "Fill rate": "The share of demand, over the case's scenarios, that is met from stock in its own period.",
    "Fill rate delivered": "The share of fresh demand, unseen by the plan, met from stock in its own period.",
    "Units late": "The demand that is not met in its own period, on average over the case's scenarios.",
    "Shortage until then": "The units delivered late before the plan catches up, on average.",
    "Unavoidable shortage": "The units delivered late before the plan catches up, on average.",
    "Service from": "The first period from which the rules allow the target to hold.",
    "Set-ups": "The number of periods in which something is made; for a rule, on average.",
}
_UNSEEN = "If the scenarios are a sample, other demand gets less service. The Service tab measures how much."


def plan_view() -> None:
    """Draw the planning page: solve the working case, and show the answer above its views and editors."""
    # The answer is one block, so that the editors below keep their place while it changes.
    with st.container(gap="xsmall"):
        answer, status = st.container(gap="xsmall"), st.container(gap="xsmall")
        with status:
            plan, current = _solve()
        with answer:
            _answer(plan, current)
    shown = plan.shown if plan else None
    views: dict[str, Callable[[Plan], None]] = {
        "Production": _production,
        "Stock": stock_tab,
        "Service": service_panel,
        "Why this plan": why_panel,
    }
    inputs = {
        "Next period": lambda: routine_tab(shown, current),
        "Periods and costs": case_editors.periods_editor,
        "Scenarios": lambda: _scenarios(shown, current),
        "Solver": lambda: solver_tab(shown),
    }
    names = [*views, *inputs]
    for name, tab in zip(names, st.tabs(names, key="plan.tab", on_change="rerun"), strict=True):
        if not tab.open:
            continue
        with tab:
            if name in inputs:
                inputs[name]()
            elif shown:
                with st.container(key="view" if current else "out_of_date_view"):
                    views[name](shown)
            else:
                st.caption("There is no plan to show yet.")
    if plan and current:
        with status:  # last, as it may wait for a second solve
            saving_caption(plan)


def _solve() -> tuple[Plan | None, bool]:
    """The plan to show, and whether it matches the inputs."""
    try:
        plan = current_plan.current_plan()
    except InputError as error:
        st.error(literal(str(error)))
        plan = None
    if plan and not state.work().draft:
        _verdict(plan)
        return plan, True
    if plan := plan or previous(current_plan.SLOT):
        st.badge("Out of date: this is for your earlier inputs", icon=":material/history:", color="orange")
    return plan, False


def _answer(plan: Plan | None, current: bool) -> None:
    evaluation = plan.result.shown.evaluation if plan else None
    age = "up_to_date" if current else "out_of_date"
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(key=f"{age}_sentence"):
            if plan and evaluation:
                st.markdown(f"### {literal(summary.what_to_do(plan.case, evaluation))}")
        download_menu(plan if evaluation and current else None)
    if plan and evaluation:
        with st.container(horizontal=True, key=f"{age}_figures"):
            _figures(plan.shown)


def _verdict(plan: Plan) -> None:
    reasons, plan = plan.result.notes if plan.recovery else (), plan.shown
    result = plan.result
    assert result.evaluation
    if reasons:
        st.warning(literal(" ".join(summary.lateness(result))), icon=":material/schedule:")
    if result.status is Status.OPTIMAL:
        st.caption(f":green[:material/verified:] {literal(summary.proof(result))}")
    elif not summary.unfinished(result):
        st.caption(f":blue[:material/info:] {literal(summary.proof(result))}")
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(literal(summary.proof(result)))
            st.button("Solve again", on_click=forget, args=[current_plan.SLOT])
    if result.evaluation.catches_up and plan.validation and service_text.falls_short(plan, plan.validation):
        told = [service_text.delivery(plan, plan.validation), service_text.correction(plan) or ""]
        st.warning(literal(" ".join(told)))
    changes_caption(plan)
    warnings = for_pages(plan.warnings, plan.model.findings if plan.model else ())
    is_sample = plan.validation and plan.validation.basis is Basis.SAMPLE
    for note in (*reasons, *result.notes, *warnings, *([_UNSEEN] if is_sample else [])):
        st.caption(f":blue[:material/info:] {literal(note)}")


def _figures(plan: Plan) -> None:
    for name, text in summary.headline(plan.result).items():
        if name == "Service level" and plan.validation and plan.validation.interval:
            name, text = "Service delivered", percent(plan.validation.service_level, 1)
        if name == "Fill rate" and plan.validation and plan.validation.interval:
            name, text = "Fill rate delivered", percent(plan.validation.fill_rate)
        span = summary.service_span(plan.result) if text.endswith("%") else ""
        counts = f" It counts{literal(span)}." if span else ""
        st.metric(
            name,
            literal(text) if name == "Service from" else text,
            help=_MEANINGS[name] + counts,
            border=True,
        )


def _scenarios(plan: Plan | None, current: bool) -> None:
    # The columns stay while there is no plan, so that the editor never moves under the user's hands.
    editor, chart = roomy_columns("scenarios", [3, 2])
    with editor:
        case_editors.scenarios_editor()
    if plan and plan.result.evaluation:
        with chart, st.container(key="view" if current else "out_of_date_view"):
            figure = supply_chart(plan.case, plan.result.evaluation)
            period_axis(figure, plan.case.periods, most=4)
            show(figure, key="plan.supply_beside_scenarios")
            sample_caption(plan)


def _production(plan: Plan) -> None:
    case, evaluation = plan.case, plan.result.evaluation
    assert evaluation
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(
            "**What to order now, and what may follow**"
            if evaluation.rule
            else "**When to set up and how much to make**"
        )
        show(production_chart(case, evaluation), key="plan.production")
    with right:
        if evaluation.rule:
            st.markdown("**At or below the reorder point, order up to the level**")
            show(rule_chart(case, evaluation), key="plan.rule")
        else:
            covers = case.covers_scenarios and not evaluation.late_periods
            st.markdown(
                "**Supply stays above the covered demand**" if covers else "**Supply against demand**"
            )
            show(supply_chart(case, evaluation), key="plan.supply")
    # The table of a rule or a late plan has more columns than fit beside a chart.
    table, costs = (
        (st.container(), st.container(width=420))
        if evaluation.late_periods or evaluation.rule
        else roomy_columns("table", [2, 1])
    )
    with table:
        st.markdown("**The plan by period**")
        texts = _table_texts(case, evaluation)
        text_table(texts, zip(*texts.values(), strict=True), right=range(1, len(texts)))
        if evaluation.rule:
            st.caption(summary.RULE_TEXT)
    with costs:
        st.markdown("**Where the money goes**")
        show(cost_chart(evaluation), key="plan.cost")


def _table_texts(case: Case, evaluation: Evaluation) -> dict[str, list[str]]:
    """The columns that fit a laptop's screen. The downloads have all."""
    texts = plan_texts(case, evaluation)
    for name in ("Set-up", "Cumulative supply", "Lowest stock"):
        if name == "Set-up" or len(texts) > MOST_COLUMNS:
            del texts[name]
    return texts
