import math

import numpy as np
import pytest
from hypothesis import given

from slscc_core import Case, solve
from slscc_core.methods import enumeration
from slscc_core.model.scenarios import Scenarios
from tests import brute_force, known


@pytest.mark.parametrize("name", known.PLAIN)
def test_known_optimum(name):
    assert solve(known.load(name), "enumerate").cost == pytest.approx(known.EXPECTED[name]["cost"], rel=1e-8)


@given(brute_force.small_cases(supply_rules=True))
def test_matches_brute_force_with_receipts_and_lead_time(data):
    result, best = solve(Case.from_dict(data), "enumerate"), brute_force.optimum(data)
    assert result.status == ("infeasible" if math.isinf(best) else "optimal")
    assert result.cost == (None if math.isinf(best) else pytest.approx(best))


@pytest.mark.parametrize("weights", [np.ones(60), np.arange(1.0, 61)])
def test_refuses_too_many_sets(weights):
    scenarios = Scenarios(np.ones((60, 3)), probability=weights / weights.sum())
    assert "more than 200,000 sets" in enumeration.refusal(Case([], scenarios, service_level=0.8))
