import csv
import json

import openpyxl
import pytest

from slscc_core import plan
from slscc_core.cli import main

USES = [{"resource": "Saw", "unit_time": 1}]
ITEM = {"name": "=Bench", "firm_demand": [0, 10, 30], "holding_cost": 1, "lead_time": 1, "uses": USES}


def plant_file(folder, capacity):
    path = folder / "plant.json"
    path.write_text(
        json.dumps({"format": 1, "resources": [{"name": "Saw", "capacity": capacity}], "items": [ITEM]})
    )
    return str(path)


def test_solve_tells_a_plant_by_its_items(tmp_path, capsys):
    out = tmp_path / "plan.xlsx"
    assert main(["solve", plant_file(tmp_path, 25), "--json", "--gap", "0", "--out", str(out)]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["status"], data["cost"], data["gap"]) == ("optimal", 5, pytest.approx(0, abs=1e-6))
    assert data["items"][0].keys() >= {"name", "production", "covered", "cost", "service_level"}
    (saw,) = data["resources"]
    assert (saw["capacity"], saw["load"], saw["overtime"]) == ([25] * 3, [0, 15, 25], [0] * 3)
    assert saw["price"] == pytest.approx([0, 0, 1])
    book = openpyxl.load_workbook(out)
    assert list(book["Orders"].values) == [
        ("Item", "Release period", "Arrival", "Quantity", "Resource"),
        ("=Bench", "1", "2", 15, "Saw"),
        ("=Bench", "2", "3", 25, "Saw"),
    ]
    assert book["Orders"]["A2"].data_type == "s"
    assert [row[3] for row in book["Load"].values] == ["Load", 0, 15, 25]


def test_an_infeasible_plant_exits_with_3_and_marks_its_orders(tmp_path, capsys):
    out = tmp_path / "orders.csv"
    assert main(["solve", plant_file(tmp_path, 15), "--out", str(out)]) == 3
    assert "Saw lacks 10 hours by period 3" in capsys.readouterr().out
    with out.open(encoding="utf-8-sig") as file:
        assert {row["Status"] for row in csv.DictReader(file)} == {"Overloaded plan"}


def test_flags_apply_to_every_item(tmp_path, capsys):
    assert main(["solve", plant_file(tmp_path, 25), "--json", "--holding-cost", "3"]) == 0
    assert json.loads(capsys.readouterr().out)["cost"] == 15


def test_plan_from_tables_by_command_and_from_python(tmp_path, capsys):
    files = {
        "sales": "Month,A,B\n"
        + "".join(f"2025-{m:02},{90 + m * 7 % 20},{60 - m * 5 % 13}\n" for m in range(1, 13)),
        "items": "Item,Resource,Run time (min),Set-up cost,Holding cost\nA,Saw,30,900,1\nB,Saw,60,900,1\n",
        "resources": "Resource,Capacity (h)\nSaw,190\n",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    sales, items, resources = (str(tmp_path / f"{name}.csv") for name in files)
    flags = ["--horizon", "3", "--service-level", "0.8", "--gap", "0.3", "--workers", "1", "--json"]
    assert main(["plan", sales, "--items", items, "--resources", resources, *flags]) == 0
    data = json.loads(capsys.readouterr().out)
    a, b = data["items"]
    load = [x / 2 + y for x, y in zip(a["production"], b["production"], strict=True)]
    assert data["resources"][0]["load"] == pytest.approx(load) and max(load) <= 190 + 1e-6
    assert a["production_alone"][0] / 2 + b["production_alone"][0] > 190
    assert a["validation"]["basis"] == "fresh_paths" and a["validation"]["service_level"] > 0.79

    result = plan(sales, 3, items=items, resources=resources, service_level=0.8, gap=0.3, workers=1)
    assert result.cost_alone == pytest.approx(data["cost_alone"], rel=0.05) and result.fits
    assert list(result.to_frame().columns) == ["2026-01", "2026-02", "2026-03"]
    assert all(result.plot(kind).data for kind in ("load", "schedule", "price"))
    assert "fits the plant" in result._repr_html_()
