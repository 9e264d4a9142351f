import json

import pytest

from slscc_core.cli import main

SALES = {"Bench": [96, 104, 99, 110, 93, 101, 107, 95, 130], "Stool": [20, 25, 18, 22, 19, 24, 21, 23, 4]}


def run(folder, months, *flags):
    rows = [f"{item},2025-{n:02},{x}" for item, xs in SALES.items() for n, x in enumerate(xs[:months], 1)]
    (folder / "sales.csv").write_text("\n".join(["item,month,sales", *rows]))
    (folder / "items.csv").write_text(
        "item,initial stock,fill rate,shortage cost,policy\nBench,30,,,\nStool,5,,9,reorder\n"
    )
    out = folder / f"{months}.json"
    common = f"--horizon 4 --setup-cost 150 --holding-cost 1 --fill-rate 95% --workers 1 --out {out}".split()
    assert (
        main(["plan", str(folder / "sales.csv"), "--items", str(folder / "items.csv"), *common, *flags]) == 0
    )
    return json.loads(out.read_text())


def test_a_catalogue_goes_on_from_its_last_run(tmp_path, capsys):
    bench, stool = run(tmp_path, 8)["items"]
    assert (bench["target"], stool["target"], stool["policy"]) == ("fill_rate", "shortage_cost", "reorder")
    after = run(tmp_path, 9, "--previous", str(tmp_path / "8.json"), "--freeze", "2")
    assert [record["initial_stock"] for record in after["since_last_plan"]] == pytest.approx(
        [30 + bench["production"][0] - 130, 5 + stool["production"][0] - 4]
    )
    assert (after["items"][0].get("recovery") or after["items"][0])["production"][:2] == bench["production"][
        1:3
    ]
    assert "The stock of 2 items moved on" in capsys.readouterr().out


def test_a_plant_goes_on_from_its_last_run(tmp_path, capsys):
    (tmp_path / "uses.csv").write_text(
        "item,initial stock,lead time,run time (h)\nBench,130,1,1\nStool,5,0,1\n"
    )
    (tmp_path / "saw.csv").write_text("resource,capacity (h)\nSaw,190\n")

    def plant(months, *flags):
        rows = [f"{item},2025-{n:02},{x}" for item, xs in SALES.items() for n, x in enumerate(xs[:months], 1)]
        (tmp_path / "sales.csv").write_text("\n".join(["item,month,sales", *rows]))
        files = {"--items": "uses.csv", "--resources": "saw.csv", "--out": f"{months}.json"}
        named = [text for flag, name in files.items() for text in (flag, str(tmp_path / name))]
        common = [
            "--horizon",
            "4",
            "--setup-cost",
            "150",
            "--holding-cost",
            "1",
            "--gap",
            "0.1",
            "--workers",
            "1",
            "--no-calibrate",
        ]
        assert main(["plan", str(tmp_path / "sales.csv"), *named, *common, *flags]) == 0
        return json.loads((tmp_path / f"{months}.json").read_text())

    first = plant(7)
    second = plant(8, "--previous", str(tmp_path / "7.json"), "--freeze", "1")
    third = plant(9, "--previous", str(tmp_path / "8.json"))
    bench, stool = (item["production"] for item in first["items"])
    assert bench[1] > 0 and second["resources"][0]["load"][0] == pytest.approx(bench[1] + stool[1])
    assert [record["initial_stock"] for record in third["since_last_plan"]] == pytest.approx(
        [130 + bench[1] - 95 - 130, 5 + sum(stool[:2]) - 23 - 4]
    )
    assert "Open orders of 'Bench' were due" in capsys.readouterr().out
