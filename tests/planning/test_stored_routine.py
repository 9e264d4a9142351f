"""The stored forms of targets, frozen lots and the last plan open whole. Their samples never change."""

import json

from slscc_core import Case, plan, read_case
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading.case_workbook import case_from_workbook
from slscc_core.storage.folders import ROOT
from tests.planning.test_routine import QUICK, SALES

STORED = ROOT / "tests" / "stored"


def test_a_case_with_a_target_a_policy_and_frozen_lots():
    aims = {"shortage_cost": [2, 2, 9], "policy": "reorder", "frozen_lots": [12]}
    case = Case([10], [[10, 10], [20, 20]], name="Synthetic bench", setup_cost=25, holding_cost=1, **aims)
    assert read_case(STORED / "case_1_targets.json") == case
    assert case_from_workbook((STORED / "workbook_1_targets.xlsx").read_bytes(), "plan.xlsx") == case


def test_a_working_case_with_its_last_plan():
    work = WorkingCase.from_dict(json.loads((STORED / "working_case_last_plan.json").read_text()))
    assert (work.last_plan.lots, work.case.frozen_lots.tolist(), work.case.fill_rate) == ((30, 0), [30], 0.9)


def test_a_previous_run():
    sales, previous = SALES[:13].rename("Synthetic bench"), STORED / "previous_run_1.json"
    case = plan(sales, 4, lead_time=1, previous=previous, freeze=2, **QUICK).case
    # It started with 150, released 60 and sold 120, and was to make 180 next.
    assert (case.initial_stock, case.receipts[0], case.frozen_lots.tolist()) == (30, 60, [0, 180])
