"""The fields that the Demand and Backtest pages share. They keep their values from page to page."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from slscc_core.common.checks import LARGEST
from slscc_core.demand.series import Series
from slscc_core.model.carry_over import carried_over, usual_target
from slscc_core.model.keys import EVERYDAY, SETTINGS, TARGETS, overridden
from slscc_core.model.scenarios import MAX_PERIODS
from slscc_core.reading import Reading
from slscc_ui.session import state

USUAL_HORIZON = 12


def kept(name: str, *basis: object) -> dict[str, Any]:
    """A widget's key. It goes back to its default when `basis` changes, and at no other time."""
    return {"key": f"demand.{name}.{hash(basis)}", "persist_state": "session"}


def identity(series: Series) -> int:
    """A hash that is equal for equal series, however often their file is read."""
    return hash(tuple(v.tobytes() if isinstance(v, np.ndarray) else v for v in vars(series).values()))


def item_field(reading: Reading) -> Series:
    """Let the user choose one of the file's items, and return its series."""
    names = tuple(reading.series)
    label = partial(item_label, reading)
    return reading.series[
        st.selectbox("Item", names, 0, label, disabled=len(names) == 1, **kept("item", names))
    ]


def item_label(reading: Reading | None, item: str) -> str:
    """An item's code with its name, if the file has both."""
    return f"{item} · {name}" if reading and (name := reading.other_names.get(item)) else item


def horizon_field(noun: str | None, most: int = MAX_PERIODS, usual: int = USUAL_HORIZON) -> int:
    """Ask how many periods to plan, up to `most`. `noun` is what a period is called."""
    most = min(most, MAX_PERIODS)
    label = f"{(noun or 'period').capitalize()}s to plan"
    return int(st.number_input(label, 1, most, min(usual, most), **kept("horizon", most, usual)))


def settings_fields(item: str, horizon: int) -> dict[str, Any]:
    """Costs and the target as case keys, in the sidebar, starting from those of the working case."""
    settings = carried_over(state.work().case, item, horizon)
    st.sidebar.markdown("**For the new plans**")
    settings = overridden(settings, _target_fields(settings))
    columns = [cell for _ in range(2) for cell in st.sidebar.columns(2, gap="xsmall")]
    for column, key in zip(columns, EVERYDAY, strict=True):
        settings[key] = _amount_field(column, key, settings[key])
    return settings


def _target_fields(settings: dict[str, Any]) -> dict[str, Any]:
    """The choice of a target and its value, as a case key."""
    own = next(key for key in TARGETS if key in settings)
    target = st.sidebar.selectbox(
        "Target",
        TARGETS,
        TARGETS.index(own),
        format_func=lambda key: SETTINGS[key].label,
        **kept("target", own),
    )
    costs = (float(np.mean(settings[key])) for key in ("holding_cost", "unit_cost"))
    value = settings[own] if target == own else usual_target(target, *costs)
    return {target: (_amount_field if target == "shortage_cost" else _share_field)(st.sidebar, target, value)}


def _amount_field(place: DeltaGenerator, key: str, value: Any) -> Any:
    usual = None if isinstance(value, list) else value
    entered = place.number_input(
        SETTINGS[key].label,
        -LARGEST if SETTINGS[key].signed else 0.0,
        LARGEST,
        usual,
        step=1.0,
        format="%.10g",
        placeholder="By period",
        help=SETTINGS[key].meaning,
        **kept(key, usual),
    )
    return value if entered is None else entered


def _share_field(place: DeltaGenerator, key: str, level: float) -> float:
    start = round(100 * level, 10)
    percentage = place.number_input(
        f"{SETTINGS[key].label}, in %",
        min(start, 1.0),
        100.0,
        start,
        step=0.5,
        format="%g",
        help=SETTINGS[key].meaning,
        **kept(key, start),
    )
    return round(percentage / 100, 12)
