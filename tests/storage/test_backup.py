import io
import json
import zipfile

import pytest

from slscc_core import InputError
from slscc_core.storage import backup, workspace
from slscc_core.storage.backup import Backup
from slscc_core.storage.workspace import Workspace
from tests.storage.test_workspace import large, work


@pytest.fixture
def file():
    space = Workspace("old")
    space.save("Ławka", large())
    space.store(work("second"), replaced=work("first"))
    space.store(work("third"), replaced=work("second"))
    space.step("undo", work("third"))
    space.blobs.put({"catalogue/demand": b"\x00demand"})
    Workspace("stranger").save("secret", work("secret"))
    return space.backup().to_bytes()


def repacked(file, change=lambda index: None, folder="", data=lambda content: content):
    target = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(file)) as old, zipfile.ZipFile(target, "w") as new:
        index = json.loads(old.read("workspace.json"))
        change(index)
        for name in old.namelist():
            new.writestr(
                folder + name, json.dumps(index) if name == "workspace.json" else data(old.read(name))
            )
    return target.getvalue()


@pytest.mark.parametrize("folder", ["", "unpacked by the browser/"])
def test_a_new_owner_gets_all_of_it_and_nothing_else(file, folder):
    space = Workspace("new")
    space.restore(Backup.from_bytes(repacked(file, folder=folder)))
    assert [space.names(shelf) for shelf in ("current", "undo", "redo", "saved")] == [
        ["second"],
        ["first"],
        ["third"],
        ["Ławka"],
    ]
    assert space.saved("Ławka").to_dict() == large().to_dict()
    assert space.blobs.get("catalogue/demand") == b"\x00demand"


def test_restoring_keeps_the_cases_that_are_there_and_doubles_none(file):
    space = Workspace("new")
    space.store(work("open"))
    space.save("Ławka", work("mine"))
    space.blobs.put({"catalogue/result": b"of other demand", "other/table": b"1"})
    space.restore(Backup.from_bytes(file))
    assert space.names("undo")[-1] == "open"
    space.restore(Backup.from_bytes(file))
    assert [(name, space.saved(name).case.name) for name in space.names()] == [
        ("Ławka", "mine"),
        ("Ławka (2)", "large"),
    ]
    assert space.blobs.names() == ["catalogue/demand", "other/table"]


def last_case(**changes):
    return lambda file: repacked(file, lambda index: index["cases"][-1].update(changes))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda file: b"period,demand\n1,2\n", "no workspace"),
        (lambda file: file[: len(file) // 2], "no workspace"),
        (lambda file: repacked(file, data=lambda content: content[:-8]), "damaged"),
        (lambda file: repacked(file, lambda index: index.update(format=2)), "format 2.*Upgrade"),
        (lambda file: repacked(file, lambda index: index.update(blobs=[1])), "damaged"),
        (last_case(shelf="attic"), "damaged"),
        (last_case(name=None), "damaged"),
        (last_case(name="\ud800"), "damaged"),
        (last_case(body="[]"), "'second' cannot be read"),
        (last_case(shelf="saved", name=" "), "give the case a name"),
    ],
)
def test_a_bad_file_changes_nothing(file, spoil, message):
    space = Workspace("new")
    space.store(work("open"))
    before = space.backup()
    with pytest.raises(InputError, match=message):
        space.restore(Backup.from_bytes(spoil(file)))
    assert space.backup() == before


def test_limits(file, monkeypatch):
    monkeypatch.setattr(workspace, "MAX_SAVED", 0)
    with pytest.raises(InputError, match="saved cases are the limit"):
        Workspace("new").restore(Backup.from_bytes(file))
    monkeypatch.setattr(backup, "MAX_UNPACKED", 50_000)
    with pytest.raises(InputError, match="unpacks to more than"):
        Backup.from_bytes(file)
