"""Synthetic files modelled on planners' own, from file to plan. The right answers are model-labelled."""

import json
from pathlib import Path

import pytest

from slscc_core import plan
from slscc_core.cli import main
from slscc_core.reading import ReadError, read_file

FOLDER = Path(__file__).parent / "field"
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))
QUICK = ["--no-calibrate", "--scenarios", "10"]


@pytest.fixture
def run(capsys, monkeypatch):
    monkeypatch.chdir(FOLDER)

    def printed(*words):
        assert main([*words, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return printed


@pytest.mark.parametrize("name", EXPECTED)
def test_reading(run, name):
    found = run("read", name, *EXPECTED[name]["args"])
    right = {key: value for key, value in EXPECTED[name].items() if key not in ("args", "plan")}
    assert {key: found[key] for key in right} == right


@pytest.mark.parametrize("name", [name for name in EXPECTED if "plan" in EXPECTED[name]])
def test_planning(run, name):
    wanted = EXPECTED[name]["plan"]
    if "file" not in wanted:
        assert run("plan", name, *wanted["args"], *QUICK)["periods"][0] == wanted["first_period"]
        return
    command = ["plan", wanted["file"], *wanted["args"], *QUICK]
    by_table = run(*command, "--items", name)
    by_function = plan(wanted["file"], 6, item="Pump A", items=name, calibrate=False, scenarios=10)
    assert (
        by_table["cost"] == by_function.cost == pytest.approx(run(*command, *wanted["same_as_flags"])["cost"])
    )
    assert by_table["reading_notes"] == list(by_function.reading_notes) != []


def test_a_question_about_the_item_table_names_its_own_flag(capsys, tmp_path):
    (items := tmp_path / "items.csv").write_text("Item,Lead time\nPump A,30")
    command = ["plan", str(FOLDER / "09_history.csv"), "--horizon", "6", "--items", str(items)]
    assert main(command) == main([*command, "--item", "Pump A"]) == 2
    assert capsys.readouterr().err.count("items.csv: 'Lead time' has figures such as 30") == 2
    main(command)
    assert "--items-lead-time-unit day" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["error_cell_in_capacity.xlsx", "formulas_never_calculated.xlsx"])
def test_a_workbook_that_would_lose_a_value(name):
    assert list(read_file(FOLDER / name).faults) == ["Garden bench"]


@pytest.mark.parametrize(
    "name", ["huge_duration.xlsx", "negative_date.xlsx", "stray_cell_on_other_sheet.xlsx"]
)
def test_a_workbook_with_a_harmless_cell(name):
    assert len(read_file(FOLDER / name).periods) == 48


@pytest.mark.parametrize("name", ["repeated_cells.ods", "stale_dimension.xlsx"])
def test_a_small_workbook_past_the_limits(name):
    with pytest.raises(ReadError, match="cells are above the limit"):
        read_file(FOLDER / name)
