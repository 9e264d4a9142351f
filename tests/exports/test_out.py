"""What --out writes: recovery plans, decimal commas, and nothing but an error on a full disk."""

import io
import os
import subprocess
import sys

import openpyxl
import pytest

from slscc_core import Case, solve
from slscc_core.cli import main
from slscc_core.exports.case_file import case_json
from slscc_core.exports.files import plan_bytes
from slscc_core.reading.case_workbook import case_from_workbook

LATE = Case([30, 20.5], periods=["1.1", "a;b"], initial_stock=-5, lead_time=1, setup_cost=9)


@pytest.fixture
def case_file(tmp_path):
    (path := tmp_path / "case.json").write_text(case_json(LATE))
    return str(path)


def test_the_recovery_is_printed_and_written_with_decimal_commas(case_file, tmp_path, capsys):
    assert main(["solve", case_file, "--out", str(out := tmp_path / "plan.csv"), "--decimal-comma"]) == 3
    assert out.read_text("utf-8-sig").splitlines()[1:] == [
        "1.1;55,5;0;0;30;-5;0;-35;1;35;1",
        '"a;b";0;55,5;1;20,5;50,5;0;0;0;0;0',
    ]
    text = capsys.readouterr().out
    assert "Late plan: make 55.5" in text and "a shortage of 35 cannot be avoided" in text


def test_the_frontier_takes_decimal_commas(case_file, tmp_path):
    main(
        ["frontier", case_file, "--levels", "0.5", "--out", str(out := tmp_path / "f.csv"), "--decimal-comma"]
    )
    assert out.read_text("utf-8-sig").splitlines()[1].startswith("0,5;infeasible;")


def test_the_report_and_the_workbook_mark_the_plan_as_late():
    result = solve(LATE)
    assert b"Late plan" in plan_bytes(".html", LATE, result)
    content = plan_bytes(".xlsx", LATE, result)
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert [row[-1] for row in book["Plan"].values] == ["Late", 1, 0]
    assert any("cannot be avoided" in str(row[0]) for row in book["Costs"].values)
    assert case_from_workbook(content, "plan.xlsx") == LATE


def test_a_failure_to_print_does_not_lose_the_file(case_file, tmp_path, monkeypatch):
    def fail(*_):
        raise UnicodeError

    monkeypatch.setattr("slscc_core.cli.answer.print", fail, raising=False)
    with pytest.raises(UnicodeError):
        main(["solve", case_file, "--out", str(tmp_path / "plan.csv")])
    assert "55.5" in (tmp_path / "plan.csv").read_text("utf-8-sig")


# A limit on file size makes writes fail as a full disk does: while rows are added, when the workbook is
# packed, or when the finished file is saved.
FULL_DISK = """
import resource, sys
from slscc_core import Case, InputError, solve
from slscc_core.exports.files import write_plan
import slscc_core.exports.workbook
for periods, form, room in (400, "xlsx", 2000), (2, "xlsx", 2000), (2, "xlsx", 7500), (400, "csv", 2000):
    case = Case([1.5] * periods)
    result = solve(case, "enumerate")
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))
    try:
        write_plan(f"{sys.argv[1]}/p.{form}", case, result)
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(os.name == "nt", reason="needs a limit on file size")
def test_a_full_disk_gives_a_clear_error_and_leaves_only_the_older_file(tmp_path):
    (folder := tmp_path / "disk").mkdir()
    (folder / "p.xlsx").write_text("older")
    run = subprocess.run(
        [sys.executable, "-B", "-c", FULL_DISK, str(folder)],
        env=os.environ | {"TMPDIR": str(folder)},
        capture_output=True,
        text=True,
    )
    assert (run.stderr, run.stdout.count("Free some space")) == ("", 4)
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [("p.xlsx", "older")]
