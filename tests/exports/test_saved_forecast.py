"""A downloaded case file or workbook keeps the history and its edits, and gives the page's plan."""

import io
import json
from dataclasses import replace

import openpyxl
import pytest

from slscc_core import Case, InputError, solve_file
from slscc_core.cli import main
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.forecast import forecast_for
from slscc_core.exports.case_file import case_json
from slscc_core.exports.files import SCENARIOS_ONLY, plan_bytes
from slscc_core.planning.plan import plan_case
from slscc_core.planning.saved_forecast import OTHER_SCENARIOS, saved_forecast
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading import read_bytes, read_file
from slscc_core.storage.folders import ROOT

EDITS = DemandEdits(reverse=["one_off"], leave_out=["2025-01"], scale_demand={"2027-01": 1.5})


def working_case(**settings):
    series = read_file(ROOT / "tests/demand/field/two_one_off_orders.csv").series_named(None)
    forecast = forecast_for(series, 4, edits=EDITS)
    case = forecast.case({"setup_cost": 300, "holding_cost": 1} | settings, count=40)
    return WorkingCase(case, forecast.model, source=forecast.source)


def case_file(work):
    return case_json(work.case, saved_forecast(work, work.case)).encode()


def workbook(work, plan):
    return plan_bytes(".xlsx", plan.case, plan.result, work=work)


def changed(data, sheet, cell, value):
    book, saved = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    book[sheet][cell] = value
    book.save(saved)
    return saved.getvalue()


@pytest.fixture(scope="module")
def planned():
    work = working_case()
    return work, plan_case(work.case, work.model)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"fill_rate": 0.98, "policy": "reorder"},
        {"lead_time": 1, "initial_stock": -20},
        {"fill_rate": 0.98, "capacity": 10},
    ],
)
def test_both_files_bring_back_the_work_and_solve_to_the_pages_plan(settings, tmp_path, capsys):
    work = working_case(**settings)
    plan = plan_case(work.case, work.model)
    for name, data in {"case.json": case_file(work), "plan.xlsx": workbook(work, plan)}.items():
        assert read_bytes(data, name).work.to_dict() == work.to_dict()
        (tmp_path / name).write_bytes(data)
        assert main(["solve", str(tmp_path / name), "--json"]) == (3 if plan.recovery else 0)
        answer = json.loads(capsys.readouterr().out)
        assert (answer.get("recovery") or answer)["production"] == plan.shown.production
        assert solve_file(tmp_path / name).shown.production == plan.shown.production


def test_solve_file_takes_the_commands_flags(planned, tmp_path):
    work, path = planned[0], tmp_path / "case.json"
    path.write_bytes(case_file(work))
    plain = solve_file(path, calibrate=False, setup_cost=7)
    assert plain.production == plan_case(work.case.replace(setup_cost=7)).production
    data = json.loads(path.read_text())
    data["scenarios"][0]["demand"][0] = 9000
    path.write_text(json.dumps(data))
    assert OTHER_SCENARIOS in solve_file(path).notes
    with pytest.raises(InputError, match="setup_cost"):
        solve_file(path, set_up_cost=7)


def test_a_workbook_without_the_forecast_says_so_and_solves_to_its_plan(tmp_path, capsys):
    history, out = ROOT / "tests/demand/field/two_one_off_orders.csv", tmp_path / "plan.xlsx"
    main(["plan", str(history), "--horizon", "4", "--holding-cost", "1", "--json", "--out", str(out)])
    assert SCENARIOS_ONLY in [row[0] for row in openpyxl.load_workbook(out)["Costs"].values]
    assert solve_file(out).cost == pytest.approx(json.loads(capsys.readouterr().out)["cost"], 1e-4)


def test_a_workbook_brings_back_a_fill_rate_that_was_solved_as_a_service_level(planned):
    work = planned[0]
    work = replace(work, case=work.case.replace(fill_rate=0.9))
    plan = plan_case(work.case.replace(service_level=0.9))
    assert read_bytes(workbook(work, plan), "plan.xlsx").work.case == work.case


def test_a_case_without_a_forecast_stays_in_format_1(planned):
    case = planned[0].case
    assert json.loads(case_file(WorkingCase(case))) == case.to_dict()
    assert case.to_dict()["format"] == 1
    assert Case.from_dict(json.loads(case_file(planned[0]))) == case


def test_costs_and_levels_may_be_changed_by_hand(planned):
    work, plan = planned
    data = json.loads(case_file(work)) | {"setup_cost": 7}
    read = read_bytes(json.dumps(data, sort_keys=True, indent=1).encode(), "case.json").work
    assert read.to_dict() == replace(work, case=work.case.replace(setup_cost=7)).to_dict()
    assert plan.case.service_level != work.case.service_level
    read = read_bytes(changed(workbook(work, plan), "Input settings", "B4", 0.8), "plan.xlsx").work
    assert read.case == work.case.replace(service_level=0.8)


def test_changed_scenarios_are_not_overruled_by_the_model(planned):
    data = json.loads(case_file(planned[0]))
    data["scenarios"][0]["demand"][0] = 9000
    for content in (json.dumps(data).encode(), changed(workbook(*planned), "Input scenarios", "C2", 9000)):
        reading = read_bytes(content, "edited")
        assert (reading.work.model, reading.notes) == (None, (OTHER_SCENARIOS,))
        assert (reading.work.case.demand[0, 0], reading.work.source.edits) == (9000, EDITS)


def test_a_changed_forecast_is_refused(planned):
    data = json.loads(case_file(planned[0]))
    data["forecast"]["source"]["edits"]["leave_out"] = []
    for content in (json.dumps(data).encode(), changed(workbook(*planned), "Saved forecast", "A2", 5)):
        with pytest.raises(InputError, match="edited: its saved forecast is damaged"):
            read_bytes(content, "edited")
