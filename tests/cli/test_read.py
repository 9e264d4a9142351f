import json
from pathlib import Path

import pytest

from slscc_core.cli import main
from slscc_core.storage.folders import SAMPLES

# Public files that may not be copied into the project. tests/files/reader has their layouts in small.
REAL = Path(__file__).parents[3] / "shared" / "demand_files"
FACTS = json.loads((REAL / "expected.json").read_text(encoding="utf-8")) if REAL.is_dir() else {}


def read_json(capsys, *words):
    assert main(["read", *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("name", FACTS)
def test_real_files_read_right_without_flags(name, capsys):
    facts, read = FACTS[name]["facts"], read_json(capsys, REAL / name)
    assert read["kind"] == (
        "scenarios" if "scenarios" in facts else "forecast" if "future_only" in facts else "history"
    )
    assert read["periods"] == facts["periods"]
    assert len(read["totals"]) == facts.get("scenarios", facts["items"])
    assert sum(read["totals"].values()) == pytest.approx(facts["total_quantity"], rel=1e-9)
    named = {item["name"]: item["total"] for item in [facts.get("named_item")] if item}
    for item, total in facts.get("scenario_totals", named).items():
        assert read["totals"][item] == pytest.approx(total, rel=1e-9)
    if read["kind"] != "scenarios":
        assert (read["first_period"], read["last_period"]) == (facts["first_period"], facts["last_period"])


def test_the_template(capsys):
    read = read_json(capsys, SAMPLES / "scenario_template.csv")
    assert (read["kind"], read["periods"], read["firm_periods"]) == ("scenarios", 6, 2)
    assert read["totals"] == {"Low": 660, "Base": 820, "High": 1020}
    assert read["probabilities"] == {"Low": 0.25, "Base": 0.5, "High": 0.25}


def test_a_question_names_the_flag_that_answers_it(tmp_path, capsys):
    file = tmp_path / "sales.csv"
    file.write_text("Datum;Werk;Menge\n03/04/2025;A;1.234\n03/05/2025;A;5\n03/05/2025;B;7\n")
    assert main(["read", str(file), "--json"]) == 2
    printed = capsys.readouterr()
    assert not printed.out and "sales.csv" in printed.err and "--date-order dmy" in printed.err
    read = read_json(capsys, file, "--date-order", "dmy", "--decimal", "comma", "--where", "Werk=A")
    assert (read["frequency"], read["totals"]) == ("month", {"Menge": 1239})


def test_the_report_shows_totals_choices_and_notes(capsys):
    assert main(["read", str(SAMPLES / "scenario_template.csv")]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[0] == "Scenario table: 3 scenarios, 6 months from Jan to Jun"
    assert {
        "High 1,020",
        "--firm-periods 2",
        "Demand up to Feb is firm, as the scenarios agree on it.",
    } <= set(lines)
