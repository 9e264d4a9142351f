import gzip
import io
import re
import zipfile
from decimal import Decimal

import pandas as pd
import pytest
import xlsxwriter

from slscc_core.reading.raw import limits
from tests.reading.helpers import noted, read, refusal, values, workbook

SALES = [["Item", "Month", "Qty"], ["A", "2025-01", 5], ["A", "2025-02", 6]]
CSV = b"Item,Month,Qty\nA,2025-01,5\nA,2025-02,6"
ITEMS = [["Item", "Set-up cost", "Capacity"], ["A", 10, 777], ["B", 20, 50]]


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def edited(book, old, new, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    text, count = re.subn(old, new, files[part].decode())
    assert count
    return zipped(files | {part: text})


def written(rows, **formats):
    """By a program that writes 0 as the result of every formula. `formats` go by cell."""
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                sheet.write(
                    i, j, value, book.add_format({"num_format": formats.get(f"{'ABCD'[j]}{i + 1}", "")})
                )
    return data.getvalue()


def ods(**sheets):
    def cell(value):
        if isinstance(value, str):
            return (
                value
                if value[:1] == "<"
                else f"<table:table-cell><text:p>{value}</text:p></table:table-cell>"
            )
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    def row(cells):
        return (
            cells
            if isinstance(cells, str)
            else f"<table:table-row>{''.join(map(cell, cells))}</table:table-row>"
        )

    tables = (
        f'<table:table table:name="{n}">{"".join(map(row, rows))}</table:table>' for n, rows in sheets.items()
    )
    return zipped({"content.xml": f"<office:document-content>{''.join(tables)}</office:document-content>"})


def repeated(rows, columns, value='office:value-type="float" office:value="1"'):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" {value}/>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(CSV),
        zipped({"sales.csv": CSV}),
        zipped({"export/sales.csv": CSV, "__MACOSX/export/._sales.csv": "x", "README.txt": "Hello"}),
        zipped({"sales.xlsx": workbook(Sales=SALES)}),
        zipped({"sales.csv.gz": gzip.compress(CSV)}),
        ods(Sales=[*SALES, repeated(1_048_000, 1024, "")]),
        edited(workbook(Sales=SALES), r' r="\w+"', ""),
    ],
    ids=range(7),
)
def test_a_table_reads_alike_in_any_container(data):
    assert values(read(data)) == {"A": [5, 6]}


def test_an_archive_of_several_tables_asks():
    data = zipped({"north.csv": CSV, "south.xlsx": workbook(Sales=SALES[:2])})
    assert list(refusal(data).choices) == ["north.csv", "south.xlsx"]
    assert read(data, sheet="south.xlsx").totals == {"A": 5}


@pytest.mark.parametrize("data", [gzip.compress(CSV * 100), zipped({"a.csv": CSV * 100})], ids=["gz", "zip"])
def test_limits_apply_to_the_unpacked_size(monkeypatch, data):
    assert "damaged" in str(refusal(data[:-30]))
    monkeypatch.setattr(limits, "MAX_BYTES", 1000)
    assert "unpacked bytes are above the limit" in str(refusal(data))


@pytest.mark.parametrize(
    "months",
    [
        pd.to_datetime(["2025-01-01", "2025-02-01"]),
        pd.to_datetime(["2025-01-01", "2025-02-01"]).tz_localize("Asia/Tokyo"),
        pd.period_range("2025-01", periods=2, freq="M"),
        pd.Index([202501, 202502]),
    ],
)
def test_parquet(months):
    long = pd.DataFrame(
        {"month": months, "sku": pd.Categorical(["007"] * 2), "qty": [Decimal("1.234"), Decimal(6)]}
    )
    reading = read(long.assign(tags=[["x"], []]).to_parquet())
    assert (values(reading), reading.periods) == ({"007": [1.234, 6]}, ("2025-01", "2025-02"))
    wide = pd.DataFrame({"Jar": [1.5, None], "Lid": [3, 4]}, index=months)
    assert values(read(wide.to_parquet())) == {"Jar": [1.5, None], "Lid": [3, 4]}
    assert "damaged" in str(refusal(wide.to_parquet()[:-20]))


