"""What the Catalogue page stores of a closed period opens whole, and can be undone."""

import json

from streamlit.testing.v1 import AppTest

from slscc_core.storage.folders import ROOT
from slscc_core.storage.workspace import Workspace
from slscc_ui.catalogue import runs


def page():
    import streamlit as st

    from slscc_ui.catalogue import draft, undo

    draft.draft()
    if st.session_state.get("undo"):
        assert undo.undo()


def test_a_stored_closing_opens_and_is_undone(monkeypatch):
    monkeypatch.setattr("slscc_ui.session.visitor.owner", lambda: "planner")
    monkeypatch.setattr(runs, "_runs", {})
    blobs = json.loads((ROOT / "tests" / "stored" / "catalogue_page_1.json").read_text())
    Workspace("planner").blobs.put({name: text.encode() for name, text in blobs.items()})
    runs.restore("planner")
    app = AppTest.from_function(page, default_timeout=300)
    for start, stock, freeze in (("2027-02", 130 - 111, 1), ("2027-01", 130, 0)):
        assert not app.run().exception
        run, fields = runs.latest("planner"), app.session_state["catalogue.draft"]
        assert (run.result.periods[0], run.plans["Bench"]["opening"]["initial_stock"]) == (start, stock)
        assert (fields.freeze, bool(fields.closed)) == (freeze, bool(freeze))
        assert run.findings["Bench"][0].is_reversed and fields.demand_edits["Bench"].reverse == ("2025-09",)
        app.session_state["undo"] = True
    assert fields.entered == {"Bench": {"Sold": 111}}
