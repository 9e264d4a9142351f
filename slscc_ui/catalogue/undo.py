"""Take back a closing, with the very plans that were on the page before it."""

import json
from dataclasses import asdict

import streamlit as st

from slscc_core.common.errors import InputError, SlsccError
from slscc_ui.catalogue import keeping, runs
from slscc_ui.catalogue.draft import DEMAND, Draft, draft, hold_stored
from slscc_ui.session import state, visitor
from slscc_ui.widgets.upload import held
from slscc_ui.widgets.upload_answers import UNREADABLE

DEPTH = 6
_FIELDS = ("closed", "horizon", "freeze", "entered")


def remember(label: str, with_demand: bool = False) -> None:
    """Keep what a step is about to change. `label` names the button that takes it back."""
    fields, run = draft(), runs.latest(visitor.owner())
    place = (fields.undo[-1][0] + 1) % DEPTH if fields.undo else 0
    file, blobs = held(DEMAND) if with_demand else None, state.workspace().blobs
    before = {
        "fields": {key: getattr(fields, key) for key in _FIELDS},
        "stock": fields.typed_stock(),
        "file": file and {"name": file[0], "options": asdict(file[2])},
    }
    try:
        result = blobs.get(keeping.NAME) if run and run.is_stored else None
        parts = json.dumps(before).encode(), file and file[1], result
        blobs.put(dict(zip(_names(place), parts, strict=True)))
        fields.undo = [*fields.undo[1 - DEPTH :], (place, label)]
    except SlsccError as error:
        fields.undo = []
        st.session_state["error"] = f"This step cannot be undone. {error}"


def forget_closings() -> None:
    """Go back to the files' own sales and stock, as a step that can be undone."""
    remember("Back to the last closing")
    draft().closed, draft().entered = None, {}


def undo() -> bool:
    """Take back the last step, and say whether its plans came back too."""
    fields, blobs, owner = draft(), state.workspace().blobs, visitor.owner()
    names = _names(fields.undo.pop()[0])
    try:
        described, content, result = map(blobs.get, names)
        before = json.loads(described or b"")
        earlier = Draft(**before["fields"]).checked()
        fields.set_typed_stock(before["stock"])
        if content is not None:
            hold_stored(DEMAND, before["file"], content)
    except UNREADABLE:
        raise InputError("That step can no longer be undone: the workspace has lost its record.") from None
    vars(fields).update({key: getattr(earlier, key) for key in _FIELDS})
    runs.drop(owner)
    blobs.put(dict.fromkeys(names) | {keeping.NAME: result})
    runs.restore(owner)
    return runs.latest(owner) is not None


def _names(place: int) -> list[str]:
    return [f"catalogue/undo {place} {part}" for part in ("fields", "demand", "result")]
