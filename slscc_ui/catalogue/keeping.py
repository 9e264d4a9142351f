"""The last run's plans in the visitor's workspace, where they outlast the server."""

import json
from contextlib import suppress
from typing import Any, NamedTuple

from slscc_core.catalogue.result import Catalogue
from slscc_core.catalogue.store import usable_path
from slscc_core.common.errors import SlsccError
from slscc_core.plant import summary, tables
from slscc_core.plant.result import PlantResult
from slscc_core.storage.workspace import Workspace
from slscc_ui.catalogue.draft import FORMAT, UNREADABLE

_NAME = "catalogue/result"


class StoredRun(NamedTuple):
    """A finished run, as the workspace has it."""

    run_id: str
    signature: str  # of the inputs
    plans: Catalogue | PlantResult


def store(owner: str, run_id: str, signature: str, plans: Catalogue | PlantResult) -> bool:
    """Keep a run, and say whether that worked. A catalogue's items stay in their own store."""
    data: dict[str, Any] = {"format": FORMAT, "id": run_id, "signature": signature}
    if isinstance(plans, PlantResult):
        data["plant"] = plans.to_dict()
    else:
        data |= {"keys": {item: key.hex() for item, key in plans.keys.items()}, "notes": plans.request_notes}
    with suppress(SlsccError):
        Workspace(owner).blobs.put({_NAME: json.dumps(data).encode()})
        return True
    return False


def stored(owner: str) -> StoredRun | None:
    """The owner's stored run; None if there is none, or it cannot be read."""
    with suppress(*UNREADABLE, IndexError, AssertionError):
        data = json.loads(Workspace(owner).blobs.get(_NAME) or b"")
        if data["format"] == FORMAT:
            return StoredRun(str(data["id"]), str(data["signature"]), _plans(data))
    return None


def _plans(data: dict[str, Any]) -> Catalogue | PlantResult:
    if "plant" not in data:
        keys = {item: bytes.fromhex(key) for item, key in data["keys"].items()}
        return Catalogue(usable_path()[0], keys, 0, tuple(map(str, data["notes"])))
    result = PlantResult.from_dict(data["plant"])
    # A damaged result fails here, and not on the page.
    summary.sentences(result)
    for rows in tables.TABLES.values():
        rows(result)
    return result
