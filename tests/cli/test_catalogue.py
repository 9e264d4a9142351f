import csv
import json
import os
import re
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, nullcontext, suppress

import psutil
import pytest

from slscc_core.cli import main
from slscc_core.cli.progress_line import ProgressLine
from slscc_core.runtime.progress import Step
from slscc_core.storage.data_folder import data_folder
from tests.catalogue import shop

FLAGS = ["--horizon", "4", "--setup-cost", "80", "--holding-cost", "1", "--service-level", "90%"]


@pytest.fixture
def plan(tmp_path, capfd, monkeypatch):
    """`slscc plan` on four items, without the wait for worker processes."""
    monkeypatch.setattr(
        "slscc_core.catalogue.local.local_executor", lambda _: nullcontext(shop.InlineExecutor())
    )
    monkeypatch.chdir(tmp_path)
    shop.sales_csv(tmp_path / "sales.csv", 4)
    (tmp_path / "items.csv").write_text("Item,Set-up cost,Capacity\nP0,0,\np1,500,\nP2,,1\nGone,5,\n")
    return lambda *words: (main(["plan", "sales.csv", *FLAGS, *words]), *capfd.readouterr())


def test_json_is_one_object_whose_items_equal_those_planned_alone(plan, tmp_path):
    status, out, err = plan("--items", "items.csv", "--json", "--out", "all.json")
    data = json.loads(out)
    assert (status, data["status"], data["statuses"]) == (0, "finished", {"optimal": 3, "infeasible": 1})
    assert data == json.loads((tmp_path / "all.json").read_text())
    assert all(data["items"][0]["production"])  # the table's free set-up beats the flag
    for words in ("P2: No plan reaches", "defaults apply: 'P3'", "not planned: 'Gone'"):
        assert words in err
    alone = json.loads(plan("--items", "items.csv", "--json", "--item", "P1")[1])
    for key in ("cost", "production", "covered", "validation"):
        assert data["items"][1][key] == alone[key]


def test_the_report_and_the_long_csv(plan, tmp_path):
    status, out, _ = plan("--items", "items.csv", "--out", "plans.CSV")
    assert status == 0
    assert out.startswith("Planned 3 of 4 items: 1 infeasible.\n")
    assert "\n  P2: No plan reaches" in out.partition("Need attention")[2]
    with (tmp_path / "plans.CSV").open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == 4 * 4
    assert "4 items came from an earlier run" in plan("--items", "items.csv")[1]
    assert "earlier run" not in plan("--items", "items.csv", "--no-resume")[1]


@pytest.mark.parametrize("cell", ["dear", "-5"])
def test_a_bad_cell_in_the_item_table_stops_only_its_item(plan, tmp_path, cell):
    (tmp_path / "items.csv").write_text(f"Item,Set-up cost\nP0,10\nP1,{cell}\nP2,20\nP3,30\n")
    status, out, _ = plan("--items", "items.csv")
    assert status == 0
    assert out.startswith("Planned 3 of 4 items: 1 with bad input.")
    assert re.search(f"P1: .*{cell}", out)


@pytest.mark.parametrize(("words", "expected"), [(["--capacity", "1"], 3), (["--correlation", "0.2"], 2)])
def test_exit_status_without_any_plan(plan, words, expected):
    status, out, _ = plan("--json", *words)
    assert (status, json.loads(out)["planned"]) == (expected, 0)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--workers", "0"], "--workers"),
        (["--firm-demand", "5"], "--item"),
        (["--out", "plans.html"], ".xlsx"),
        (["--items", "items.csv", "--out", "items.csv"], "overwrite the input"),
        (["--items", "none.csv"], "none.csv: there is no such file"),
        (["--items", "sales.csv"], "sales.csv: "),
        (["--items-sheet", "2"], "--items"),
        (["--service-level", "7"], "service_level"),
    ],
)
def test_bad_input_is_refused_before_any_work(plan, words, message):
    status, out, err = plan(*words)
    assert (status, out) == (2, "")
    assert message in err
    assert not any(data_folder().iterdir())


def test_a_question_about_the_item_table_names_its_own_flag(plan, tmp_path):
    (tmp_path / "items.csv").write_text("Item\tSet-up cost\nP0\t1.234\nP1\t2.500\n")
    status, _, err = plan("--items", "items.csv")
    assert status == 2
    assert "--items-decimal comma" in err
    assert plan("--items", "items.csv", "--items-decimal", "comma", "--no-calibrate")[0] == 0


def test_a_terminal_gets_a_bar_that_is_wiped_at_the_end(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with ProgressLine() as line:
        time.sleep(0.25)
        line.show(Step(1, 4, "1 of 4 items"))
    bar = "[######------------------] 1 of 4 items"
    assert capsys.readouterr() == ("", f"{bar}\r{' ' * len(bar)}\r")


def stored():
    with suppress(sqlite3.Error), closing(sqlite3.connect(data_folder() / "catalogue.sqlite3")) as db:
        return db.execute("SELECT count(*) FROM outcome").fetchone()[0]
    return 0


def test_ctrl_c_then_a_kill_then_the_rest(tmp_path):
    sales, out = shop.sales_csv(tmp_path / "sales.csv", 40), tmp_path / "plans.csv"
    command = [
        sys.executable,
        "-m",
        "slscc_core",
        "plan",
        sales,
        *FLAGS,
        "--json",
        "--workers",
        "2",
        "--out",
        out,
    ]

    def stop_with(number):
        wanted = stored() + 2
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
            while stored() < wanted and process.poll() is None:
                time.sleep(0.02)
            workers = psutil.Process(process.pid).children(recursive=True)
            assert [worker.environ()["OPENBLAS_NUM_THREADS"] for worker in workers] == ["1", "1"]
            os.kill(process.pid, number)
            printed = process.communicate(timeout=60)  # the workers hold standard error until they end
        assert not any(alive(worker) for worker in psutil.wait_procs(workers, timeout=1)[1])
        assert not out.exists()
        return process.returncode, *printed

    status, printed, err = stop_with(signal.SIGINT)
    assert (status, json.loads(printed)["status"], json.loads(printed)["planned"]) == (
        130,
        "cancelled",
        stored(),
    )
    assert "Run the same command" in err
    assert "Traceback" not in err
    assert stop_with(signal.SIGKILL)[0] == -signal.SIGKILL
    kept = stored()
    data = json.loads(subprocess.run(command, capture_output=True, check=True, timeout=300).stdout)
    assert (data["reused"], data["statuses"]) == (kept, {"optimal": 40})
    assert out.exists()


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False
