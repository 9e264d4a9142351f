import csv
import io
import json

import openpyxl
import pytest

from slscc_core import Case, InputError, solve
from slscc_core.exports.files import plan_bytes, write_plan
from slscc_core.exports.workbook import workbook_bytes
from slscc_core.reading.case_workbook import case_from_workbook
from tests import known

NAMES = ["=1+1", "<b>x", "007", "{=A1}", "<r>a & b</r>", "http://example.invalid", "</script><i>", "_x000D_"]
AWKWARD = Case(
    [0.1 + 0.2],
    [{"name": name, "demand": [n / 7, 1e-7, 3e12]} for n, name in enumerate(NAMES)],
    name="<script>alert(1)</script>",
    periods=["=A1", "<b>x", "@x", "007"],
    setup_cost=5,
    holding_cost=1 / 3,
    service_level=0.75,
)


def export(suffix, case=AWKWARD):
    return plan_bytes(suffix, case, solve(case, "enumerate"))


@pytest.mark.parametrize("name", known.EXPECTED)
def test_a_workbook_reads_back_as_the_same_case(name):
    case = known.load(name)
    assert case_from_workbook(workbook_bytes(case, solve(case)), name) == case


def test_awkward_names_and_numbers_read_back_exactly():
    assert case_from_workbook(export(".xlsx"), "x").to_dict() == AWKWARD.to_dict()


def test_a_workbook_holds_real_numbers_and_no_formula():
    book = openpyxl.load_workbook(io.BytesIO(export(".xlsx", known.load("paper_counterexample.json"))))
    assert [cell.value for cell in book["Plan"]["B"]] == ["Production", 10, 20, 20]
    assert book["Stock"]["B2"].number_format == "0.00%"
    assert dict(row for row in book["Costs"].values)["Plan cost"] == 530
    cells = [
        cell for sheet in openpyxl.load_workbook(io.BytesIO(export(".xlsx"))) for row in sheet for cell in row
    ]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "message"),
    [
        ("Input periods", "C3", "ten", "x.xlsx: unit_cost, period 2: found 'ten'"),
        ("Input periods", "C1", "unit cost", "Did you mean 'unit_cost'"),
        ("Input scenarios", "D2", None, "scenario 'low', demand, value 2: found nothing"),
        ("Input scenarios", "A1", "x", "first columns must be"),
        ("Input settings", "B2", 2, "newer"),
    ],
)
def test_a_spoilt_workbook_names_the_place(sheet, cell, value, message):
    book, saved = (
        openpyxl.load_workbook(io.BytesIO(export(".xlsx", known.load("paper_counterexample.json")))),
        io.BytesIO(),
    )
    book[sheet][cell] = value
    book.save(saved)
    with pytest.raises(InputError, match=message):
        case_from_workbook(saved.getvalue(), "x.xlsx")


def test_csv_keeps_text_from_being_a_formula():
    rows = list(csv.reader(export(".csv").decode("utf-8-sig").splitlines()))
    assert [row[0] for row in rows] == ["Period", "'=A1", "<b>x", "'@x", "007"]
    assert sum(float(row[1]) for row in rows[1:]) == pytest.approx(3e12)


def test_the_report_escapes_names():
    page = export(".html").decode()
    assert "&lt;script&gt;alert(1)" in page
    assert not any(text in page for text in ("<script>alert", "<b>x", "</script><i>"))


def test_writing_by_suffix(tmp_path):
    result = solve(AWKWARD, "enumerate")
    write_plan(tmp_path / "plan.JSON", AWKWARD, result, {"item": "a"})
    assert json.loads((tmp_path / "plan.JSON").read_text()) == result.to_dict() | {"item": "a"}
    (tmp_path / "folder.csv").mkdir()
    for name, message in [
        ("a.pdf", "Use one of"),
        ("no/a.csv", "does not exist"),
        ("folder.csv", "be written"),
    ]:
        with pytest.raises(InputError, match=message):
            write_plan(tmp_path / name, AWKWARD, result)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["folder.csv", "plan.JSON"]
