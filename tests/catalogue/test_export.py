import csv
import io
import json
import tracemalloc
from dataclasses import replace

import openpyxl
import pytest

from slscc_core.catalogue import export, text
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.runner import plan_catalogue
from slscc_core.charts.catalogue import total_production_chart
from tests.catalogue import shop

NAMES = ["=1+1", "007", "Größe <b>x", "Tight"]


@pytest.fixture
def catalogue():
    rows = {"007": {"lead_time": 1, "initial_stock": 45}, "Tight": {"capacity": 1}}
    items = shop.demand(*(shop.history(name, n) for n, name in enumerate(NAMES)))
    return plan_catalogue(Request(items, shop.HORIZON, shop.COSTS, shop.table(rows)), shop.InlineExecutor())


def sheets(catalogue):
    book = openpyxl.load_workbook(io.BytesIO(export.export_bytes(catalogue, ".xlsx")))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    return {sheet.title: list(sheet.values) for sheet in book}


def test_the_csv_has_a_row_for_each_item_and_period(catalogue):
    rows = list(csv.DictReader(io.StringIO(export.export_bytes(catalogue, ".csv").decode("utf-8-sig"))))
    assert [row["Item"] for row in rows] == ["'=1+1"] * 4 + ["007"] * 4 + ["Größe <b>x"] * 4 + ["Tight"] * 4
    made = shop.results(catalogue)[1]["production"]
    assert [float(row["Production"]) for row in rows[4:8]] == made
    assert [float(row["Release"]) for row in rows[4:8]] == [*made[1:], 0]
    assert (rows[-1]["Production"], rows[-1]["Status"]) == ("1", "Late")
    assert "raise the capacity" in rows[-1]["Problem"]


def test_workbook_json_and_chart_agree(catalogue):
    book, data = sheets(catalogue), json.loads(export.export_bytes(catalogue, ".json"))
    plans = [entry.get("recovery", entry) for entry in data["items"]]
    made = [sum(lots) for lots in zip(*(plan["production"] for plan in plans), strict=True)]
    assert (data["planned"], data["items"][3]["cost"], data["late"]["production"]) == (3, None, [1] * 4)
    assert data["cost"] == pytest.approx(sum(plan["cost"] for plan in plans))
    assert [row[0] for row in book["Items"][1:]] == [entry["item"] for entry in data["items"]] == NAMES
    assert [row[2] for row in book["Items"][1:]] == [plan["cost"] for plan in plans]
    assert [row[1] for row in book["Totals"][1:]] == data["production"] == made
    on_time, late, _ = total_production_chart(catalogue.totals.by_period()).data
    assert [a + b for a, b in zip(on_time.y, late.y, strict=True)] == made
    assert [row[0] for row in book["Attention"][1:]] == ["Tight"]


def test_the_csv_takes_decimal_commas(catalogue):
    def rows(comma):
        content = export.export_bytes(catalogue, ".csv", comma).decode("utf-8-sig")
        return [row["Shortage risk"] for row in csv.DictReader(io.StringIO(content), delimiter=",;"[comma])]

    assert rows(True) == [risk.replace(".", ",") for risk in rows(False)] != rows(False)


def test_need_attention_puts_the_most_money_first():
    rows = {
        "Cheap": {"lead_time": 1, "unit_cost": 1},
        "Too late": {"lead_time": 9, "unit_cost": 50},
        "Dear": {"lead_time": 1, "unit_cost": 500},
    }
    items = shop.demand(*(shop.history(name, 0) for name in rows))
    found = plan_catalogue(Request(items, shop.HORIZON, shop.COSTS, shop.table(rows)), shop.InlineExecutor())
    assert [row[0] for row in sheets(found)["Attention"][1:]] == ["Dear", "Too late", "Cheap"]


def test_rows_past_the_end_of_a_sheet_go_on_in_the_next(catalogue, monkeypatch):
    whole = sheets(catalogue)["Plans"]
    monkeypatch.setattr(export, "MAX_ROWS", 9)
    book = sheets(catalogue)
    assert book["Plans"] + book["Plans 2"][1:] == whole
    assert "Plans 3" not in book


@pytest.mark.parametrize("suffix", export.SUFFIXES)
def test_memory_does_not_grow_with_the_items(catalogue, suffix, tmp_path):
    def peak(count):
        many = replace(catalogue, keys={str(n): catalogue.keys["007"] for n in range(count)})
        tracemalloc.start()
        with (tmp_path / "out").open("wb") as stream:
            export.write(many, suffix, stream)
        text.report(many)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    few = peak(25)
    assert peak(125) - few < 200_000  # an outcome takes some 30 kB
