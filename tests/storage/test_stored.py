"""What released versions wrote must open whole. The files in tests/stored never change."""

import json
import sqlite3
from contextlib import closing

import pytest

from slscc_core import read_case, solve
from slscc_core.reading.case_workbook import case_from_workbook
from slscc_core.storage.folders import ROOT
from slscc_core.storage.workspace import Workspace
from slscc_ui.session.case_tables import CaseTables

STORED = ROOT / "tests" / "stored"
CASE = read_case(STORED / "case_1.json")


def test_case_file_1():
    assert CASE.to_dict() == json.loads((STORED / "case_1.json").read_text())
    # One lot of 230 for the base scenario: 2,300 + 300, and holding of 10 + 122.5.
    assert solve(CASE).cost == 2732.5


def test_workbook_1():
    assert case_from_workbook((STORED / "workbook_1.xlsx").read_bytes(), "plan.xlsx") == CASE


def test_workspace_1(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.sqlite3")) as db:
        db.executescript((STORED / "workspace_1.sql").read_text())
    workspace = Workspace("local", tmp_path / "old.sqlite3")
    current, saved = workspace.current(), workspace.saved("With a forecast")
    assert current.case == saved.case == CaseTables.from_dict(current.draft).to_case(current.case) == CASE
    paths = saved.model.sample(20_000)
    assert (paths.mean(), paths.std(), saved.calibrate) == (
        pytest.approx(100, 0.01),
        pytest.approx(25, 0.03),
        False,
    )
    assert workspace.step("undo", current).case == CASE.replace(setup_cost=500)
