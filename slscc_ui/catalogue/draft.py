"""What the Catalogue page's fields hold. It is kept in the workspace, with the uploaded files."""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

import streamlit as st

from slscc_core.common.errors import SlsccError
from slscc_core.model.carry_over import SERVICE_LEVEL
from slscc_core.model.case import Case
from slscc_core.model.keys import TARGETS
from slscc_core.model.scenarios import MAX_PERIODS
from slscc_core.reading import ReadOptions
from slscc_core.reading.meaning.resource_table import ResourceRow
from slscc_core.reading.meaning.routing import UseRow
from slscc_core.storage.folders import SAMPLES
from slscc_ui.session import state
from slscc_ui.widgets.upload import held, hold

DEMAND, TABLE, RESOURCES = "catalogue_demand", "catalogue_table", "catalogue_resources"
KINDS = {DEMAND: "history", TABLE: "costs", RESOURCES: "resources"}
SAMPLE = {DEMAND: "history.csv", TABLE: "items.csv"}
PLANT_SAMPLE = {DEMAND: "plant_history.csv", TABLE: "plant_items.csv", RESOURCES: "plant_resources.csv"}
FORMAT = 1
_DEFAULTS = {"service_level": SERVICE_LEVEL, "setup_cost": 100.0, "holding_cost": 1.0}
_DRAFT, _KEPT, _DIGESTS = "catalogue.draft", "catalogue.kept", "catalogue.digests"
UNREADABLE = (SlsccError, ValueError, TypeError, KeyError, AttributeError, RecursionError)  # a backup's bytes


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

    def follow(self, kind: str, source: str) -> None:
        """Drop the edits of a kind once the files that they were made to are replaced."""
        if self.sources.setdefault(kind, source) != source:
            self.sources[kind] = source
            setattr(self, kind, getattr(Draft(), kind))


def draft() -> Draft:
    """This tab's draft. A new tab starts from the workspace's, and takes the files from there too."""
    if _DRAFT not in st.session_state:
        st.session_state[_DRAFT] = Draft()
        with suppress(*UNREADABLE):
            st.session_state[_DRAFT] = _restored()
        st.session_state[_KEPT] = signature()
    return st.session_state[_DRAFT]


def keep() -> None:
    """Write the draft and the files to the workspace, if they have changed."""
    if (now := signature()) == st.session_state[_KEPT]:
        return
    st.session_state[_KEPT] = now
    blobs = {f"catalogue/{slot}": file and file[1] for slot in KINDS for file in [held(slot)]}
    try:
        state.workspace().blobs.put(blobs | {"catalogue/draft": _described()})
    except SlsccError as error:
        st.session_state["error"] = f"These tables are kept in this tab only. {error}"


def signature() -> str:
    """Equal for equal files, fields and edits."""
    return hashlib.sha256(_described() + "".join(map(file_digest, KINDS)).encode()).hexdigest()


def file_digest(slot: str) -> str:
    """Stands for the content of a slot's file, which may be too large to hash on every run of the page."""
    data, known = (held(slot) or ("", b""))[1], st.session_state.setdefault(_DIGESTS, {})
    if slot not in known or known[slot][0] is not data:
        known[slot] = data, hashlib.sha256(data).hexdigest()
    return known[slot][1]


def load_sample(files: dict[str, str]) -> None:
    """Put synthetic files in the page's slots."""
    for slot, name in files.items():
        hold(slot, f"{name} (synthetic)", (SAMPLES / name).read_bytes(), ReadOptions(prefer=KINDS[slot]))


def _described() -> bytes:
    files = {slot: {"name": file[0], "options": asdict(file[2])} for slot in KINDS if (file := held(slot))}
    return json.dumps({"format": FORMAT, "files": files, "fields": vars(draft())}, sort_keys=True).encode()


def _restored() -> Draft:
    blobs = state.workspace().blobs
    data = json.loads(blobs.get("catalogue/draft") or b"")
    if data["format"] != FORMAT:
        return Draft()
    fields = Draft(**data["fields"])
    if not isinstance(fields.horizon, int) or not 1 <= fields.horizon <= MAX_PERIODS:
        return Draft()
    Case([0], **fields.defaults)
    (_,) = fields.defaults.keys() & TARGETS  # exactly one
    fields.item_edits = {item: dict(edits) for item, edits in fields.item_edits.items()}
    fields.use_rows = fields.use_rows and [UseRow(*row) for row in fields.use_rows]
    fields.resource_rows = fields.resource_rows and [ResourceRow(*row) for row in fields.resource_rows]
    for slot in KINDS.keys() & data["files"].keys():
        file, content = data["files"][slot], blobs.get(f"catalogue/{slot}")
        options: dict[str, Any] = {
            key: tuple(v) if isinstance(v, list) else v for key, v in file["options"].items()
        }
        if content is not None:
            hold(slot, str(file["name"]), content, ReadOptions(**options))
    return fields
