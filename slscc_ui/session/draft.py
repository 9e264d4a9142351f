"""Table edits that do not make a valid case yet."""

from dataclasses import replace

import streamlit as st

from slscc_core.common.errors import InputError
from slscc_ui.session import state
from slscc_ui.session.case_tables import CaseTables


def case_tables() -> CaseTables:
    """The tables of the working case, with its unfinished edits."""
    work = state.work()
    seen, tables = st.session_state.get("case_tables", (None, None))
    if seen is not work:
        if work.draft:
            tables = CaseTables.from_dict(work.draft)
        elif seen is None or seen.draft:
            tables = CaseTables.of(work.case)
        else:
            tables = tables.following(seen.case, work.case)
        st.session_state["case_tables"] = (work, tables)
    return tables


def unfinished() -> str | None:
    """What keeps the edited tables from being a case."""
    if state.work().draft:
        try:
            case_tables().to_case(state.work().case)
        except InputError as error:
            return str(error)
    return None


def discard_unfinished() -> None:
    """Drop the table edits that do not make a valid case yet. Undo brings them back."""
    state.put(replace(state.work(), draft=None), undoable=True)
