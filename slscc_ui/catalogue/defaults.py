"""The horizon, and the target, costs and rules of the items whose row in the item table has none."""

from functools import partial
from typing import Any

import streamlit as st

from slscc_core.common.checks import LARGEST
from slscc_core.model.carry_over import usual_target
from slscc_core.model.keys import EVERYDAY, LOT_RULES, SETTINGS, TARGETS
from slscc_core.model.scenarios import MAX_PERIODS
from slscc_ui.catalogue.draft import draft
from slscc_ui.widgets.fields import bound

_LABELS = {"capacity": "Capacity of each item", "lead_time": "Lead time in periods"}  # clearer here
FIELD_WIDTH = 104  # pixels: any wider, and step buttons would crowd the figures out


def default_fields(noun: str | None) -> None:
    """Draw the horizon and the defaults. `noun` is what a period is called."""
    fields = draft()
    row = st.container(horizontal=True, vertical_alignment="bottom")
    horizon, level, *costs = (row.container(width=FIELD_WIDTH) for _ in range(2 + len(EVERYDAY)))
    horizon.number_input(
        f"{(noun or 'period').capitalize()}s to plan",
        1,
        MAX_PERIODS,
        **bound("catalogue.horizon", fields.horizon, partial(setattr, fields, "horizon")),
    )
    with level:
        _target_field(fields.defaults)
    for column, key in zip(costs, EVERYDAY, strict=True):
        with column:
            _amount(key)
    with row.popover("Target and rules"):
        _target_choices(fields.defaults)
        for key in (*LOT_RULES, "lead_time"):
            _amount(key)
    st.caption("The target, costs, stock and rules here apply wherever the item table gives none.")


def _amount(key: str) -> None:
    label, defaults = _LABELS.get(key, SETTINGS[key].label), draft().defaults

    def change(value: float | None) -> None:
        if value is None:
            defaults.pop(key, None)
        else:
            defaults[key] = value

    binding = bound(f"catalogue.{key}", defaults.get(key), change)
    least = -LARGEST if SETTINGS[key].signed else 0.0
    st.number_input(label, least, LARGEST, None, 1.0, "%.10g", placeholder="None", **binding)


def _target_field(defaults: dict[str, Any]) -> None:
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


def _target_choices(defaults: dict[str, Any]) -> None:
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
