"""The target and the policy of the items whose row in the item table has none."""

from typing import Any

import streamlit as st

from slscc_core.common.checks import LARGEST
from slscc_core.model.carry_over import usual_target
from slscc_core.model.keys import SETTINGS, TARGETS
from slscc_ui.widgets.fields import bound


def target_field(defaults: dict[str, Any]) -> None:
    """Draw the field for the value of the target in `defaults`."""
    key = _target(defaults)
    is_cost = key == "shortage_cost"
    scale = 1 if is_cost else 100
    st.number_input(
        SETTINGS[key].label + ", %" * (not is_cost),
        0.0 if is_cost else 1.0,
        LARGEST if is_cost else 100.0,
        step=0.5,
        format="%g",
        **bound(
            f"catalogue.{key}",
            round(float(scale * defaults[key]), 10),
            lambda value: defaults.update({key: round(value / scale, 12)}),
        ),
    )


def target_choices(defaults: dict[str, Any]) -> None:
    """Draw the choices of the target and the policy in `defaults`."""

    def switch(target: str) -> None:
        del defaults[_target(defaults)]
        defaults[target] = usual_target(target, defaults.get("holding_cost", 0), defaults.get("unit_cost", 0))

    policy = SETTINGS["policy"]
    st.selectbox(
        "Target",
        TARGETS,
        format_func=lambda key: SETTINGS[key].label,
        **bound("catalogue.target", _target(defaults), switch),
    )
    st.selectbox(
        policy.label,
        list(policy.choices),
        format_func=policy.choices.__getitem__,
        help=policy.meaning,
        **bound(
            "catalogue.policy", defaults.get("policy", "fixed"), lambda name: defaults.update(policy=name)
        ),
    )


def _target(defaults: dict[str, Any]) -> str:
    return next(key for key in TARGETS if key in defaults)
