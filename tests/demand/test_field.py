"""Whole plans from the synthetic files in `field`, against their model-labelled right answers."""

import json
import re
from pathlib import Path

import pytest

from slscc_core import plan
from tests.cli.test_solve import run

FIELD = Path(__file__).parent / "field"
COSTS = {"setup_cost": 250, "holding_cost": 1}


def planned(name, horizon=6, **options):
    return plan(FIELD / f"{name}.csv", horizon, **COSTS, **options).to_dict()


@pytest.mark.parametrize(
    ("name", "kinds", "periods", "said", "least", "most"),
    [
        ("launch_fill", ["launch_fill"], ["2026-03"], "1,700 in 2026-03", 720, 950),
        ("stockout_at_end", ["stock_out"], ["2026-09", "2026-10"], "stock-out", 720, 850),
        ("two_one_off_orders", ["one_off"] * 2, ["2025-02", "2026-04"], "1,150 .* 1,020", 700, 850),
        ("level_drop", ["step"], ["2026-02"], "stepped down in 2026-02", 680, 850),
        ("dead_item", ["dead_item"], ["2025-09", "2025-10"], "no demand in the last 14 months", 0, 0),
    ],
)
def test_a_messy_history_gets_a_sensible_plan(name, kinds, periods, said, least, most):
    data = planned(name)
    assert least <= sum(data["production"]) <= most
    assert [finding["kind"] for finding in data["findings"]] == kinds
    assert [label for finding in data["findings"] for label in finding["periods"]][:2] == periods
    assert re.search(said, " ".join(data["warnings"]))


def test_a_yearly_peak_week_is_supplied_in_time():
    data = planned("yearly_peak_week", 10)
    week = data["periods"].index("2026-11-23")
    assert data["expected_demand"][week] == pytest.approx(764, rel=0.05)
    assert sum(data["production"][: week + 1]) >= 1240


def test_the_flag_that_a_finding_names_reverses_it(capfd):
    command = ["plan", FIELD / "stockout_at_end.csv", "--horizon", "6", "--holding-cost", "1", "--json"]
    usual = json.loads(run(capfd, *command)[1])
    flag = re.search(r"--reverse \S+", usual["findings"][0]["message"])[0].split()
    other = json.loads(run(capfd, *command, *flag)[1])
    assert [data["findings"][0]["action"] for data in (usual, other)] == ["left_out", "kept"]
    assert max(other["expected_demand"]) < 60 < 110 < min(usual["expected_demand"])


def test_each_edit_has_a_flag_and_a_keyword(capfd):
    flags = "--leave-out 2026-03..2026-04 --correct 2026-05=125"
    flags += " --set-demand 2026-12=400 --scale-demand 2027-01=50%"
    command = ["plan", FIELD / "launch_fill.csv", "--horizon", "4", "--holding-cost", "1", "--json"]
    data = json.loads(run(capfd, *command, *flags.split())[1])
    assert data["expected_demand"] == pytest.approx([123, 400, 61.5, 123], rel=0.02) and not data["findings"]
    edits = {"correct": {"2026-05": 125}, "set_demand": {"2026-12": 400}, "scale_demand": {"2027-01": 0.5}}
    same = planned("launch_fill", 4, leave_out=["2026-03", "2026-04"], **edits)
    assert same["expected_demand"] == data["expected_demand"]


def test_a_plan_starts_in_an_unfinished_month_for_what_remains():
    data = planned("partial_last_month", frequency="month")
    first, *whole = data["expected_demand"]
    assert data["periods"] == ["2026-10", "2026-11", "2026-12", "2027-01", "2027-02", "2027-03"]
    assert all(110 <= demand <= 140 for demand in whole)
    assert first == pytest.approx(whole[0] * 29 / 31, rel=0.04)


def test_a_forecast_in_whole_units_gives_whole_lots():
    lots = planned("whole_units_forecast")["production"]
    assert all(lot == round(lot) for lot in lots) and 84 <= sum(lots) <= 89
