import subprocess
import sys
from pathlib import Path

import pytest

from slscc_core import Case, InputError, read_case
from slscc_core.exports.case_file import case_json
from slscc_core.reading import read_bytes

CASE = Case([5], [{"name": "Café", "demand": [1, 2.5]}, {"name": "=1+1", "demand": [3, 4]}], setup_cost=9)


@pytest.fixture
def reread(tmp_path, monkeypatch):
    def saved_and_read(data):
        Path("case.json").write_bytes(data)
        return read_case("case.json")

    monkeypatch.chdir(tmp_path)
    return saved_and_read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_a_saved_case_reads_the_same_in_any_encoding(encoding, reread):
    data = case_json(CASE).replace("\n", "\r\n").encode(encoding)
    assert reread(data) == CASE
    assert read_bytes(data, "Pasted table").to_case() == CASE


def test_every_known_case_survives_saving(reread):
    paths = sorted((Path(__file__).parents[1] / "cases").glob("*_*.json"))
    assert paths
    for path in paths:
        assert reread(case_json(case := read_case(path)).encode()) == case


def test_each_scenario_has_a_line():
    assert '    {"name": "Café", "probability": 0.5, "demand": [1, 2.5]},' in case_json(CASE).splitlines()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            '{"format": 1,\n "firm_demand": [1, 2],\n}',
            "line 3, column 1: this is not valid JSON at '}'. Remove",
        ),
        ("{'format': 1}", "straight double quotes"),
        ('// mine\n{"format": 1}', "Remove the comment"),
        ('{"format": 1, "firm_demand": [1, 2', "ends too early"),
        ('{"format": 1, "firm_demand": [1], "firm_demand": [2]}', "the key 'firm_demand' appears twice"),
        ('{"scenarios": [{"name": "Low", "demand": [1], "demand": [2]}]}', "appears twice in 'Low'"),
        ('{"format": 1, "firm_demand": [1, NaN]}', "firm_demand, period 2: the value is missing"),
        ('{"format": 1, "firm_demand": [Infinity]}', "firm_demand, period 1: inf is above the limit"),
        ('{"format": 1, "firm_demand": ' + "[" * 100_000, "nested too deeply"),
        ('{"format": 1, "firm_demand": [' + "9" * 5000 + "]}", "thousands of digits"),
        ("[1, 2]", "one JSON object"),
        ("", "empty"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_file_is_refused_with_the_place(text, message, reread):
    with pytest.raises(InputError) as caught:
        reread(text.encode())
    assert str(caught.value).startswith("case.json: ") and message in str(caught.value)


def test_a_missing_file_or_a_folder(tmp_path):
    with pytest.raises(InputError, match=r"gone\.json: there is no such file"):
        read_case(tmp_path / "gone.json")
    with pytest.raises(InputError, match="this is a folder"):
        read_case(tmp_path)


def test_case_files_and_flags_need_no_pandas():
    modules = "slscc_core.reading.case_file, slscc_core.cli.read"
    script = f"import sys, {modules}; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
