"""What released versions wrote must open whole. The files in tests/stored never change."""

import json
import sqlite3
from contextlib import closing

import numpy as np
import pytest

from slscc_core import read_case, solve
from slscc_core.reading import read_file
from slscc_core.reading.case_workbook import case_from_workbook
from slscc_core.storage.backup import Backup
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


@pytest.mark.parametrize("name", ["case_2.json", "workbook_1_forecast.xlsx"])
def test_a_saved_forecast(name):
    work = read_file(STORED / name).work
    with pytest.warns(UserWarning, match="not calibrated.*solve_file"):
        assert work.case == read_case(STORED / "case_2.json")
    assert (work.source.series.periods[-1], work.source.series.values[-1]) == ("2026-10", 108)
    assert (work.source.edits.leave_out, work.source.edits.scale_demand) == (("2025-01",), {"2027-01": 1.5})
    assert (work.model.horizon, work.model.findings[0].is_reversed) == (4, True)


def stored_workspace(name):
    workspace = Workspace("local")
    if name.endswith(".zip"):
        workspace.restore(Backup.from_bytes((STORED / name).read_bytes()))
    else:
        with closing(sqlite3.connect(workspace.path)) as db:
            db.executescript((STORED / name).read_text())
    return workspace


@pytest.mark.parametrize("name", ["workspace_2.sql", "backup_1.zip"])
def test_large_parts_and_blobs(name):
    workspace = stored_workspace(name)
    large = workspace.saved("Large")
    assert (large.case.scenarios.demand == np.arange(2100).reshape(70, 30) / 4).all()
    assert large.case.scenarios.probability[:2].tolist() == [0.31, 0.01]
    assert (large.case.scenarios.names[69], large.case.setup_cost[0]) == ("s70", 9)
    assert large.draft["note"] == ["synthetic"] * 1300
    assert workspace.blobs.get("sample/table") == b"period,demand\n1,5\n"


@pytest.mark.parametrize("name", ["workspace_1.sql", "workspace_2.sql", "backup_1.zip"])
def test_workspaces(name):
    workspace = stored_workspace(name)
    current, saved = workspace.current(), workspace.saved("With a forecast")
    assert current.case == saved.case == CaseTables.from_dict(current.draft).to_case(current.case) == CASE
    paths = saved.model.sample(20_000)
    assert (paths.mean(), paths.std(), saved.calibrate) == (
        pytest.approx(100, 0.01),
        pytest.approx(25, 0.03),
        False,
    )
    assert workspace.step("undo", current).case == CASE.replace(setup_cost=500)
