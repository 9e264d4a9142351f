"""The catalogue page's inputs: demand, an item table, and defaults for what the table leaves out."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from slscc_core.catalogue.request import Request
from slscc_core.common.checks import LARGEST
from slscc_core.model.carry_over import SERVICE_LEVEL
from slscc_core.model.keys import EVERYDAY, LOT_RULES, SETTINGS
from slscc_core.model.scenarios import MAX_PERIODS
from slscc_core.reading import Reading, ReadOptions, read_file
from slscc_core.reading.meaning.conversion import for_plan
from slscc_core.reading.spelling import spelt_alike
from slscc_core.storage.folders import SAMPLES
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.upload import amend, upload

DEMAND, TABLE = "catalogue_demand", "catalogue_table"
_LABELS = {"capacity": "Capacity of each item", "lead_time": "Lead time in periods"}  # clearer here
_DEFAULTS = {"service_level": SERVICE_LEVEL, "setup_cost": 100.0, "holding_cost": 1.0}


@dataclass
class Draft:
    """What the page's fields hold. `files` are those that came from the sample or from an earlier run."""

    horizon: int = 12
    defaults: dict[str, Any] = field(default_factory=_DEFAULTS.copy)
    files: dict[str, Reading | None] = field(default_factory=dict)


def draft(last: Request | None = None) -> Draft:
    """This tab's field values. A new tab starts from the visitor's last run."""
    if "catalogue.draft" not in st.session_state:
        st.session_state["catalogue.draft"] = (
            Draft(last.horizon, dict(last.defaults), {DEMAND: last.demand, TABLE: last.table})
            if last
            else Draft()
        )
    return st.session_state["catalogue.draft"]


def load_sample() -> Request:
    """Put the synthetic history and item table in the page's fields, and return their request."""
    demand = read_file(SAMPLES / "history.csv", ReadOptions(prefer="history"))
    table = read_file(SAMPLES / "items.csv", ReadOptions(kind="costs"))
    fields = draft()
    demand, table = (replace(reading, name="Synthetic sample") for reading in (demand, table))
    fields.files = {DEMAND: demand, TABLE: table}
    return Request(demand, fields.horizon, dict(fields.defaults), table)


def inputs() -> Request | None:
    """Draw the file and default fields, and return the request that they make.

    None until there is demand, and while an item table is not read yet.
    """
    # What was read from a file needs the whole width.
    left, right = (st.container(), st.container()) if has_file() else st.columns(2, gap="medium")
    with left:
        demand = _file(DEMAND, "Sales history or forecast of all items", "history")
    with right:
        check = partial(for_plan, frequency=demand.frequency, defaults=draft().defaults) if demand else None
        table = _file(TABLE, "Item table: costs, stock and rules (optional)", "costs", check)
    if demand and table:
        _spell_alike({DEMAND: demand, TABLE: table})
    _defaults()
    if demand is None or (table is None and _is_uploaded(TABLE)):
        return None
    return Request(demand, draft().horizon, dict(draft().defaults), table)


def _spell_alike(readings: dict[str, Reading]) -> None:
    """Where one file's names show the other's code page, keep the better reading and draw it."""
    for slot, better in zip(readings, spelt_alike(*readings.values()), strict=True):
        if better is not readings[slot]:
            if draft().files.get(slot):
                draft().files[slot] = better
            else:
                amend(slot, better)
            st.rerun()


def _file(
    slot: str, label: str, prefer: str, check: Callable[[Reading], object] | None = None
) -> Reading | None:
    kept = draft().files.get(slot)
    if kept is None:
        return upload(slot, label, prefer, check)
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{literal(kept.summary())}** · :gray[{literal(kept.name)}]", width="stretch")
        drop = partial(draft().files.update, {slot: None})
        st.button("Another file", key=f"{slot}.drop", type="tertiary", icon=":material/close:", on_click=drop)
    return kept


def example_button() -> None:
    """Draw a button that downloads the sample item table."""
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
    horizon, level, *costs, rules = st.columns(3 + len(EVERYDAY), vertical_alignment="bottom")
    horizon.number_input(
        "Periods to plan",
        1,
        MAX_PERIODS,
        **bound("catalogue.horizon", fields.horizon, partial(setattr, fields, "horizon")),
    )
    level.number_input(
        "Service level, %",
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
    for column, key in zip(costs, EVERYDAY, strict=True):
        with column:
            _amount(key)
    with rules.popover("Plant rules", width="stretch"):
        for key in (*LOT_RULES, "lead_time"):
            _amount(key)
    st.caption("The service level, costs, stock and rules here apply wherever the item table gives none.")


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


def has_file() -> bool:
    """Whether there is a demand file or an item table, uploaded or kept in the draft."""
    return any(draft().files.get(slot) or _is_uploaded(slot) for slot in (DEMAND, TABLE))


def _is_uploaded(slot: str) -> bool:
    """Also while the file is being read, or has a question open."""
    return f"{slot}.file" in st.session_state
