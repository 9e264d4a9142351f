"""The fields that the Demand and Backtest pages share. They keep their values from page to page."""

from typing import Any

import streamlit as st

from slscc_core.checks import LARGEST
from slscc_core.demand.outlook import carried_over
from slscc_core.files.reader import Reading
from slscc_core.scenarios import MAX_PERIODS
from slscc_core.series import Series
from slscc_ui import state

_AMOUNTS = {
    "setup_cost": ("Set-up cost", "Paid in each period in which anything is made."),
    "holding_cost": ("Holding cost", "Paid for each unit in stock at the end of a period."),
    "unit_cost": ("Unit cost", "Paid for each unit made."),
    "initial_stock": ("Initial stock", "On hand before the first period."),
}


def kept(name: str, *basis: object) -> dict[str, Any]:
    """A widget's key. It goes back to its default when `basis` changes, and at no other time."""
    return {"key": f"demand.{name}.{hash(basis)}", "persist_state": "session"}


def identity(series: Series) -> int:
    """Equal for equal series, however often their file is read."""
    spread = None if series.spread is None else series.spread.tobytes()
    return hash((series.item, series.periods, series.frequency, series.values.tobytes(), spread))


def item_field(reading: Reading) -> Series:
    names = tuple(reading.series)
    return reading.series[st.selectbox("Item", names, disabled=len(names) == 1, **kept("item", names))]


def horizon_field(noun: str | None, most: int = MAX_PERIODS) -> int:
    most = min(most, MAX_PERIODS)
    label = f"{(noun or 'period').capitalize()}s to plan"
    return int(st.number_input(label, 1, most, min(12, most), **kept("horizon", most)))


def settings_fields(item: str, horizon: int) -> dict[str, Any]:
    """Costs and service level as case keys, in the sidebar, starting from those of the working case."""
    settings = carried_over(state.work().case, item, horizon)
    st.sidebar.markdown("**For the new plans**")
    level = st.sidebar.container()
    columns = [cell for _ in range(2) for cell in st.sidebar.columns(2, gap="xsmall")]
    start = round(100 * settings["service_level"], 10)
    percentage = level.number_input(
        "Service level, in %",
        min(start, 1.0),
        100.0,
        start,
        step=0.5,
        format="%g",
        help="The probability of getting through the whole horizon with no shortage.",
        **kept("service_level", start),
    )
    settings["service_level"] = round(percentage / 100, 12)
    for column, (key, (label, meaning)) in zip(columns, _AMOUNTS.items(), strict=True):
        usual = None if isinstance(settings[key], list) else settings[key]
        entered = column.number_input(
            label,
            0.0,
            LARGEST,
            usual,
            step=1.0,
            format="%.10g",
            placeholder="By period",
            help=meaning,
            **kept(key, usual),
        )
        settings[key] = settings[key] if entered is None else entered
    return settings
