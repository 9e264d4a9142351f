"""Encodings, separators, numbers, workbooks and limits."""

import io
from datetime import date, datetime

import openpyxl
import pytest

from slscc_core.reading import Question, ReadError, read_file
from slscc_core.reading.cells import delimited
from slscc_core.reading.raw import limits
from tests.reading.helpers import noted, read, refusal, values, workbook


def history(name):
    return f"item;month;qty\r\n{name};2024-01;1,5\r\n{name};2024-02;2\r\n"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "Crème 嚼"),
        ("utf-16", "Crème 嚼"),
        ("utf-16-le", "Crème"),
        ("utf-16-be", "Crème"),
        ("utf-32", "Crème"),
        ("cp1252", "Crème brûlée 5€"),
        ("cp1252", "Größe Ø"),
        ("cp1252", "Pão de açúcar"),
        ("cp850", "Süßes Gebäck"),
        ("mac_roman", "Crème brûlée"),
        ("cp1250", "Mąka żytnia łąkowa"),
        ("cp1251", "Мука пшеничная высший сорт"),
    ],
)
def test_encodings(encoding, name):
    assert read(history(name).encode(encoding)).totals == {name: 3.5}


def test_a_code_page_is_stated_and_can_be_corrected():
    data = history("Čaj").encode("cp1250")
    assert noted(read(data), "not Unicode")
    assert read(data, encoding="cp1250").totals == {"Čaj": 3.5}
    assert "line 2 is not valid utf-8" in str(refusal(data, encoding="utf-8"))
    assert "unknown" in str(refusal(data, encoding="klingon"))


def test_one_name_in_several_unicode_forms():
    data = "item,week,qty\nCafé crème,1,1\nCafe\u0301 crème\0,2,2\n".encode() + b"Caf\xe9 cr\xc3\xa8me,3,4"
    assert read(data).totals == {"Café crème": 7}


@pytest.mark.parametrize(
    "text",
    [
        'item,month,qty\n"A, B",2024-01,1.5\n"A, B",2024-02,2',
        'month, item, qty\n2024-01, "A, B", 1.5\n2024-02, "A, B", 2',
        "item\tmonth\tqty\t\nA, B\t2024-01\t1,5\t\nA, B\t2024-02\t2\t\n\t\t\t",
        "sep=;\nitem;month;qty\nA, B;2024-01;1,5\nA, B;2024-02;2",
        "item|month|qty\rA, B|2024-01|1.5\rA, B|2024-02|2\r\x1a",
        '"item","month","qty"\r\r\n"A, B","2024-01","1,5"\r\r\n"A, B","2024-02","2"',
        'item;month;qty;"two\nlines"\n"=""A, B""";2024-01;1,5;"a\nb"\nA, B\u00a0;2024-02;2;',
        "```csv\nitem;month;qty\nA, B;2024-01;1,5\nA, B;2024-02;2\n```",
    ],
)
def test_dialects(text):
    assert read(text.encode()).totals == {"A, B": 3.5}


@pytest.mark.parametrize(
    "number",
    [
        "1234.5",
        "1,234.5",
        "1.234,5",
        "1 234,5",
        "1\u202f234,50",
        "1'234.5",
        "1.2345E+03",
        "$1,234.50",
        "+1234,5",
        "1.234,5 kg",
        "１２３４.５",
    ],
)
def test_spellings_of_a_number(number):
    assert values(read(f"week;qty\n1;{number}\n2;7")) == {"qty": [1234.5, 7]}


def test_a_mark_that_could_be_either_is_asked_about():
    text = "week;qty\n1;980\n2;1.234"
    question = refusal(text)
    assert isinstance(question, Question)
    assert "row 3, column B" in str(question) and "--decimal comma" in str(question)
    assert read(text, decimal="comma").totals == {"qty": 2214}
    assert read(text, decimal="point").totals == {"qty": 981.234}
    assert read("week;qty;price\n1;980;2,5\n2;1.234;3").totals == {"qty": 2214}
    assert noted(read('week,qty\n1,980\n2,"1,234"'), "thousands mark")


def test_mixed_decimal_marks_are_refused():
    assert "row 4, column B ('qty'): '3,5' does not fit" in str(refusal("week;qty\n1;1.5\n2;2.5\n3;3,5"))


def test_the_files_own_total_is_checked():
    pivot = "Row Labels,Jan-24,Feb-24\nNorth,4,6\nA,1,2\nB,3,4\nGrand Total,4,6"
    assert noted(read(pivot), "the total in row 5 is 10, but the figures read add up to 20")
    assert not noted(read(pivot.replace("North,4,6\n", "")), "Check this")


