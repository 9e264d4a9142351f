"""The working case of this browser tab. Every change is also written to the workspace."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import streamlit as st

from slscc_core.common.errors import SlsccError, WorkspaceError
from slscc_core.demand.model import DemandModel
from slscc_core.model.case import Case
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading.case_file import read_case
from slscc_core.storage.folders import SAMPLES
from slscc_core.storage.workspace import Workspace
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

    For saved cases: `names()`, `save(name, work)`, `saved(name)` and `delete(name)`.
    """
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace(visitor.owner())
    return st.session_state["workspace"]


def work() -> WorkingCase:
    """This tab's working case: at first the workspace's current one, or else the monthly sample."""
    if "work" not in st.session_state:
        stored = None
        with _kept_in_tab():
            stored = workspace().current()
        st.session_state["work"] = stored or WorkingCase(read_case(SAMPLES / "monthly.json"))
    return st.session_state["work"]


def edit(**keys: Any) -> None:
    """Change keys of the working case, as in `edit(service_level=0.9)`."""
    old = work()
    case = old.case.replace(**keys)
    draft = old.draft and CaseTables.from_dict(old.draft).following(old.case, case).to_dict()
    put(replace(old, case=case, draft=draft))


def put(new: WorkingCase, undoable: bool = False) -> None:
    """Make `new` the working case and store it. If `undoable`, Undo brings the old one back."""
    old = work()
    st.session_state["work"] = new
    with _kept_in_tab():
        workspace().store(new, old if undoable else None)


def load(case: Case, model: DemandModel | None = None, calibrate: bool = True) -> None:
    """Replace the working case. Undo brings the present one back."""
    put(WorkingCase(case, model, calibrate), undoable=True)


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


@contextmanager
def _kept_in_tab() -> Iterator[None]:
    """A broken workspace must not stop the planner."""
    try:
        yield
    except WorkspaceError as error:
        st.session_state["error"] = (
            f"Your work is kept in this tab only, so download it before you leave. {error}"
        )
