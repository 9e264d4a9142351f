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
