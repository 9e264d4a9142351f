"""A new plan takes over the working case's costs. This says so while they are still a sample's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from slscc_core.common.words import listed, quantity
from slscc_core.model.carry_over import carried_over
from slscc_core.model.keys import setting_name
from slscc_core.reading.case_file import read_case
from slscc_core.storage.folders import SAMPLES
from slscc_ui.session import state

_COSTS = ("setup_cost", "unit_cost", "holding_cost")


def sample_costs_notice(settings: Mapping[str, Any]) -> bool:
    """Name the costs that are a sample's, with a button to accept them. Return whether there were any."""
    borrowed = [] if state.work().costs_accepted else _borrowed(settings)
    if borrowed:
        named = listed([f"{setting_name(key)} of {quantity(settings[key])}" for key in borrowed])
        verb = "are" if len(borrowed) > 1 else "is"
        st.warning(f"The {named} {verb} the sample's. Set your own in the sidebar.")
        st.button("Accept these costs", type="tertiary", icon=":material/check:", on_click=_accept)
    return bool(borrowed)


def _borrowed(settings: Mapping[str, Any]) -> list[str]:
    for sample in _samples():
        same = [key for key in _COSTS if sample[key] and sample[key] == settings[key]]
        if set(same) - {"holding_cost"}:  # many a planner's own holding cost is 1 too
            return same
    return []


def _accept() -> None:
    state.put(replace(state.work(), costs_accepted=True))


@st.cache_resource(show_spinner=False)
def _samples() -> list[dict[str, Any]]:
    return [carried_over(read_case(SAMPLES / file), "", 1) for file in state.SAMPLE_FILES.values()]
