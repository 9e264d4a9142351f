import json

import pytest

from slscc_core.storage.folders import SAMPLES
from tests.cli.test_solve import KEYS, run

HISTORY = SAMPLES / "history.csv"
COSTS = ["--setup-cost", "900", "--holding-cost", "1"]
BENCH = [HISTORY, "--item", "Garden bench", "--horizon", "6", *COSTS]


def test_one_item_prints_the_result_object_with_validation(capfd, tmp_path):
    out = tmp_path / "plan.json"
    status, text, _ = run(
        capfd, "plan", *BENCH, "--service-level", "90%", "--firm-demand", "7,8", "--json", "--out", out
    )
    data = json.loads(text)
    assert status == 0 and data.keys() >= set(KEYS) and data == json.loads(out.read_text())
    assert data["periods"][0] == "2027-01" and len(data["production"]) == 6 and data["production"][0] == 15
    assert data["validation"]["paths"] == 20_000 and data["validation"]["risk_per_period"][:2] == [0, 0]
    assert data["validation"]["service_level"] == pytest.approx(0.905, abs=0.012)


def test_the_text_names_the_method_and_the_delivered_service(capfd):
    _, text, _ = run(capfd, "plan", *BENCH)
    assert "yearly season" in text and "20,000 fresh demand paths" in text


def test_a_file_of_one_forecast_needs_no_item(capfd, tmp_path):
    file = tmp_path / "forecast.csv"
    file.write_text(
        "ds,yhat,yhat_lower,yhat_upper\n" + "".join(f"2027-0{m}-01,1000,872,1128\n" for m in (1, 2, 3))
    )
    status, text, _ = run(
        capfd, "plan", file, "--horizon", "1", "--start", "2027-02", "--unit-cost", "1", "--json"
    )
    data = json.loads(text)
    assert status == 0 and data["periods"] == ["2027-02"]
    assert data["production"][0] == pytest.approx(1170, abs=8)  # 80% bounds mean a deviation of 100


def test_an_infeasible_item_prints_its_status(capfd):
    status, text, error = run(capfd, "plan", *BENCH, "--capacity", "10", "--json")
    assert status == 3 and json.loads(text)["status"] == "infeasible" and "2027-01" in error


@pytest.mark.parametrize("command", ["plan", "backtest"])
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([HISTORY, "--item", "Oak shelve", "--horizon", "3"], "Did you mean 'Oak shelf'?"),
        ([*BENCH, "--horizon", "0"], "horizon"),
        ([*BENCH, "--seed", "-1"], "seed"),
        ([*BENCH, "--holding-cost", "1,2"], "2 values for 6 periods"),
        ([SAMPLES / "monthly.json", "--horizon", "3"], "slscc solve"),
    ],
)
def test_bad_input_names_the_file_and_the_cure(capfd, command, words, message):
    status, text, error = run(capfd, command, *words)
    assert (status, text) == (2, "") and message in error and words[0].name in error


def test_a_backtest_reports_three_rules(capfd, tmp_path):
    status, text, _ = run(
        capfd, "backtest", *BENCH, "--origins", "2", "--json", "--out", tmp_path / "replays.csv"
    )
    data = json.loads(text)
    assert status == 0 and data["plans"] == 2 and set(data["rules"]) == {"slscc", "safety_stock", "mean"}
    assert data["replays"][-1]["first_period"] == "2026-07"
    assert len((tmp_path / "replays.csv").read_text().splitlines()) == 7
    assert "Mean + safety stock" in run(capfd, "backtest", *BENCH, "--origins", "1")[1]
