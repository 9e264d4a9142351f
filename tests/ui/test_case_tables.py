import json
from dataclasses import replace

import numpy as np
import pytest

from slscc_core import Case, InputError
from slscc_ui.session.case_tables import CaseTables
from slscc_ui.widgets.table_editor import with_edits
from tests import known

CASE = Case(
    [10],
    [
        {"name": "low", "demand": [10, 20], "probability": 0.75},
        {"name": "high", "demand": [30, 40], "probability": 0.25},
    ],
    periods=["Jan", "Feb", "Mar"],
    setup_cost=[1, 2, 3],
)


def edited(table, cells=None, added=(), deleted=()):
    return with_edits(table, {"edited_rows": cells or {}, "added_rows": added, "deleted_rows": deleted})


def with_periods(**edits):
    sheets = CaseTables.of(CASE)
    return sheets.with_periods(edited(sheets.periods, **edits))


def with_scenarios(**edits):
    sheets = CaseTables.of(CASE)
    return replace(sheets, scenarios=edited(sheets.scenarios, **edits))


@pytest.mark.parametrize("name", known.EXPECTED)
def test_untouched_tables_give_the_same_case(name):
    case = known.load(name)
    stored = json.dumps(CaseTables.of(case).to_dict(), allow_nan=False)
    assert CaseTables.from_dict(json.loads(stored)).to_case(case) == case


def test_moving_the_boundary_and_back_loses_nothing():
    firm = CaseTables.of(CASE).with_firm_periods(3)
    assert firm.to_case(CASE).firm_demand.tolist() == [10, 15, 25]
    assert firm.with_firm_periods(1).to_case(firm.to_case(CASE)) == CASE
    assert firm.with_firm_periods(0).to_case(CASE).scenarios.demand.tolist() == [[10, 10, 20], [10, 30, 40]]


def test_an_all_firm_case_gains_a_scenario_when_the_boundary_moves():
    case = Case([1, 2, 3])
    assert CaseTables.of(case).with_firm_periods(1).to_case(case).scenarios.demand.tolist() == [[2, 3]]


def test_periods_come_and_go():
    longer = CaseTables.of(CASE).with_horizon(4).to_case(CASE)
    assert (longer.periods[-1], longer.demand[1].tolist()) == ("4", [10, 30, 40, 40])
    shorter = with_periods(deleted=[1]).to_case(CASE)
    assert (shorter.periods, shorter.demand[1].tolist()) == (("Jan", "Mar"), [10, 40])


def test_a_sidebar_cost_reaches_unfinished_tables():
    unfinished = with_scenarios(cells={0: {"percent": 10}})
    followed = unfinished.following(CASE, CASE.replace(setup_cost=7))
    assert (followed.periods["setup_cost"].tolist(), followed.scenarios["percent"][0]) == ([7, 7, 7], 10)


def test_probabilities_are_scaled_or_made_equal():
    sheets = with_scenarios(cells={0: {"percent": 100}})
    assert sheets.with_probabilities(equal=False).to_case(CASE).weights == pytest.approx([0.8, 0.2])
    assert np.all(sheets.with_probabilities(equal=True).to_case(CASE).weights == 0.5)


def test_an_empty_new_row_is_no_scenario():
    assert with_scenarios(added=[{}]).to_case(CASE) == CASE


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        (with_periods(deleted=[0, 1, 2]), "Periods table: it is empty"),
        (with_periods(cells={1: {"unit_cost": None}}), "Periods table, Feb, Unit cost: the value is missing"),
        (with_periods(cells={2: {"firm_demand": 4}}), "Feb: Firm demand is blank but Mar has one"),
        (with_periods(cells={0: {"capacity": 4}}), "Feb, Capacity: the value is missing"),
        (with_scenarios(deleted=[0, 1]), "Scenarios table: it is empty, but Feb"),
        (with_scenarios(added=[{"name": "new"}]), "Scenarios table, new, Feb: the value is missing"),
        (with_scenarios(cells={1: {"p2": -1}}), "high, Mar: -1.0 is negative"),
        (with_scenarios(cells={1: {"percent": 20}}), "add up to 95%"),
    ],
)
def test_unfinished_tables_name_the_cell(sheets, message):
    with pytest.raises(InputError, match=message):
        CaseTables.from_dict(sheets.to_dict()).to_case(CASE)