ERROR = '<table:table-cell table:formula="of:=1/0" calcext:value-type="error"><text:p>#DIV/0!</text:p>'


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        (workbook(Items=[ITEMS[0], ["A", 10, "#REF!"], ITEMS[2]]), "#REF! is an error, not a capacity"),
        (workbook(Items=[ITEMS[0], ["A", 10, "=3*4"], ITEMS[2]]), "never calculated"),
        (workbook(Items=[ITEMS[0], ["A", 10, "=3*4"], ["B", 20]]), "never calculated"),
        (written([ITEMS[0], ["A", 10, "=3*4"], ITEMS[2]]), "never calculated"),
        (ods(Items=[ITEMS[0], ["A", 10, ERROR + "</table:table-cell>"], ITEMS[2]]), "#DIV/0!"),
    ],
    ids=range(5),
)
def test_an_error_cell_stops_its_item(data, problem):
    faults = read(data).faults
    assert list(faults) == ["A"]
    assert faults["A"].startswith("row 2, column C ('Capacity')") and problem in faults["A"]


@pytest.mark.parametrize(
    "rows",
    [
        [["Period", "Unit cost", "Capacity"], [1, 5, 10], [2, 5, "#REF!"]],
        [["Period", 1, 2], ["Unit cost", 5, 5], ["Capacity", "#REF!", "#REF!"]],
    ],
)
def test_an_error_cell_refuses_costs_by_period(rows):
    assert re.search("row 3, column [BC].*#REF!", str(refusal(workbook(Costs=rows))))


def test_not_available_takes_the_default_and_sales_stay_unknown():
    reading = read(workbook(Items=[ITEMS[0], ["A", "#N/A", 5], ITEMS[2]]))
    assert reading.item_settings["A"] == {"capacity": 5} and noted(reading, "'#N/A' at row 2, column B")
    assert values(read(workbook(Sales=[*SALES, ["A", "2025-03", "#REF!"], ["A", "2025-04", 1]]))) == {
        "A": [5, 6, None, 1]
    }


def test_a_holding_cost_shown_as_a_percentage_is_a_share():
    reading = read(written([["Item", "Unit cost", "Holding cost"], ["A", 150, 0.24]], C2="0%"))
    assert reading.units["holding_cost"].share


@pytest.mark.parametrize(("number", "shown"), [(4e12, "[h]:mm"), (-4e12, "yyyy-mm-dd"), (1e300, "d-mmm")])
def test_an_absurd_date_in_an_unused_column_does_not_matter(number, shown, capfd):
    data = written([[*SALES[0], "Note"], [*SALES[1], number], SALES[2]], D2=shown)
    assert values(read(data)) == {"A": [5, 6]}
    assert not capfd.readouterr().err


def stray(book, place, **part):
    row = f'<row r="{place.lstrip("KNZ")}"><c r="{place}" t="inlineStr"><is><t>x</t></is></c></row>'
    return edited(book, "</sheetData>", row + "</sheetData>", **part)


def test_the_true_size_counts_and_only_that_of_the_sheet_read():
    assert "out to row 200000 and column KN" in str(refusal(stray(workbook(Sales=SALES), "KN200000")))
    assert noted(read(stray(workbook(Sales=SALES), "Z1000000")), "row 1000000")
    assert noted(read(stray(workbook(Sales=SALES), "Z4")), "row 4")
    two = stray(workbook(Notes=[["Read me"]], Sales=SALES), "KN200000")
    assert read(two).totals == read(two, sheet="Sales").totals == {"A": 11}
    bomb = ods(Sales=SALES, Filled=[repeated(1_000_000, 90)])
    assert read(bomb, sheet="Sales").totals == {"A": 11}
    assert "cells are above the limit" in str(refusal(bomb, sheet="Filled"))
