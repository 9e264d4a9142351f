import csv
import json

import pytest

from slscc_core.cli import main
from slscc_core.exports.case_file import case_json
from tests.small_plant import small_plant


@pytest.fixture
def frontier(tmp_path, capsys):
    file = tmp_path / "case.json"
    file.write_text(case_json(small_plant()))
    return lambda *flags: (main(["frontier", str(file), *map(str, flags)]), *capsys.readouterr())


def test_json_and_csv(frontier, tmp_path):
    status, out, _ = frontier("--levels", "80%,1", "--json", "--out", tmp_path / "curve.csv")
    first, last = json.loads(out)["points"]
    assert (status, first["cost"], first["production"], last["cost"]) == (0, 665, [100, 200], 1001)
    rows = list(csv.DictReader((tmp_path / "curve.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["cost"], row["price_per_point"]) for row in rows] == [("665", "16.8"), ("1001", "")]


def test_text_marks_the_current_level_and_says_why_one_is_out_of_reach(frontier):
    status, out, _ = frontier("--capacity", 170)
    assert status == 0
    assert next(line for line in out.splitlines() if "(current)" in line).split()[:2] == ["80%", "695"]
    assert "80 short" in out


def test_no_plan_at_any_level_is_exit_3(frontier):
    status, out, err = frontier("--capacity", 1, "--json")
    assert (status, {point["status"] for point in json.loads(out)["points"]}) == (3, {"infeasible"})
    assert "Jan" in err


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--levels", "95"], "such as 0.95"),
        (["--out", "curve.doc"], ".csv"),
        (["--time-limit", "-1"], "negative"),
        (["--method", "lot-path", "--capacity", "170"], "Use 'compact'"),
    ],
)
def test_bad_input_is_exit_2(frontier, flags, said):
    status, out, err = frontier(*flags)
    assert (status, out) == (2, "")
    assert said in err
