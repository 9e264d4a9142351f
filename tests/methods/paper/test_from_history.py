"""A plan from a history is calibrated by `n-slscc` as it is by `auto`."""

import json

import pytest

from slscc_core.methods.paper import limits
from tests.cli.test_plan import BENCH
from tests.cli.test_solve import run


def planned(capfd, *flags):
    status, text, _ = run(capfd, "plan", *BENCH, "--json", *flags)
    assert status == 0
    return json.loads(text)


def test_the_command_line_gives_the_calibrated_plan_of_auto(capfd):
    ours, usual = (planned(capfd, "--method", method, "--gap", "0") for method in ("n-slscc", "auto"))
    assert (ours["method"], ours["status"]) == ("n-slscc", "optimal")
    assert ours["calibration"]["verdict"] == "confirmed"
    assert ours["calibration"]["scenarios"] == usual["calibration"]["scenarios"] > 200
    assert ours["cost"] == pytest.approx(usual["cost"])


def test_a_larger_sample_that_is_refused_leaves_the_first_to_calibrate_on(capfd, monkeypatch):
    monkeypatch.setattr(limits, "N_SLSCC_COEFFICIENTS", 4_000)
    calibration = planned(capfd, "--method", "n-slscc")["calibration"]
    assert (calibration["verdict"], calibration["scenarios"]) == ("confirmed", 200)
