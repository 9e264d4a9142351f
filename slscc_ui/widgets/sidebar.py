"""The sidebar: which case is open, and the few controls that matter most."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from slscc_core.common.arrays import Floats
from slscc_core.common.checks import LARGEST
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, listed
from slscc_core.model.keys import EVERYDAY, LOT_RULES, SETTINGS, setting_name
from slscc_ui.session import state
from slscc_ui.widgets.fields import bound, in_fragment_run
from slscc_ui.widgets.target import share_slider, target_choice
from slscc_ui.widgets.text import literal


def case_menu() -> None:
    """Draw the working case's name and size, the samples menu, and Undo and Redo."""
    case = state.work().case
    size = counted(len(case.scenarios), "scenario") if len(case.scenarios) else "all firm"
    st.text_input(
        f"Working case: {counted(case.horizon, 'period')}, {size}",
        placeholder="Untitled",
        **bound("case.name", case.name or "", lambda name: state.edit(name=name or None)),
    )
    with st.container(horizontal=True, gap="xsmall"):
        if sample := st.menu_button("Samples", list(state.SAMPLE_FILES), key="samples"):
            state.load_sample(state.SAMPLE_FILES[sample])
            st.rerun()
        for shelf, label in (("undo", "Undo"), ("redo", "Redo")):
            names = state.history(shelf)
            if names or shelf == "undo":
                st.button(
                    label,
                    key=shelf,
                    disabled=not names,
                    help=f"Bring back {literal(names[-1] or 'the untitled case')}" if names else None,
                    on_click=_undo_or_redo,
                    args=[shelf],
                )


def _undo_or_redo(shelf: str) -> None:
    # A progress bar's tick can carry the click too, just ahead of the click's own run.
    if not in_fragment_run():
        state.step(shelf)


def controls() -> None:
    """Draw the fields for the working case's target, policy, calibration, costs and plant rules."""
    work = state.work()
    with st.container(gap="xsmall"):
        target_choice()
        (amount_field if work.case.promise is None else share_slider)(work.case.target, labelled=False)
    _policy()
    if work.model:
        st.toggle(
            "Calibrate on fresh demand",
            help="A plan fitted to sampled scenarios delivers less than it promises. This corrects it, "
            "and may solve on more scenarios than the case has.",
            **bound("calibrate", work.calibrate, lambda on: state.put(replace(state.work(), calibrate=on))),
        )
    columns = st.columns(2, gap="xsmall")
    for n, key in enumerate(EVERYDAY):
        with columns[n % 2]:
            amount_field(key)
    _rules()
    if work.case.rules:  # they would be easy to forget, folded away
        st.caption(f"In use: {listed([setting_name(key) for key in work.case.rules], 6)}.")


def _policy() -> None:
    setting = SETTINGS["policy"]
    st.segmented_control(
        setting.label,
        list(setting.choices),
        required=True,
        format_func=setting.choices.__getitem__,
        help="A fixed plan sets all quantities now. A reorder rule follows the stock: switch to it, and the "
        "Plan page says what that saves.",
        width="stretch",
        **bound("case.policy", state.work().case.policy, lambda policy: state.edit(policy=policy)),
    )


def _rules() -> None:
    case, basis_key = state.work().case, SETTINGS["holding_basis"]
    with st.expander("Plant rules", key="rules"):
        for key in LOT_RULES:
            amount_field(key)
        st.number_input(
            "Lead time in periods",
            min_value=0,
            help=SETTINGS["lead_time"].meaning + " Enter open orders under Periods and costs.",
            **bound("case.lead_time", case.lead_time, lambda periods: state.edit(lead_time=periods)),
        )
        if not case.covers_scenarios:  # holding then counts in all scenarios
            return
        st.selectbox(
            "Holding cost counts in",
            list(basis_key.choices),
            format_func=basis_key.choices.__getitem__,
            help=basis_key.meaning,
            **bound("case.holding_basis", case.holding_basis, lambda basis: state.edit(holding_basis=basis)),
        )


def amount_field(key: str, labelled: bool = True) -> None:
    """Draw the field that sets one value for all periods. It is blank while the periods differ."""
    setting, values = SETTINGS[key], getattr(state.work().case, key)
    varies = values is not None and np.ptp(values) > 0
    st.number_input(
        setting.label,
        -LARGEST if setting.signed else 0.0,
        LARGEST,
        value=None,
        step=_step(values),
        format="%.10g",
        label_visibility="visible" if labelled else "collapsed",
        placeholder=f"{values.min():g} to {values.max():g}" if varies else "None",
        help=setting.meaning + (" It differs by period; a value here replaces them all." if varies else ""),
        **bound(
            f"case.{key}",
            None if varies or values is None else float(np.max(values)),
            partial(_set_amount, key, varies),
        ),
    )


def _set_amount(key: str, varied: bool, value: float | None) -> None:
    if value is None and key == state.work().case.target:
        raise InputError("The target needs a shortage cost. Type one, or choose another target.")
    if varied:
        state.put(state.work(), undoable=True)  # a whole column is about to go
    state.edit(**{key: SETTINGS[key].default if value is None else value})


def _step(values: Floats | float | None) -> float:
    largest = 0.0 if values is None else float(np.max(np.abs(values)))
    return float(10 ** (np.floor(np.log10(largest)) - 1)) if largest else 1.0
