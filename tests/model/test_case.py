import json
import pickle

import numpy as np
import pytest
from hypothesis import given

from slscc_core import Case, InputError
from slscc_core.model.scenarios import Scenarios
from tests import brute_force, known

BASE = {"format": 1, "firm_demand": [10], "scenarios": [{"name": "a", "demand": [1, 2]}, {"demand": [3, 4]}]}


def test_defaults():
    case = Case.from_dict(BASE)
    assert (case.periods, case.scenarios.names) == (("1", "2", "3"), ("a", "s2"))
    assert (case.service_level, case.rules, case.weights.tolist()) == (1, (), [0.5, 0.5])
    assert case.cumulative_demand.tolist() == [[10, 11, 13], [10, 13, 17]]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"setup_costs": 1}, "unknown key 'setup_costs'. Did you mean 'setup_cost'"),
        ({"format": 2, "new_key": 1}, "format 2 is newer than format 1"),
        ({"format": None}, 'Write "format": 1'),
        ({"format": True}, 'Write "format": 1'),
        ({"firm_demand": None}, "firm_demand is missing"),
        ({"firm_demand": 5}, "firm_demand: found 5. Write a list"),
        ({"firm_demand": [1, "2"]}, "firm_demand, period 2: found '2'"),
        ({"firm_demand": [True]}, "firm_demand, period 1: found True"),
        ({"firm_demand": [float("nan")]}, "period 1: the value is missing"),
        ({"firm_demand": [10**400]}, "above the limit"),
        ({"firm_demand": [1] * 1000}, "1,002 periods are above the limit of 1,000"),
        ({"firm_demand": [], "scenarios": None}, "both empty"),
        ({"holding_cost": [1, 2]}, "holding_cost: found 2 values for 3 periods"),
        ({"unit_cost": [1, -2, 3]}, "unit_cost, period 2: -2 is negative"),
        ({"setup_cost": float("inf")}, "setup_cost: inf is above the limit"),
        ({"service_level": 95}, "such as 0.95"),
        ({"service_level": 0}, "above 0"),
        ({"lead_time": 1.5}, "whole number"),
        ({"holding_basis": ["all"]}, "Write 'covered' or 'all'"),
        ({"periods": ["a"]}, "list of 3 labels"),
        ({"name": {}}, "name in quotes"),
        ({"scenarios": {"a": [1]}}, "Write a list like"),
        ({"scenarios": [[1, 2]]}, "scenario 1: it has no demand"),
        ({"scenarios": [{"demand": [1], "prob": 1}]}, "Did you mean 'probability'"),
        ({"scenarios": [{"demand": [1]}, {"demand": [1, 2]}]}, "'s2': its demand has 2 values"),
        ({"scenarios": [{"demand": [1], "name": "x"}] * 2}, "two are named 'x'"),
        ({"scenarios": [{"demand": [1], "probability": 0.4}] * 2}, "add up to 0.8"),
        ({"scenarios": [{"demand": [1], "probability": 1}, {"demand": [1]}]}, "scenario 2: it has no prob"),
    ],
)
def test_bad_input_names_place_and_cure(change, message):
    with pytest.raises(InputError, match=message):
        Case.from_dict(BASE | change)


def test_rounded_probabilities_are_scaled():
    assert Scenarios(np.ones((3, 1)), probability=[0.3333] * 3).probability == pytest.approx([1 / 3] * 3)


@given(brute_force.small_cases(supply_rules=True))
def test_json_and_pickle_give_the_same_case(data):
    case = Case.from_dict(data)
    assert Case.from_dict(json.loads(json.dumps(case.to_dict()))) == case == pickle.loads(pickle.dumps(case))


@pytest.mark.parametrize("name", known.RULES)
def test_rules_survive_json(name):
    case = known.load(name)
    assert case.rules and Case.from_dict(case.to_dict()) == case


def test_a_case_cannot_be_changed_behind_its_back():
    demand = np.array([1.0, 2.0])
    case = Case(demand)
    demand[0] = 9
    assert case.firm_demand.tolist() == [1, 2]
    with pytest.raises(ValueError, match="read-only"):
        case.firm_demand[0] = 9
    assert case.replace(setup_cost=1) != case


def test_rounding_in_sums_needs_no_production():
    assert not Case([0.1, 0.2], initial_stock=0.3).requirement.any()
