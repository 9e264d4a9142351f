"""The last run's plans in the visitor's workspace, where they outlast the server."""

import json
from contextlib import suppress
from dataclasses import asdict
from typing import Any, NamedTuple

from slscc_core.catalogue.result import Catalogue
from slscc_core.catalogue.store import usable_path
from slscc_core.catalogue.tables import change_frame, orders_now
from slscc_core.common.errors import SlsccError
from slscc_core.demand.finding import KINDS, Finding
from slscc_core.planning.routine.handover import Plans, followed_plan
from slscc_core.plant import summary, tables
from slscc_core.plant.result import PlantResult
from slscc_core.storage.workspace import Workspace
from slscc_ui.catalogue.draft import FORMAT
from slscc_ui.widgets.upload_answers import UNREADABLE

NAME = "catalogue/result"


class RunRoutine(NamedTuple):
    """What the monthly routine needs of a run."""

    plans: Plans  # to close a period with; none while an item is not reached
    changes: list[dict[str, Any]] | None  # as under `since_last_plan`
    findings: dict[str, list[Finding]]  # by item


class StoredRun(NamedTuple):
    """A finished run, as the workspace has it."""

    run_id: str
    signature: str  # of the inputs
    plans: Catalogue | PlantResult
    routine: RunRoutine


def store(owner: str, run: StoredRun) -> bool:
    """Keep a run, and say whether that worked. A catalogue's items stay in their own store."""
    data: dict[str, Any] = {"format": FORMAT, "id": run.run_id, "signature": run.signature}
    data["routine"], plans = run.routine._asdict(), run.plans
    if isinstance(plans, PlantResult):
        data["plant"] = plans.to_dict()
    else:
        data |= {"keys": {item: key.hex() for item, key in plans.keys.items()}, "notes": plans.request_notes}
    with suppress(SlsccError):
        Workspace(owner).blobs.put({NAME: json.dumps(data, default=asdict).encode()})
        return True
    return False


def stored(owner: str) -> StoredRun | None:
    """The owner's stored run; None if there is none, or it cannot be read."""
    with suppress(*UNREADABLE, AssertionError):
        data = json.loads(Workspace(owner).blobs.get(NAME) or b"")
        if data["format"] == FORMAT:
            return StoredRun(str(data["id"]), str(data["signature"]), _plans(data), _routine(data))
    return None


def _routine(data: dict[str, Any]) -> RunRoutine:
    if "routine" not in data:
        return RunRoutine({}, None, {})
    plans, changes, findings = (data["routine"][key] for key in RunRoutine._fields)
    # Damage fails here, and not on the page.
    orders_now(plans)
    change_frame(changes or (), plans)
    for plan in plans.values():
        followed_plan(plan)
    found = {item: [Finding(**one) for one in own if one["kind"] in KINDS] for item, own in findings.items()}
    return RunRoutine(plans, changes, found)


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
