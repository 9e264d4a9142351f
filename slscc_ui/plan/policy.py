"""The switch between the fixed plan and the reorder rule, and what adapting saves."""

import streamlit as st

from slscc_core.model.keys import SETTINGS
from slscc_core.planning.plan import Plan, plan_case
from slscc_core.planning.working_case import WorkingCase
from slscc_core.what_if.adapting import saving_sentence
from slscc_ui.session import state
from slscc_ui.widgets import current_plan
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.running import quiet_job
from slscc_ui.widgets.text import literal

SLOT = "other_policy"
_KEY = SETTINGS["policy"]


def policy_switch() -> None:
    """Draw the control that sets the working case's policy."""
    st.segmented_control(
        _KEY.label,
        list(_KEY.choices),
        required=True,
        format_func=_KEY.choices.__getitem__,
        label_visibility="collapsed",
        **bound("case.policy", state.work().case.policy, lambda policy: state.edit(policy=policy)),
    )


@st.fragment
def saving_caption(work: WorkingCase, plan: Plan | None) -> None:
    """Solve the other policy behind the page, and say what the rule saves. `plan` is that of `work`."""
    if state.work() is not work:  # a widget's change came with the alarm, so the whole page is out of date
        st.rerun()
    if work.case.firm_periods == work.case.horizon:
        st.caption("All demand is firm, so a reorder rule has nothing to adapt to.")
        return
    other, is_fixed = None, work.case.policy == "fixed"
    if plan:
        case = work.case.replace(policy="reorder" if is_fixed else "fixed")
        options = current_plan.solver_settings() | {"method": "auto", "calibrate": work.calibrate}
        other = quiet_job(SLOT, current_plan.work_key(work), plan_case, case, work.model, **options)
    if plan and other:
        st.caption(literal(saving_sentence(*((plan, other) if is_fixed else (other, plan)))))
    else:
        st.caption("A fixed plan sets all quantities now. A reorder rule follows the stock.")
