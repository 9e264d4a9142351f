"""The working case of this browser tab. Every change is also written to the workspace."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from slscc_core.common.errors import InputError, SlsccError, WorkspaceError
from slscc_core.demand.model import DemandModel
from slscc_core.model.case import Case
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading import Reading
from slscc_core.reading.case_file import read_case
from slscc_core.storage.backup import Backup
from slscc_core.storage.folders import SAMPLES
from slscc_core.storage.workspace import UNDO_DEPTH, Workspace
from slscc_ui.session import visitor
from slscc_ui.session.case_tables import CaseTables

SAMPLE_FILES = {
    "Garden benches, monthly": "monthly.json",
    "Oat drink, weekly": "weekly.json",
    "Teaching case": "teaching.json",
    "Wagner and Whitin (1958)": "wagner_whitin_1958.json",
}


def workspace() -> Workspace:
    """The visitor's store of working and saved cases.

    For saved cases: `names()`, `save(name, work)`, `saved(name)` and `delete(name)`. Other data goes into
    its `blobs`.
    """
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace(visitor.owner())
    return st.session_state["workspace"]


def work() -> WorkingCase:
    """This tab's working case: at first the workspace's current one, or else the monthly sample."""
    if "work" not in st.session_state:
        _read_stored()
    if "work" not in st.session_state:
        st.session_state["work"] = WorkingCase(read_case(SAMPLES / "monthly.json"))
    return st.session_state["work"]


def catch_up() -> None:
    """Read or write what could not be while the workspace was out of use."""
    if "unstored" in st.session_state:
        _store()
    elif "unread" in st.session_state:
        _read_stored()


def edit(**keys: Any) -> None:
    """Change keys of the working case, as in `edit(service_level=0.9)`."""
    old = work()
    case = old.case.replace(**keys)
    draft = old.draft and CaseTables.from_dict(old.draft).following(old.case, case).to_dict()
    put(replace(old, case=case, draft=draft))


def put(new: WorkingCase, undoable: bool = False) -> None:
    """Make `new` the working case and store it. If `undoable`, Undo brings the old one back."""
    old, replaced = work(), st.session_state.setdefault("unstored", deque(maxlen=UNDO_DEPTH))
    if undoable:
        replaced.append(old)
    st.session_state["work"] = new
    st.session_state.pop("unread", None)
    _store()


def restore(backup: Backup) -> None:
    """Add a backup to the workspace, and start this tab afresh from it."""
    catch_up()
    workspace().restore(backup, _check_draft)
    for key in st.session_state.keys() - {*visitor.KEYS, "navigated"}:
        del st.session_state[key]


def load(case: Case, model: DemandModel | None = None, calibrate: bool = True) -> None:
    """Replace the working case. Undo brings the present one back."""
    put(WorkingCase(case, model, calibrate), undoable=True)


def adopt(reading: Reading, case: Case) -> None:
    """Replace the working case with `case`, which `adopted` made of a file. Undo brings this one back."""
    if reading.kind == "costs":  # they leave the demand, and so the model behind it, as it was
        put(replace(work(), case=case, draft=None), undoable=True)
    else:
        put(reading.work or WorkingCase(case, None, work().calibrate), undoable=True)


def load_sample(file: str) -> None:
    """Replace the working case with a file from the samples folder."""
    load(read_case(SAMPLES / file))


def history(shelf: str) -> list[str]:
    """The names on the 'undo' or the 'redo' shelf, latest last."""
    with _kept_in_tab():
        return workspace().names(shelf)
    return []


def step(shelf: str) -> None:
    """Undo or redo: take the working case from the 'undo' or the 'redo' shelf, if it holds one."""
    with reported():
        st.session_state["work"] = workspace().step(shelf, work()) or work()


@contextmanager
def reported() -> Iterator[None]:
    """Keep a `SlsccError` to show at the top of the page. For callbacks, which run before the page."""
    try:
        yield
    except SlsccError as error:
        st.session_state["error"] = str(error)


def _read_stored() -> None:
    st.session_state["unread"] = True
    with _kept_in_tab():
        if stored := workspace().current():
            st.session_state["work"] = stored
        del st.session_state["unread"]
    with suppress(WorkspaceError):  # the next visit will count
        workspace().note_visit()


def _store() -> None:
    """Write the working case, and the cases that it has replaced since the last write."""
    replaced = st.session_state["unstored"]
    with _kept_in_tab():
        for old in list(replaced) or [None]:
            workspace().store(work(), old)
            if old:
                replaced.popleft()
        del st.session_state["unstored"]


def _check_draft(work: WorkingCase) -> None:
    """Raises if the edits are not even tables, which would break every page."""
    if work.draft:
        with suppress(InputError):
            CaseTables.from_dict(work.draft).to_case(work.case)


@contextmanager
def _kept_in_tab() -> Iterator[None]:
    """A broken workspace must not stop the planner."""
    try:
        yield
    except WorkspaceError as error:
        st.session_state["error"] = (
            f"Your work is kept in this tab only, so download it before you leave. {error}"
        )
