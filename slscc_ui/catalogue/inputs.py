"""The catalogue page's inputs: demand, an item table, resources, and defaults."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from slscc_core.catalogue.plant_request import PlantRequest, resource_rows, use_rows
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.runner import unshared
from slscc_core.reading import Reading, ReadOptions
from slscc_core.reading.meaning.conversion import for_plan
from slscc_core.reading.meaning.resource_table import ResourceRow
from slscc_core.reading.spelling import spelt_alike
from slscc_core.storage.folders import SAMPLES
from slscc_ui.catalogue import editors, undo
from slscc_ui.catalogue.defaults import default_fields
from slscc_ui.catalogue.draft import DEMAND, KINDS, RESOURCES, TABLE, draft, file_digest, signature
from slscc_ui.widgets.demand_edits import edits_of
from slscc_ui.widgets.shared_files import offer, share
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.upload import amend, held, hold, upload

_REQUEST, _INSTEAD = "catalogue.request", "catalogue.instead"
SECONDS, SECONDS_PER_ITEM = 6.0, 0.25  # of a plant's search, before the page offers a longer one


@dataclass(frozen=True, eq=False)
class Inputs:
    """What the page's files and fields ask for. With resources, that is a plant."""

    file: Reading  # the demand, without what closed periods add to it or hold back
    request: Request
    plant: PlantRequest | None = None
    resource_rows: tuple[ResourceRow, ...] = ()  # as the editor has them, unfinished ones included

    def notes(self) -> list[str]:
        """What to know before planning."""
        edited = [
            f"{item}: {said}" for item, own in self.request.demand_edits.items() if (said := own.summary())
        ]
        return [
            *self.request.notes(),
            *edited,
            *(self.plant.notes() if self.plant else unshared(self.request)),
        ]


def inputs() -> Inputs | None:
    """Draw the files, defaults and editors, and return what they ask for.

    None until there is demand, and while a table is not read yet.
    """
    fields = draft()
    # What was read from a file needs the whole width.
    left, right = (st.container(), st.container()) if has_file() else st.columns(2, gap="medium")
    with left:
        offer("Demand", DEMAND, taken=_take_edits)
        if held(DEMAND) and (sent := st.session_state.get(_INSTEAD)):
            label = f"Use {literal(sent[0][0])} from the Demand page instead"
            st.button(label, type="primary", icon=":material/file_copy:", on_click=_take, args=sent)
        demand = upload(DEMAND, "Sales history or forecast of all items", KINDS[DEMAND])
        share("Catalogue", DEMAND, demand)
    with right:
        offer("Demand", TABLE, is_demand=False)
        check = partial(for_plan, frequency=demand.frequency, defaults=fields.defaults) if demand else None
        table = upload(TABLE, "Item table: costs, stock and rules (optional)", KINDS[TABLE], check)
    if demand and table:
        _spell_alike({DEMAND: demand, TABLE: table})
    default_fields(demand.frequency if demand else None)
    if demand is None or (table is None and held(TABLE)):
        return None
    fields.follow("item_edits", f"{file_digest(TABLE)} {demand.frequency}")
    fields.follow("use_rows", file_digest(TABLE))
    fields.follow("resource_rows", f"{file_digest(RESOURCES)} {demand.frequency}")
    _follow_items(demand)
    request = _request(demand, table)
    editing = st.expander(
        "Edit the items", key="catalogue.editing", on_change="rerun", icon=":material/edit:"
    )
    if editing.open:
        with editing:
            editors.item_editor(request)
    is_used = bool(held(RESOURCES) or fields.resource_rows or (table and table.routing))
    with st.expander(
        "Shared machines and other resources", is_used, icon=":material/precision_manufacturing:"
    ):
        return _with_resources(demand, request)


def receive(file: tuple[str, bytes, ReadOptions], demand: Reading) -> None:
    """Take the demand that the Demand page has sent. In place of another file it is only offered."""
    if (own := held(DEMAND)) and own[1] != file[1]:
        st.session_state[_INSTEAD] = file, demand
    else:
        _take(file, demand)


def _take(file: tuple[str, bytes, ReadOptions], demand: Reading) -> None:
    st.session_state.pop(_INSTEAD, None)
    hold(DEMAND, *file)
    amend(DEMAND, demand)
    _take_edits(demand)


def _take_edits(demand: Reading) -> None:
    """The findings that were reversed and the periods edited on the Demand page hold here too."""
    edits = {item: edits_of(series) for item, series in demand.series.items()}
    draft().demand_edits |= {item: own for item, own in edits.items() if own}


def _follow_items(demand: Reading) -> None:
    """A longer history keeps what was typed for its items, and a file of other items does not."""
    fields = draft()
    fields.demand_edits = {item: own for item, own in fields.demand_edits.items() if item in demand.series}
    if fields.use_rows:
        fields.use_rows = [
            row for row in fields.use_rows if not row.item or row.item in demand.series
        ] or None
    if fields.closed and not fields.closed.applies_to(demand):
        undo.forget_closings()


def _request(demand: Reading, table: Reading | None) -> Request:
    """Kept while the inputs stay the same, as moving many items on takes a while."""
    fields, basis = draft(), (signature(), demand, table)
    if st.session_state.get(_REQUEST, (None,))[0] != basis:
        edits = {item: dict(own) for item, own in fields.item_edits.items()}
        request = Request(
            demand, fields.horizon, dict(fields.defaults), table, {}, edits, dict(fields.demand_edits)
        )
        st.session_state[_REQUEST] = (
            basis,
            fields.closed.request(request, fields.freeze) if fields.closed else request,
        )
    return st.session_state[_REQUEST][1]


def _with_resources(demand: Reading, request: Request) -> Inputs | None:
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
    st.caption(
        f"**Resources,** with their hours in each {demand.frequency or 'period'}. "
        "Click the empty row to add one. Period is only for a further row that differs."
    )
    editors.resource_editor(rows, request.periods(next(iter(request.items))))
    if not named:
        return Inputs(demand, request)
    uses = use_rows(request) if fields.use_rows is None else fields.use_rows
    st.caption("**Time taken** by each unit and each set-up. Leave both blank where an item takes none.")
    editors.use_editor(uses, list(request.items), list(dict.fromkeys(row.resource for row in named)))
    if not (uses := [row for row in uses if row.item and (row.unit_time or row.setup_time)]):
        st.info("Type the times above, or add Resource, Run time and Set-up time to the item table.")
        return None
    seconds = SECONDS + SECONDS_PER_ITEM * len(request.items)
    plant = PlantRequest(request, named, uses, gap=None, time_limit=seconds, table_notes=notes)
    return Inputs(demand, plant.request, plant, tuple(rows))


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


def has_file() -> bool:
    """Whether there is a demand file or an item table, read or not."""
    return bool(held(DEMAND) or held(TABLE))
