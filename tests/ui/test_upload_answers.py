"""A longer history is read with the earlier one's answers, and no other file is."""

import json

import pytest
from streamlit.testing.v1 import AppTest

from slscc_core.storage.folders import ROOT
from slscc_core.storage.workspace import Workspace
from slscc_ui.widgets.upload_answers import NAME

STORED = ROOT / "tests" / "stored" / "reading_answers_1.json"


def page():
    import streamlit as st

    from slscc_ui.widgets.upload import upload

    reading = upload("slot")
    st.session_state["total"] = reading and sum(reading.totals.values())


def uploaded(months, level=100):
    rows = "".join(f"2025-{m:02},{level + m * 7 % 9},{level + m * 5 % 11}\n" for m in range(1, months + 1))
    lines = "".join(f"{item},{row}" for item in ("Bench", "Shelf") for row in rows.splitlines(True))
    app = AppTest.from_function(page, default_timeout=300).run()
    app.file_uploader[0].upload("synthetic.csv", f"Item,Month,Qty A,Qty B\n{lines}".encode()).run()
    assert not app.exception
    return app


@pytest.fixture(autouse=True)
def blobs(monkeypatch):
    monkeypatch.setattr("slscc_ui.session.visitor.owner", lambda: "planner")
    monkeypatch.setattr("slscc_ui.widgets.upload.forget", lambda slot: None)  # jobs need a served page
    return Workspace("planner").blobs


def test_an_answer_is_kept(blobs):
    app = uploaded(6)
    next(button for button in app.button if button.label == "Qty B").click().run()
    assert app.session_state["total"] == 2 * (600 + 5 + 10 + 4 + 9 + 3 + 8)
    (kept,) = json.loads(blobs.get(NAME))["files"]
    assert kept["options"]["quantity_column"] == ["Qty B"]
    assert uploaded(7).session_state["total"] == app.session_state["total"] + 2 * 102


def test_stored_answers_suit_only_the_same_export(blobs):
    blobs.put({NAME: STORED.read_bytes()})
    assert uploaded(7, level=300).session_state["total"] is None
    assert uploaded(7).session_state["total"] == 2 * (700 + 5 + 10 + 4 + 9 + 3 + 8 + 2)


@pytest.mark.parametrize("damage", [b"[", b'{"format": 1, "files": [{"name": 1}]}'])
def test_damaged_answers_only_bring_the_question_back(blobs, damage):
    blobs.put({NAME: damage})
    assert "Which column" in uploaded(7).warning[0].value
