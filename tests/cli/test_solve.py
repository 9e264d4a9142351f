import json
import socket
import subprocess
import sys

import pytest

from slscc_core.cli import COMMANDS, main
from slscc_core.storage.folders import SAMPLES
from tests import known

EXAMPLE = str(known.FOLDER / "paper_counterexample.json")
KEYS = [
    "status",
    "method",
    "cost",
    "lower_bound",
    "gap",
    "production",
    "covered",
    "service_level",
    "expected_cost",
    "seconds",
]


def run(capfd, *words):
    status = main([str(word) for word in words])
    return status, *capfd.readouterr()


@pytest.mark.parametrize("method", ["auto", "n-slscc", "compact"])
def test_json_is_one_object_and_nothing_else(capfd, method):
    status, out, _ = run(capfd, "solve", EXAMPLE, "--json", "--method", method)
    result = json.loads(out)
    assert (status, result["status"], result["cost"], result["covered"]) == (
        0,
        "optimal",
        530,
        ["low", "high"],
    )
    assert set(KEYS) <= set(result)


def test_text_for_people(capfd):
    _, out, _ = run(capfd, "solve", SAMPLES / "wagner_whitin_1958.json")
    assert "Make 98 in Jan" in out and "Plan cost      864" in out and "Proven optimal" in out


def test_a_scenario_table_with_cost_flags(capfd, tmp_path):
    (tmp_path / "demand.csv").write_text("period,low,high\n1,10,10\n2,10,20\n3,10,20\n")
    flags = ["--unit-cost", "10", "--setup-cost", "5,5,5", "--holding-cost", "1", "--service-level", "100%"]
    _, out, _ = run(
        capfd, "solve", tmp_path / "demand.csv", *flags, "--json", "--out", tmp_path / "plan.xlsx"
    )
    assert json.loads(out)["cost"] == 530
    assert json.loads(run(capfd, "solve", tmp_path / "plan.xlsx", "--json")[1])["cost"] == 530


def test_infeasible_is_status_3(capfd):
    status, out, err = run(capfd, "solve", EXAMPLE, "--lead-time", "1", "--json")
    assert (status, json.loads(out)["status"]) == (3, "infeasible")
    assert "10 short" in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.json"], "missing.json"),
        ([EXAMPLE, "--service-level", "95"], "such as 0.95"),
        (
            [EXAMPLE, "--capacity", "30", "--method", "textbook"],
            "paper_counterexample.json: Method 'textbook'",
        ),
        ([EXAMPLE, "--out", EXAMPLE], "overwrite the input"),
        ([EXAMPLE, "--gap", "nan"], "gap"),
    ],
)
def test_bad_input_is_status_2(capfd, words, message):
    status, out, err = run(capfd, "solve", *words, "--json")
    assert (status, out) == (2, "")
    assert message in err


def test_a_taken_port_is_status_2(capfd):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = run(capfd, "app", "--port", taken.getsockname()[1])
    assert status == 2 and "Choose another --port" in err


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_help_loads_no_heavy_library(command):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "slscc_core", *command, "--help"],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 and "usage: slscc" in done.stdout
    assert not any(name in done.stderr for name in ("numpy", "pandas", "streamlit"))
