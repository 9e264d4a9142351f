"""The fields for the working case's target."""

import streamlit as st

from slscc_core.model.carry_over import usual_target
from slscc_core.model.keys import SETTINGS, TARGETS
from slscc_ui.session import state
from slscc_ui.widgets.fields import bound

_LEFT = "target.left"  # the shares that the user last had, to come back to
_SLIDERS = {"service_level": (50.0, 0.5), "fill_rate": (80.0, 0.1)}  # the lowest percentage, and the step


def target_choice() -> None:
    """Draw the choice between a service level, a fill rate and a shortage cost."""
    target = state.work().case.target
    st.selectbox(
        "Target",
        TARGETS,
        format_func=lambda key: SETTINGS[key].label,
        help=SETTINGS[target].meaning,
        **bound("case.target", target, _switch),
    )


def share_slider(key: str, labelled: bool = True) -> None:
    """Draw the slider that sets the working case's service level or fill rate, in percent."""
    case, (lowest, step) = state.work().case, _SLIDERS[key]
    level = round(100 * (getattr(case, key) if key == case.target else usual_target(key, 0, 0)), 10)
    st.slider(
        SETTINGS[key].label,
        min(lowest, level // 0.5 * 0.5 or level),
        100.0,
        step=step,
        format="%g%%",
        help=SETTINGS[key].meaning,
        label_visibility="visible" if labelled else "collapsed",
        **bound(f"case.{key}", level, lambda value: state.edit(**{key: round(value / 100, 12)})),
    )


def _switch(target: str) -> None:
    case, left = state.work().case, st.session_state.setdefault(_LEFT, {})
    if case.promise is None:
        state.put(state.work(), undoable=True)  # a whole column is about to go
    else:
        left[case.target] = case.promise
    usual = usual_target(target, case.holding_cost.mean(), case.unit_cost.mean())
    state.edit(**{target: left.get(target, usual)})
