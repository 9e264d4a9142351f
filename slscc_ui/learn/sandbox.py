"""Tick the scenarios to cover, and try to reach the optimum by hand."""

from functools import partial

import numpy as np
import streamlit as st

from slscc_core.charts.lesson import envelope_chart
from slscc_core.charts.plan import production_chart
from slscc_core.common.arrays import Mask
from slscc_core.common.words import percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.result import Result
from slscc_core.teaching.sandbox import attempt, optimum
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.text import literal


def sandbox_view(case: Case) -> None:
    """Let the user tick the scenarios to cover, and set the plan for them against the optimum."""
    if len(case.scenarios) < 2:
        st.info("This case has no scenarios to choose from. Open the teaching sample to try the sandbox.")
        return
    best = run_job("learn.sandbox", case.fingerprint, optimum, case, label="Finding the optimum")
    if best is None:
        return
    left, right = st.columns([1, 3], gap="medium")
    with left:
        covered = _ticks(case, best)
    with right:
        if covered.any():
            _outcome(case, covered, best)
        else:
            st.warning("Tick at least one scenario.")


def _ticks(case: Case, best: Result) -> Mask:
    """Scenarios are remembered by name, so the ticks outlast a change of probability or of page."""
    names = case.scenarios.names
    given_up: set[str] = st.session_state.setdefault("learn.given_up", set())

    def give_up_only(chosen: set[str]) -> None:
        st.session_state["learn.given_up"] = chosen

    st.markdown("**Scenarios to cover**")
    with st.container(gap="xsmall", height=380 if len(names) > 13 else "content", border=False):
        for j, name in enumerate(names):
            st.checkbox(
                f"{literal(name)} :gray[{percent(case.weights[j], 1)}]",
                **bound(f"learn.cover.{j}", name not in given_up, partial(_tick, name)),
            )
    st.button("Cover all", width="stretch", on_click=give_up_only, args=[set()])
    st.button(
        "Show the optimum",
        width="stretch",
        on_click=give_up_only,
        args=[set(names) - set(best.covered or ())],
    )
    return np.array([name not in given_up for name in names])


def _tick(name: str, on: bool) -> None:
    given_up = st.session_state["learn.given_up"]
    (given_up.discard if on else given_up.add)(name)


def _outcome(case: Case, covered: Mask, best: Result) -> None:
    tried = attempt(case, covered, best)
    with st.container(horizontal=True):
        st.metric(f"Covered, of {percent(case.service_level)} needed", percent(tried.probability, 1))
        st.metric("Your plan's cost", quantity(tried.plan.cost))
        st.metric("The optimum", quantity(best.cost or 0))
        share = percent(tried.excess / best.cost) if best.cost else quantity(tried.excess)
        st.metric("Above the optimum", share if tried.allowed else None)
    (st.success if tried.optimal else st.info if tried.allowed else st.error)(literal(tried.verdict))
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**Supply stays above the envelope**")
        show(envelope_chart(case, covered, ~covered, tried.plan.supply), key="learn.sandbox.envelope")
    with right:
        st.markdown("**The cheapest plan that does**")
        show(production_chart(case, tried.plan), key="learn.sandbox.plan")
