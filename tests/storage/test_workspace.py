import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from slscc_core import Case, InputError
from slscc_core.common.errors import WorkspaceError
from slscc_core.planning.working_case import WorkingCase
from slscc_core.storage import blobs, database
from slscc_core.storage.workspace import UNDO_DEPTH, Workspace
from tests import known


def work(name):
    return WorkingCase(Case([1, 2], name=name))


def large(seed=0):
    rng = np.random.default_rng(seed)
    case = Case([5], rng.random((400, 30)), probabilities=rng.dirichlet(np.ones(400)), name="large")
    return WorkingCase(case, draft={"scenarios": {"p1": rng.random(2000).tolist(), "name": ["Ł"]}})


def rows(space, table):
    with closing(sqlite3.connect(space.path)) as db:
        return db.execute(f"SELECT * FROM {table}").fetchall()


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
        db.execute("PRAGMA user_version = 99")
    before = space.path.read_bytes()
    with pytest.raises(WorkspaceError, match=r"version 99.*Upgrade"):
        space.store(work("y"))
    assert space.path.read_bytes() == before


def test_a_damaged_file_is_named_and_left_alone():
    space = Workspace("a")
    space.path.write_bytes(b"not a database" * 100)
    with pytest.raises(WorkspaceError, match=r"workspace\.sqlite3.*Move it aside"):
        space.current()
    assert space.path.read_bytes() == b"not a database" * 100


def test_saving_and_deleting_keep_the_history_bounded_too():
    space = Workspace("a")
    for n in range(UNDO_DEPTH + 5):
        space.save("same", work(str(n)))
    space.delete("same")
    assert len(space.names("undo")) == UNDO_DEPTH
    assert space.step("undo", work("x")).case.name == str(UNDO_DEPTH + 4)


def test_large_parts_are_written_once_and_go_with_their_last_case():
    space, first = Workspace("a"), large()
    space.store(first)
    size = space.path.stat().st_size
    edited = replace(first, case=first.case.replace(setup_cost=7))
    space.store(edited, replaced=first)
    space.save("kept", edited)
    space.delete("kept")
    assert len(rows(space, "part")) == 2
    assert space.path.stat().st_size < size + 20_000
    assert Workspace("a").current().to_dict() == edited.to_dict()
    assert [space.step("undo", work("x")).case for _ in range(2)] == [edited.case, first.case]
    space.store(work("small"))
    assert rows(space, "part") == rows(space, "link") == []


def test_a_lost_part_is_an_error_and_never_a_smaller_case():
    space = Workspace("a")
    space.store(replace(large(), draft=None))
    with closing(sqlite3.connect(space.path)) as db, db:
        db.execute("DELETE FROM part")
    with pytest.raises(WorkspaceError, match="cannot be read"):
        space.current()


def test_a_locked_file_is_read_and_waited_for_only_once(monkeypatch):
    space, waits, connect = Workspace("a"), [], sqlite3.connect
    space.store(work("before"))

    def impatient(path, timeout, **options):
        waits.append(timeout)
        return connect(path, timeout=0, **options)

    with closing(connect(space.path, isolation_level=None)) as other:
        monkeypatch.setattr(sqlite3, "connect", impatient)
        other.execute("BEGIN IMMEDIATE")
        assert (space.current().case.name, space.names(), space.blobs.names()) == ("before", [], [])
        waits.clear()
        for _ in range(5):
            with pytest.raises(WorkspaceError, match="Another program holds it") as raised:
                space.store(work("during"))
    assert "aside" not in str(raised.value)
    assert waits[0] == database.WAIT_SECONDS and sum(waits[1:]) < 0.5
    space.store(work("after"))
    assert (space.current().case.name, space.names("undo")) == ("after", [])
    assert waits[-1] == database.WAIT_SECONDS


def test_a_full_disk_is_named_and_loses_nothing(monkeypatch):
    space, connect = Workspace("a"), sqlite3.connect
    space.store(work("before"))

    def cramped(*args, **options):
        db = connect(*args, **options)
        db.execute("PRAGMA max_page_count = 1")
        return db

    monkeypatch.setattr(sqlite3, "connect", cramped)
    with pytest.raises(WorkspaceError, match="Make room on its disk"):
        space.store(large())
    assert space.current().case.name == "before"


@pytest.mark.parametrize(("setting", "left"), [("", {"local", "reader"}), ("0", {"local", "reader", "gone"})])
def test_visitors_who_stay_away_expire(monkeypatch, setting, left):
    monkeypatch.setenv("SLSCC_KEEP_DAYS", setting)
    start = time.time()
    for seed, owner in enumerate(("local", "reader", "gone")):
        Workspace(owner).store(large(seed))
        Workspace(owner).blobs.put({"table": b"1"})
    monkeypatch.setattr(time, "time", lambda: start + (database.KEEP_DAYS - 1) * database.DAY)
    Workspace("reader").note_visit()
    assert Workspace("gone").current()
    monkeypatch.setattr(time, "time", lambda: start + (database.KEEP_DAYS + 1) * database.DAY)
    space = Workspace("new")
    space.delete("nothing")
    assert {row[1] for row in rows(space, "work")} == {row[0] for row in rows(space, "blob")} == left
    assert len(rows(space, "part")) == 2 * len(left)


def test_blobs_are_private_and_limited(monkeypatch):
    monkeypatch.setattr(blobs, "MAX_BLOB_BYTES", 10)
    mine = Workspace("a").blobs
    mine.put({"page/one": b"12345", "page/two": b"", "page/three": b"3"})
    mine.put({"page/one": b"\x00\xff3456789", "page/three": None})
    with pytest.raises(InputError, match="keeps up to"):
        mine.put({"page/two": None, "page/four": b"12"})
    assert {name: mine.get(name) for name in mine.names()} == {
        "page/one": b"\x00\xff3456789",
        "page/two": b"",
    }
    assert (Workspace("b").blobs.names(), Workspace("b").blobs.get("page/one")) == ([], None)
