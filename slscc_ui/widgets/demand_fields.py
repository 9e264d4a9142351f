"""The fields that the Demand and Backtest pages share. They keep their values from page to page."""

from typing import Any

import numpy as np
import streamlit as st

from slscc_core.common.checks import LARGEST
from slscc_core.demand.series import Series
from slscc_core.model.carry_over import carried_over
from slscc_core.model.keys import EVERYDAY, SETTINGS, TARGETS, setting_name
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
    return reading.series[st.selectbox("Item", names, disabled=len(names) == 1, **kept("item", names))]


def horizon_field(noun: str | None, most: int = MAX_PERIODS, usual: int = USUAL_HORIZON) -> int:
    """Ask how many periods to plan, up to `most`. `noun` is what a period is called."""
    most = min(most, MAX_PERIODS)
    label = f"{(noun or 'period').capitalize()}s to plan"
    return int(st.number_input(label, 1, most, min(usual, most), **kept("horizon", most, usual)))


def settings_fields(item: str, horizon: int) -> dict[str, Any]:
    """Costs and service level as case keys, in the sidebar, starting from those of the working case."""
    settings = carried_over(state.work().case, item, horizon)
    st.sidebar.markdown("**For the new plans**")
    if "service_level" in settings:
        settings["service_level"] = _service_level_field(settings["service_level"])
    else:
        target = next(key for key in TARGETS if key in settings)
        st.sidebar.caption(f"The working case's {setting_name(target)} applies. Change it on the Plan page.")
    columns = [cell for _ in range(2) for cell in st.sidebar.columns(2, gap="xsmall")]
    for column, key in zip(columns, EVERYDAY, strict=True):
        usual = None if isinstance(settings[key], list) else settings[key]
        entered = column.number_input(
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
        settings[key] = settings[key] if entered is None else entered
    return settings


def _service_level_field(level: float) -> float:
    start = round(100 * level, 10)
    percentage = st.sidebar.number_input(
        "Service level, in %",
        min(start, 1.0),
        100.0,
        start,
        step=0.5,
        format="%g",
        help=SETTINGS["service_level"].meaning,
        **kept("service_level", start),
    )
    return round(percentage / 100, 12)
