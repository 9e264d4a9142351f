import sqlite3
from contextlib import closing

import pytest

from slscc_core.catalogue import store
from slscc_core.catalogue.item_result import ItemResult
from slscc_core.catalogue.runner import plan_catalogue
from slscc_core.storage.data_folder import data_folder
from tests.catalogue import shop


def test_the_longest_unused_make_room_but_never_those_of_the_present_run(tmp_path, monkeypatch):
    keys = [bytes([n]) for n in range(6)]
    with store.opened(tmp_path / "store") as kept:
        for key in keys:
            kept.put(key, ItemResult("P", "invalid"))
        (size,) = kept._db.execute("SELECT max(size) FROM outcome").fetchone()
        monkeypatch.setattr(store, "MAX_BYTES", 2 * size)
        assert kept.begin([keys[0], b"new"]) == [True, False]
        assert [kept.get(key) is not None for key in keys] == [True, False, False, False, True, True]


def test_a_damaged_outcome_is_planned_again(tmp_path):
    with store.opened(tmp_path / "store") as kept:
        kept.put(b"key", ItemResult("P", "invalid"))
        kept._db.execute("UPDATE outcome SET body = x'00'")
        assert kept.get(b"key") is None
        assert kept.begin([b"key"]) == [False]


def newer(path):
    with closing(sqlite3.connect(path)) as db:
        db.execute(f"PRAGMA user_version = {store.SCHEMA_VERSION + 1}")


@pytest.mark.parametrize("spoil", [newer, lambda path: path.write_text("no database" * 99)])
def test_a_store_that_cannot_be_used_is_left_alone_and_stops_nothing(spoil):
    spoil(path := data_folder() / "catalogue.sqlite3")
    before = path.read_bytes()
    catalogue = plan_catalogue(shop.request(2, calibrate=False), shop.InlineExecutor())
    assert catalogue.totals.planned == 2
    assert "cannot be resumed" in catalogue.notes[0]
    assert path.read_bytes() == before


def test_a_data_folder_that_cannot_be_made_stops_nothing(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("SLSCC_DATA", str(tmp_path / "file" / "data"))
    catalogue = plan_catalogue(shop.request(2, calibrate=False), shop.InlineExecutor())
    assert catalogue.totals.planned == 2
    assert "set SLSCC_DATA" in catalogue.notes[0]
