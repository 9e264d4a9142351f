import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from slscc_core import Case, InputError
from slscc_core.common.errors import WorkspaceError
from slscc_core.planning.working_case import WorkingCase
from slscc_core.storage.workspace import UNDO_DEPTH, Workspace
from tests import known


def work(name):
    return WorkingCase(Case([1, 2], name=name))


def test_work_is_there_for_the_next_tab():
    case = known.load("rules_mixed_1.json")
    Workspace("ann").store(WorkingCase(case, calibrate=False, draft={"periods": {}}))
    again = Workspace("ann").current()
    assert (again.case, again.calibrate, again.draft) == (case, False, {"periods": {}})


def test_owners_cannot_see_or_change_each_other():
    mine, theirs = Workspace("a"), Workspace("b")
    mine.store(work("second"), replaced=work("first"))
    mine.save("kept", work("kept"))
    theirs.delete("kept")
    assert (theirs.current(), theirs.names(), theirs.step("undo", work("x"))) == (None, [], None)
    with pytest.raises(InputError, match="No saved case"):
        theirs.saved("kept")
    assert (mine.names(), mine.names("undo")) == (["kept"], ["first"])


def test_undo_and_redo():
    space = Workspace("a")
    space.store(work("loaded"), replaced=work("edited"))
    assert space.step("undo", work("loaded")).case.name == "edited"
    assert Workspace("a").current().case.name == "edited"
    assert space.step("redo", work("edited")).case.name == "loaded"


def test_history_is_bounded():
    space = Workspace("a")
    for n in range(UNDO_DEPTH + 3):
        space.store(work("new"), replaced=work(str(n)))
    assert space.names("undo") == [str(n) for n in range(3, UNDO_DEPTH + 3)]


def test_two_tabs_do_not_wipe_out_each_others_work():
    one, two = Workspace("a"), Workspace("a")
    one.store(work("one"))
    one.store(work("one, later"))
    two.store(work("two"))
    assert two.names("undo") == ["one, later"]


def test_names_stay_text_and_a_replaced_or_deleted_case_can_be_undone():
    space, name = Workspace("a"), "'); DROP TABLE work; --"
    space.save(name, work("old"))
    space.save(name, work("new"))
    assert (space.names(), space.saved(name).case.name) == ([name], "new")
    space.delete(name)
    assert space.names() == []
    assert [space.step("undo", work("x")).case.name for _ in range(2)] == ["new", "old"]


def test_killed_during_a_save_leaves_the_last_good_state():
    Workspace("a").store(work("good"))
    # Large enough that SQLite has spilled the half-done change to the file when the process dies.
    script = """
import os, numpy as np
from slscc_core import Case
from slscc_core.storage.workspace import Workspace
from slscc_core.model.scenarios import Scenarios
from slscc_core.planning.working_case import WorkingCase
add = Workspace._add
Workspace._add = lambda *args: (add(*args), os._exit(9))
space = Workspace("a")
space.current()
space.store(WorkingCase(Case([], Scenarios(np.random.default_rng(0).random((5000, 50))))))
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    assert Workspace("a").path.with_name("workspace.sqlite3-journal").exists()
    assert Workspace("a").current().case.name == "good"


def test_a_newer_schema_is_refused_and_left_alone():
    space = Workspace("a")
    space.store(work("x"))
    with closing(sqlite3.connect(space.path)) as db:
        db.execute("PRAGMA user_version = 2")
    before = space.path.read_bytes()
    with pytest.raises(WorkspaceError, match=r"version 2.*Upgrade"):
        space.store(work("y"))
    assert space.path.read_bytes() == before


def test_a_damaged_file_is_named_and_left_alone():
    space = Workspace("a")
    space.path.write_bytes(b"not a database" * 100)
    with pytest.raises(WorkspaceError, match=r"workspace\.sqlite3.*Move it aside"):
        space.current()
    assert space.path.read_bytes() == b"not a database" * 100
