"""What the Catalogue page's fields hold. It is kept in the workspace, with the uploaded files."""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any, Self

import streamlit as st

from slscc_core.catalogue.closed_periods import ClosedPeriods
from slscc_core.common.checks import whole
from slscc_core.common.errors import SlsccError
from slscc_core.demand.edits import DemandEdits
from slscc_core.model.carry_over import SERVICE_LEVEL
from slscc_core.model.case import Case
from slscc_core.model.keys import TARGETS
from slscc_core.model.scenarios import MAX_PERIODS
from slscc_core.planning.routine.handover import COUNTED
from slscc_core.reading import ReadOptions
from slscc_core.reading.meaning.resource_table import ResourceRow
from slscc_core.reading.meaning.routing import UseRow
from slscc_core.storage.folders import SAMPLES
from slscc_ui.session import state
from slscc_ui.widgets.upload import held, hold
from slscc_ui.widgets.upload_answers import UNREADABLE, options_from

DEMAND, TABLE, RESOURCES = "catalogue_demand", "catalogue_table", "catalogue_resources"
KINDS = {DEMAND: "history", TABLE: "costs", RESOURCES: "resources"}
SAMPLE = {DEMAND: "history.csv", TABLE: "items.csv"}
PLANT_SAMPLE = {DEMAND: "plant_history.csv", TABLE: "plant_items.csv", RESOURCES: "plant_resources.csv"}
FORMAT = 1
_DEFAULTS = {"service_level": SERVICE_LEVEL, "setup_cost": 100.0, "holding_cost": 1.0}
_DRAFT, _KEPT, _DIGESTS = "catalogue.draft", "catalogue.kept", "catalogue.digests"
_NO_INPUT = ("entered", "undo", "sources")  # the fields that no plan depends on


@dataclass
class Draft:
    """The page's field values, and its edits to the tables. Rows that are None come from the files."""

    horizon: int = 12
    defaults: dict[str, Any] = field(default_factory=_DEFAULTS.copy)
    item_edits: dict[str, dict[str, Any]] = field(default_factory=dict)
    use_rows: list[UseRow] | None = None
    resource_rows: list[ResourceRow] | None = None
    edited_periods: list[str] = field(default_factory=list)  # for any other, the file's rows still count
    sources: dict[str, str] = field(default_factory=dict)  # what each kind of edit was made to
    demand_edits: dict[str, DemandEdits] = field(default_factory=dict)
    closed: ClosedPeriods | None = None
    freeze: int = 0
    entered: dict[str, dict[str, float]] = field(default_factory=dict)  # for the next closing, by item
    undo: list[tuple[int, str]] = field(default_factory=list)  # where each step is kept, and its label

    def follow(self, kind: str, source: str) -> None:
        """Drop the edits of a kind once the files that they were made to are replaced."""
        if self.sources.setdefault(kind, source) != source:
            self.sources[kind] = source
            setattr(self, kind, getattr(Draft(), kind))

    def typed_stock(self) -> dict[str, dict[str, Any]]:
        """The edits to items' stock and open orders, which hold only until the next closing."""
        typed = {item: {k: own[k] for k in COUNTED if k in own} for item, own in self.item_edits.items()}
        return {item: own for item, own in typed.items() if own}

    def set_typed_stock(self, typed: dict[str, dict[str, Any]]) -> None:
        """Put these in place of `typed_stock`."""
        edits = {item: {k: own[k] for k in own if k not in COUNTED} for item, own in self.item_edits.items()}
        edits |= {item: edits.get(item, {}) | own for item, own in typed.items()}
        self.item_edits = {item: own for item, own in edits.items() if own}

    def checked(self) -> Self:
        """This draft, whose fields came from JSON, with their types restored. Damage raises `UNREADABLE`."""
        if not isinstance(self.horizon, int) or not 1 <= self.horizon <= MAX_PERIODS:
            raise ValueError(self.horizon)
        Case([0], **self.defaults)
        (_,) = self.defaults.keys() & TARGETS  # exactly one
        data: dict[str, Any] = vars(self)
        self.item_edits = {item: dict(edits) for item, edits in self.item_edits.items()}
        self.use_rows = self.use_rows and [UseRow(*row) for row in self.use_rows]
        self.resource_rows = self.resource_rows and [ResourceRow(*row) for row in self.resource_rows]
        self.demand_edits = {item: DemandEdits(**edits) for item, edits in data["demand_edits"].items()}
        self.closed = self.closed and ClosedPeriods(*self.closed).checked()
        self.freeze = whole(self.freeze, "freeze", 0)
        self.entered = {item: {k: float(v) for k, v in own.items()} for item, own in self.entered.items()}
        self.undo = [(int(place), str(label)) for place, label in self.undo]
        return self


def draft() -> Draft:
    """This tab's draft. A new tab starts from the workspace's, and takes the files from there too."""
    if _DRAFT not in st.session_state:
        st.session_state[_DRAFT] = Draft()
        with suppress(*UNREADABLE):
            st.session_state[_DRAFT] = _restored()
        st.session_state[_KEPT] = signature(())
    return st.session_state[_DRAFT]


def keep() -> None:
    """Write the draft and the files to the workspace, if they have changed."""
    if (now := signature(())) == st.session_state[_KEPT]:
        return
    st.session_state[_KEPT] = now
    blobs = {f"catalogue/{slot}": file and file[1] for slot in KINDS for file in [held(slot)]}
    try:
        state.workspace().blobs.put(blobs | {"catalogue/draft": _described()})
    except SlsccError as error:
        st.session_state["error"] = f"These tables are kept in this tab only. {error}"


def signature(without: tuple[str, ...] = _NO_INPUT) -> str:
    """Equal for equal files, fields and edits."""
    return hashlib.sha256(_described(without) + "".join(map(file_digest, KINDS)).encode()).hexdigest()


def file_digest(slot: str) -> str:
    """Stands for the content of a slot's file, which may be too large to hash on every run of the page."""
    data, known = (held(slot) or ("", b""))[1], st.session_state.setdefault(_DIGESTS, {})
    if slot not in known or known[slot][0] is not data:
        known[slot] = data, hashlib.sha256(data).hexdigest()
    return known[slot][1]


def load_sample(files: dict[str, str]) -> None:
    """Put synthetic files in the page's slots."""
    if files:
        draft().closed, draft().entered, draft().undo = None, {}, []
    for slot, name in files.items():
        hold(slot, f"{name} (synthetic)", (SAMPLES / name).read_bytes(), ReadOptions(prefer=KINDS[slot]))


def hold_stored(slot: str, file: dict[str, Any], content: bytes) -> None:
    """Put a file back in its slot, from its name and options as JSON."""
    hold(slot, str(file["name"]), content, options_from(file["options"]))


def _described(without: tuple[str, ...] = ()) -> bytes:
    files = {slot: {"name": file[0], "options": asdict(file[2])} for slot in KINDS if (file := held(slot))}
    fields = {key: value for key, value in vars(draft()).items() if key not in without}
    data = {"format": FORMAT, "files": files, "fields": fields}
    return json.dumps(data, sort_keys=True, default=DemandEdits.to_dict).encode()


def _restored() -> Draft:
    blobs = state.workspace().blobs
    data = json.loads(blobs.get("catalogue/draft") or b"")
    if data["format"] != FORMAT:
        return Draft()
    fields = Draft(**data["fields"]).checked()
    for slot in KINDS.keys() & data["files"].keys():
        if (content := blobs.get(f"catalogue/{slot}")) is not None:
            hold_stored(slot, data["files"][slot], content)
    return fields