def test_a_large_file_reads_as_a_small_one_does(monkeypatch):
    lines = [f'{n},2024-01-{n % 28 + 1:02} {n % 24}:{n % 60:02}:07,"A, {n % 2}",2' for n in range(3000)]
    text = "\n".join(
        ["Orders", "", "order,date,item,qty", *lines[:9], "", "Page 2", *lines[9:], "Total,,,6000"]
    )
    small = read(text)
    monkeypatch.setattr(delimited, "LARGE", 0)
    large = read(text)
    assert large.totals == {"A, 0": 3000, "A, 1": 3000}
    assert (values(large), large.notes) == (values(small), small.notes)
    assert "row 3006, column D" in str(refusal(text.replace("Total,,,6000", "1,2024-01-01,A,x")))
    assert "row 3006: a quotation mark" in str(
        refusal(text.replace("Total,,,6000", '1,"A,1\n1,2024-01-01,A,1'))
    )


SALES = [
    ["Item", "Date", "Qty"],
    [7, datetime(2024, 1, 1, 9), 1.234],
    ["7", date(2024, 2, 1), 2],
    ["007", date(2024, 2, 1), "3"],
]


def test_a_workbook_has_real_numbers_and_dates():
    reading = read(
        workbook(Notes=[["Read me"]], Empty=[], Sales=SALES, Costs=[["Item", "Unit cost"], [7, 2]])
    )
    assert values(reading) == {"7": [1.234, 2], "007": [3]}
    assert noted(reading, "Sheet 'Sales' is read")


def test_dates_across_a_sheet_that_starts_further_down():
    rows = [[], [None, "Plan"], [], [None, "Scenario", "Probability", date(2025, 1, 1), date(2025, 2, 1)]]
    rows += [[None, "=low", 0.25, 1, 2], [None, "high", 0.75, 3, "four"]]
    assert "sheet 'Plan': row 6, column E" in str(refusal(workbook(Plan=rows)))
    rows[4][1], rows[5][4] = "low", 4
    assert read(workbook(Plan=rows)).to_case().weights.tolist() == [0.25, 0.75]


def test_several_sheets_of_demand_are_asked_about():
    data = workbook(North=SALES, South=SALES[:2], Costs=[["Item", "Unit cost"], [7, 2]])
    assert list(refusal(data).choices) == ["North", "South"]
    assert read(data, sheet="south").totals == read(data, sheet="2").totals == {"7": 1.234}
    assert read(data, prefer="costs").item_settings == {"7": {"unit_cost": 2}}
    assert "no sheet 'East'" in str(refusal(data, sheet="East"))


def test_a_stray_far_cell_is_refused_before_it_takes_memory():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in SALES:
        book.active.append(row)
    book.active["XFD1000000"].number_format = "0.0"
    book.save(data)
    assert len(read(data.getvalue()).totals) == 2
    book.active["XFD1000000"] = "x"
    book.save(data := io.BytesIO())
    assert "cells are above the limit" in str(refusal(data.getvalue()))


@pytest.mark.parametrize(
    ("limit", "what"),
    [
        ("MAX_BYTES", "bytes"),
        ("MAX_ROWS", "rows"),
        ("MAX_COLUMNS", "columns"),
        ("MAX_CELLS", "cells"),
        ("MAX_HISTORY", "periods"),
        ("MAX_ITEMS", "names"),
        ("MAX_PANEL", "names × periods"),
    ],
)
def test_limits(monkeypatch, limit, what):
    monkeypatch.setattr(limits, limit, 2)
    text = "item,week,qty\nA,1,1\nB,2,1\nC,3,1\n"
    assert f"{what} are above the limit of 2" in str(refusal(text))


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED", 1000)
    assert "unpacked bytes are above the limit" in str(refusal(workbook(Sales=SALES)))


def test_other_files_are_refused_by_name(tmp_path):
    for data, message in [
        (workbook(Sales=SALES)[:2000], "damaged"),
        (b"%PDF-1.7 ...", "a PDF"),
        (b"<html><table>", "web page"),
        (bytes(range(256)) * 4, "not text"),
        (b"", "empty"),
    ]:
        assert message in str(refusal(data))
    for path, message in [(tmp_path, "folder"), (tmp_path / "gone.csv", "no such file")]:
        with pytest.raises(ReadError, match=message):
            read_file(path)
