import json
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from slscc_core import Case, InputError, plan, solve
from slscc_core.cli import main
from slscc_core.storage.folders import SAMPLES

COSTS = {"setup_cost": 300, "holding_cost": 1}
VALUES = np.random.default_rng(0).poisson(100, 18)
MONTHS = pd.period_range("2024-01", periods=18, freq="M")
SALES = pd.Series(VALUES, MONTHS, name="Bench")


def figures(data):
    return {key: value for key, value in data.items() if key not in ("seconds", "lower_bound", "gap")}


def test_a_series_and_a_path_give_the_commands_answer(tmp_path, capsys):
    SALES.rename_axis("Month").to_csv(path := tmp_path / "sales.csv")
    flags = "--horizon 4 --setup-cost 300 --holding-cost 1 --seed 3 --firm-demand 90 --json"
    assert main(["plan", str(path), *flags.split()]) == 0
    printed = figures(json.loads(capsys.readouterr().out))
    for demand in (SALES, SALES.iloc[::-1], path, SALES.rename_axis("Month").to_frame()):
        answer = plan(demand, 4, seed=3, firm_demand=[90], **COSTS)
        assert figures(answer.to_dict()) == printed
        assert answer.production == printed["production"]


@pytest.mark.parametrize(
    ("index", "following"),
    [
        (None, "19"),
        (pd.date_range("2024-01-01", periods=18, freq="MS"), "2025-07"),
        (pd.date_range("2024-01-31", periods=18, freq="ME", tz="Europe/Warsaw"), "2025-07"),
        (pd.date_range("2024-01-01", periods=18, freq="D"), "2024-01-19"),
        (pd.period_range("2024-01-01", periods=18, freq="W"), "2024-05-06"),
        (pd.period_range("2020Q1", periods=18, freq="Q"), "2024-Q3"),
        (range(2001, 2019), "2019"),
    ],
)
def test_the_index_is_continued(index, following):
    frame = plan(pd.Series(VALUES, index), 2, calibrate=False, **COSTS).to_frame()
    assert frame.index[0].startswith(following)
    assert frame["Expected demand"].between(85, 115).all()


def test_an_item_table_and_an_output_file(tmp_path):
    table = pd.read_csv(SAMPLES / "items.csv")
    item, out = table.iloc[0, 0], tmp_path / "plan.json"
    answer = plan(SAMPLES / "history.csv", 3, item=item, items=SAMPLES / "items.csv", out=out, setup_cost=1)
    assert answer.case.setup_cost[0] == table["Set-up cost"][0]
    assert json.loads(out.read_text())["production"] == answer.production


@pytest.mark.parametrize(
    ("demand", "settings", "message"),
    [
        (SALES, {"setup_costs": 3}, "Did you mean 'setup_cost'"),
        (SALES, {"item": "Bensh"}, "Did you mean 'Bench'"),
        ([1, 2, 3], {}, "Give a pandas Series"),
        (SAMPLES / "history.csv", {}, "several items"),
        (SAMPLES / "monthly.json", {}, "no sales history"),
    ],
)
def test_refusals(demand, settings, message):
    with pytest.raises(InputError, match=message):
        plan(demand, 3, **settings)


def test_results_show_themselves():
    result = solve(
        Case([10, 20, 30], name="<b>$x$", periods=["<i>", "b", "c"], setup_cost=40, holding_cost=1)
    )
    assert result.to_frame()["Production"].to_dict() == {"<i>": 30, "b": 0, "c": 30}
    assert result.to_dict()["expected_demand"] == [10, 20, 30]
    assert list(result.plot().data[0].y) == [30, 0, 30]
    html = result._repr_html_()
    assert "&lt;b&gt;$x$" in html and "<i>" not in html and "Proven optimal" in html
    with pytest.raises(InputError, match="Did you mean 'stock'"):
        result.plot("stok")


def test_a_plan_shows_its_service_and_can_be_pickled():
    answer = pickle.loads(pickle.dumps(plan(SALES, 3, **COSTS)))
    assert "fresh demand paths" in answer._repr_html_()
    assert list(answer.plot().data[0].y) == answer.production


def test_the_package_and_a_case_load_no_heavy_library():
    code = (
        "import sys, slscc_core; assert 'numpy' not in sys.modules; slscc_core.Case([1], [[1]]);"
        "slscc_core.Result; assert not {'pandas', 'plotly'} & sys.modules.keys()"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_fill_rate_on_intermittent_sales_comes_with_a_warning():
    sparse = pd.Series([0, 0, 3, 0, 0, 0, 5, 0, 1, 0, 0, 0, 2, 0, 0, 4, 0, 1], MONTHS)
    for sales, warned in ((sparse, True), (SALES, False)):
        warnings = plan(sales, 3, fill_rate=0.95, calibrate=False, **COSTS).warnings
        assert any("promised fill rate" in text for text in warnings) is warned
