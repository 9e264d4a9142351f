"""The JSON of a catalogue's or a plant's run is gone on from, also by a later version."""

import pandas as pd
import pytest

from slscc_core import plan
from slscc_core.storage.folders import ROOT

MONTHS = pd.period_range("2025-01", periods=13, freq="M")
SALES = pd.Series([100 + (7 * month) % 11 for month in range(1, 14)], MONTHS, name="Bench")


@pytest.mark.parametrize(("kind", "made", "next_lot"), [("catalogue", 294, 0), ("plant", 86, 208)])
def test_a_previous_run_of_many_items(kind, made, next_lot):
    previous = ROOT / "tests" / "stored" / f"previous_{kind}_1.json"
    case = plan(SALES, 3, holding_cost=1, previous=previous, freeze=1, scenarios=5, calibrate=False).case
    # It started with 20, and sold 103.
    assert (case.initial_stock, case.frozen_lots.tolist()) == (20 + made - 103, [next_lot])
