"""What the reorder rule saves against the fixed plan."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from slscc_core.common.errors import InputError
from slscc_core.planning.plan import Plan
from slscc_core.what_if.adapting import saving_sentence
from slscc_ui.session import state
from slscc_ui.widgets import current_plan
from slscc_ui.widgets.running import forget, remembered
from slscc_ui.widgets.text import literal

SLOT = "fixed_plan"


def saving_caption(plan: Plan) -> None:
    """Set the working case's plan against the other policy's, in a sentence.

    A rule has the fixed plan solved beside it. A fixed plan waits for no rule, and speaks only of one
    that the user has seen.
    """
    work = state.work()
    is_fixed = work.case.policy == "fixed"
    if is_fixed:
        forget(SLOT)
    if work.case.firm_periods == work.case.horizon:
        if not is_fixed:
            st.caption(":blue[:material/info:] All demand is firm, so a rule has nothing to adapt to.")
        return
    other = replace(work, case=work.case.replace(policy="reorder" if is_fixed else "fixed"))
    rival = remembered(current_plan.SLOT, current_plan.work_key(other))
    if rival is None and not is_fixed:
        with suppress(InputError):  # the rule stands without the comparison
            rival = current_plan.plan_of(other, SLOT, method="auto", label="Solving the fixed plan")
    if rival:
        sentence = saving_sentence(*((plan, rival) if is_fixed else (rival, plan)))
        st.caption(f":blue[:material/compare_arrows:] {literal(sentence)}")
