"""Promised against delivered service, beside every plan."""

import streamlit as st

from slscc_core.charts.service import cost_distribution_chart, risk_chart
from slscc_core.common.words import percent, quantity
from slscc_core.model.keys import setting_name
from slscc_core.planning import service_text
from slscc_core.planning.cross_validation import cross_validate
from slscc_core.planning.plan import Plan
from slscc_core.planning.validation import Basis, Validation
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.text import literal

CROSS_VALIDATION_SECONDS = 30


def service_panel(plan: Plan) -> None:
    """Show the service that a plan delivers, with its shortage risk and the spread of its cost."""
    validation = plan.validation
    if validation is None:
        return
    if validation.basis is Basis.SAMPLE:
        validation = _cross_validated(plan) or validation
    told = " ".join(filter(None, [service_text.delivery(plan, validation), service_text.correction(plan)]))
    st.markdown(literal(told))
    if validation.basis is Basis.FIRM:
        return
    with st.container(horizontal=True):
        for label, (value, meaning) in _figures(plan, validation).items():
            st.metric(label, value, help=meaning)
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**When a shortage could happen**")
        show(risk_chart(plan.case.periods, validation), key="service.risk")
    with right:
        st.markdown("**What the plan could cost**")
        show(cost_distribution_chart(validation), key="service.cost")
    if plan.model:
        st.caption(literal(plan.model.description))


def _cross_validated(plan: Plan) -> Validation | None:
    assert plan.result.evaluation
    return run_job(
        "cross_validation",
        plan.case.fingerprint,
        cross_validate,
        plan.case,
        plan.result.evaluation.late_periods,
        time_limit=CROSS_VALIDATION_SECONDS,
        label="Cross-validating",
    )


def _figures(plan: Plan, validation: Validation) -> dict[str, tuple[str, str]]:
    figures, target = {}, plan.case.target
    if plan.promised:
        figures["Promised"] = (percent(plan.promised), f"The {setting_name(target)} that you asked for.")
    if plan.promised and not (plan.calibration and plan.policy == "reorder"):
        figures["In sample"] = (
            service_text.delivered_text(validation, getattr(plan.result, target)),
            "On the scenarios that the plan was fitted to, which flatter it.",
        )
    if plan.promised and validation.interval:
        figures["Delivered"] = (
            service_text.delivered_text(validation),
            f"On demand that the plan has not seen: {service_text.interval_text(validation)}, "
            "with 95% confidence.",
        )
    if done := plan.calibration:
        figures["Correction cost"] = (
            ("+" if done.extra_cost > 0 else "") + percent(done.extra_share, 1),
            f"What keeping the promise changes in the expected cost: {quantity(done.extra_cost)}.",
        )
    if target != "service_level":
        figures["Service level"] = (percent(validation.service_level, 1), "The chance of no shortage at all.")
    if target != "fill_rate":
        figures["Fill rate"] = (
            percent(validation.fill_rate),
            "The share of demand that is delivered on time.",
        )
    return figures | {
        "Expected shortage": (
            quantity(validation.expected_shortage),
            "Units not delivered on time over the whole horizon, on average.",
        ),
    }
