"""The catalogue page's inputs: demand, an item table, and defaults for what the table leaves out."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from slscc_core.catalogue.request import Request
from slscc_core.checks import LARGEST
from slscc_core.demand.outlook import SERVICE_LEVEL
from slscc_core.files.reader import Reading, ReadOptions, read_file
from slscc_core.folders import SAMPLES
from slscc_core.scenarios import MAX_PERIODS
from slscc_ui.fields import bound
from slscc_ui.text import literal
from slscc_ui.upload import upload

DEMAND, TABLE = "catalogue_demand", "catalogue_table"
_COSTS = {
    "setup_cost": ("Set-up cost", 100.0),
    "holding_cost": ("Holding cost", 1.0),
    "unit_cost": ("Unit cost", 0.0),
    "initial_stock": ("Initial stock", 0.0),
}


@dataclass
class Draft:
    """What the page's fields hold. `files` are those that came from the sample or from an earlier run."""

    horizon: int = 12
    defaults: dict[str, Any] = field(
        default_factory=lambda: (
            {key: value for key, (_, value) in _COSTS.items()} | {"service_level": SERVICE_LEVEL}
        )
    )
    files: dict[str, Reading | None] = field(default_factory=dict)


def draft(last: Request | None = None) -> Draft:
    """A new tab starts from the visitor's last run."""
    if "catalogue.draft" not in st.session_state:
        st.session_state["catalogue.draft"] = (
            Draft(last.horizon, dict(last.defaults), {DEMAND: last.demand, TABLE: last.table})
            if last
            else Draft()
        )
    return st.session_state["catalogue.draft"]


def load_sample() -> Request:
    demand = read_file(SAMPLES / "history.csv", ReadOptions(prefer="history"))
    table = read_file(SAMPLES / "items.csv", ReadOptions(kind="costs"))
    fields = draft()
    demand, table = (replace(reading, name="Synthetic sample") for reading in (demand, table))
    fields.files = {DEMAND: demand, TABLE: table}
    return Request(demand, fields.horizon, dict(fields.defaults), table)


def inputs() -> Request | None:
    """None until there is demand, and while an item table is not read yet."""
    left, right = st.columns(2, gap="medium")
    with left:
        demand = _file(DEMAND, "Sales history or forecast of all items", "history")
    with right:
        table = _file(TABLE, "Item table: costs, stock and rules (optional)", "costs")
        if not table:
            _template()
    _defaults()
    if demand is None or (table is None and _is_uploaded(TABLE)):
        return None
    return Request(demand, draft().horizon, dict(draft().defaults), table)


def _file(slot: str, label: str, prefer: str) -> Reading | None:
    kept = draft().files.get(slot)
    if kept is None:
        return upload(slot, label, prefer)
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{literal(kept.summary())}** · :gray[{literal(kept.name)}]", width="stretch")
        drop = partial(draft().files.update, {slot: None})
        st.button("Another file", key=f"{slot}.drop", type="tertiary", icon=":material/close:", on_click=drop)
    return kept


def _template() -> None:
    st.download_button(
        "Example of an item table",
        (SAMPLES / "items.csv").read_bytes(),
        "items.csv",
        "text/csv",
        type="tertiary",
        icon=":material/download:",
        on_click="ignore",
    )


def _defaults() -> None:
    fields = draft()
    horizon, level, *columns = st.columns(2 + len(_COSTS))
    horizon.number_input(
        "Periods to plan",
        1,
        MAX_PERIODS,
        **bound("catalogue.horizon", fields.horizon, partial(setattr, fields, "horizon")),
    )
    level.number_input(
        "Service level, in %",
        1.0,
        100.0,
        step=0.5,
        format="%g",
        **bound(
            "catalogue.service_level",
            round(100 * fields.defaults["service_level"], 10),
            lambda value: fields.defaults.update(service_level=round(value / 100, 12)),
        ),
    )
    for column, (key, (label, _)) in zip(columns, _COSTS.items(), strict=True):
        change = partial(fields.defaults.__setitem__, key)
        column.number_input(
            label,
            0.0,
            LARGEST,
            step=1.0,
            format="%.10g",
            **bound(f"catalogue.{key}", fields.defaults[key], change),
        )
    st.caption("The service level, costs and stock here apply wherever the item table gives none.")


def has_demand() -> bool:
    return bool(draft().files.get(DEMAND)) or _is_uploaded(DEMAND)


def _is_uploaded(slot: str) -> bool:
    """Also while the file is being read, or has a question open."""
    return f"{slot}.file" in st.session_state
