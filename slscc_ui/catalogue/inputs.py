"""The catalogue page's inputs: demand, an item table, resources, and defaults."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from slscc_core.catalogue.plant_request import PlantRequest, resource_rows, use_rows
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.runner import unshared
from slscc_core.common.checks import LARGEST
from slscc_core.model.keys import EVERYDAY, LOT_RULES, SETTINGS
from slscc_core.model.scenarios import MAX_PERIODS
from slscc_core.reading import Reading
from slscc_core.reading.meaning.conversion import for_plan
from slscc_core.reading.meaning.resource_table import ResourceRow
from slscc_core.reading.spelling import spelt_alike
from slscc_core.storage.folders import SAMPLES
from slscc_ui.catalogue import editors
from slscc_ui.catalogue.draft import DEMAND, KINDS, RESOURCES, TABLE, draft, file_digest
from slscc_ui.catalogue.target import target_choices, target_field
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.upload import amend, held, upload

_LABELS = {"capacity": "Capacity of each item", "lead_time": "Lead time in periods"}  # clearer here
SECONDS, SECONDS_PER_ITEM = 6.0, 0.25  # of a plant's search, before the page offers a longer one


@dataclass(frozen=True, eq=False)
class Inputs:
    """What the page's files and fields ask for. With resources, that is a plant."""

    request: Request
    plant: PlantRequest | None = None
    resource_rows: tuple[ResourceRow, ...] = ()  # as the editor has them, unfinished ones included

    def notes(self) -> list[str]:
        """What to know before planning."""
        return [*self.request.notes(), *(self.plant.notes() if self.plant else unshared(self.request))]


def inputs() -> Inputs | None:
    """Draw the files, defaults and editors, and return what they ask for.

    None until there is demand, and while a table is not read yet.
    """
    fields = draft()
    # What was read from a file needs the whole width.
    left, right = (st.container(), st.container()) if has_file() else st.columns(2, gap="medium")
    with left:
        demand = upload(DEMAND, "Sales history or forecast of all items", KINDS[DEMAND])
    with right:
        check = partial(for_plan, frequency=demand.frequency, defaults=fields.defaults) if demand else None
        table = upload(TABLE, "Item table: costs, stock and rules (optional)", KINDS[TABLE], check)
    if demand and table:
        _spell_alike({DEMAND: demand, TABLE: table})
    _defaults()
    if demand is None or (table is None and held(TABLE)):
        return None
    fields.follow("item_edits", f"{file_digest(TABLE)} {demand.frequency}")
    fields.follow("use_rows", f"{file_digest(TABLE)} {file_digest(DEMAND)}")
    fields.follow("resource_rows", f"{file_digest(RESOURCES)} {demand.frequency}")
    edits = {item: dict(own) for item, own in fields.item_edits.items()}
    request = Request(demand, fields.horizon, dict(fields.defaults), table, edits=edits)
    editing = st.expander(
        "Edit the items", key="catalogue.editing", on_change="rerun", icon=":material/edit:"
    )
    if editing.open:
        with editing:
            editors.item_editor(request)
    with st.expander("Shared machines and other resources", icon=":material/precision_manufacturing:"):
        return _with_resources(request)


def _with_resources(request: Request) -> Inputs | None:
    fields = draft()
    reading = upload(RESOURCES, "Resource table: capacity and overtime. Or type them below", KINDS[RESOURCES])
    if reading is None and held(RESOURCES):
        return None
    rows, notes = resource_rows(request, reading) if reading else ([], ())
    if fields.resource_rows is not None:
        rows = fields.resource_rows + [
            row for row in rows if row.period and row.period not in fields.edited_periods
        ]
    named = [row._replace(resource=row.resource.strip()) for row in rows if row.resource.strip()]
    st.caption("**Resources.** A row without a period holds wherever no other row does.")
    editors.resource_editor(rows, request.periods(next(iter(request.items))))
    if not named:
        return Inputs(request)
    uses = use_rows(request) if fields.use_rows is None else fields.use_rows
    st.caption("**Time taken** by each unit and each set-up, in the period of arrival.")
    editors.use_editor(uses, list(request.items), list(dict.fromkeys(row.resource for row in named)))
    seconds = SECONDS + SECONDS_PER_ITEM * len(request.items)
    plant = PlantRequest(
        request, named, [row for row in uses if row.item], gap=None, time_limit=seconds, table_notes=notes
    )
    return Inputs(request, plant, tuple(rows))


def _spell_alike(readings: dict[str, Reading]) -> None:
    """Where one file's names show the other's code page, keep the better reading and draw it."""
    for slot, better in zip(readings, spelt_alike(*readings.values()), strict=True):
        if better is not readings[slot]:
            amend(slot, better)
            st.rerun()


def example_buttons() -> None:
    """Draw a menu that downloads the sample tables."""
    examples = {
        "Item table": "items.csv",
        "Item table with resources": "plant_items.csv",
        "Resource table": "plant_resources.csv",
    }
    with st.popover("Example tables", type="tertiary"):
        for label, name in examples.items():
            content = (SAMPLES / name).read_bytes()
            st.download_button(
                label,
                content,
                name,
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
    with level:
        target_field(fields.defaults)
    for column, key in zip(costs, EVERYDAY, strict=True):
        with column:
            _amount(key)
    with rules.popover("Target and rules", width="stretch"):
        target_choices(fields.defaults)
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


def has_file() -> bool:
    """Whether there is a demand file or an item table, read or not."""
    return bool(held(DEMAND) or held(TABLE))
