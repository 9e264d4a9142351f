import sqlite3
from contextlib import closing, contextmanager

import pytest
import streamlit as st

from slscc_core import Case, InputError
from slscc_core.planning.working_case import WorkingCase
from slscc_core.storage import database
from slscc_core.storage.workspace import Workspace
from slscc_ui.session import state


@pytest.fixture(autouse=True)
def tab(monkeypatch):
    monkeypatch.setattr(st, "session_state", {"workspace": Workspace("local")})
    monkeypatch.setattr(database, "WAIT_SECONDS", 0)
    Workspace("local").store(WorkingCase(Case([1], name="stored")))


@contextmanager
def locked():
    with closing(sqlite3.connect(Workspace("local").path, isolation_level=None)) as db:
        db.execute("BEGIN EXCLUSIVE")
        yield


def test_edits_made_under_a_lock_are_stored_once_it_ends():
    state.work()
    with locked():
        state.load(Case([2], name="second"))
        state.load(Case([3], name="third"))
        state.edit(setup_cost=9)
    assert "kept in this tab only" in st.session_state["error"]
    state.catch_up()
    assert Workspace("local").current().case == Case([3], name="third", setup_cost=9)
    assert Workspace("local").names("undo") == ["stored", "second"]


def test_a_tab_opened_under_a_lock_gets_its_case_once_it_ends():
    with locked():
        assert state.work().case.name != "stored"
    state.catch_up()
    assert state.work().case.name == "stored"


def test_a_backup_whose_edits_are_no_tables_is_refused():
    Workspace("other").store(WorkingCase(Case([1]), draft={"periods": {"a": [1]}, "scenarios": {}}))
    with pytest.raises(InputError, match="cannot be read"):
        state.restore(Workspace("other").backup())
    assert state.work().case.name == "stored"
