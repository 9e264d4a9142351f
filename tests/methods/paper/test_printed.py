"""The corrections to the paper, each shown on the formulation as it is printed."""

import math

import numpy as np
import pytest

from slscc_core import Case, solve
from slscc_core.methods.base import Monitor
from slscc_core.methods.branch_and_bound.node_lp import NodeLP
from slscc_core.methods.branch_and_bound.subproblem import solve_lp
from slscc_core.methods.paper import lifted, repaired
from slscc_core.methods.paper.scaled import scale
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.model.scenarios import Scenarios
from tests import brute_force, known, printed

EXAMPLE = known.load("paper_counterexample.json")
models = pytest.mark.parametrize("model", [repaired, lifted], ids=["repaired", "lifted"])


@pytest.mark.parametrize(("repairs", "cost"), [((), 325), ((1,), 330), ((1, 2), 340), ((1, 2, 3), 530)])
def test_repairs_1_to_3_lead_from_325_to_the_optimum(repairs, cost):
    assert printed.n_slscc(EXAMPLE, repairs) == pytest.approx(cost)
    assert brute_force.optimum(EXAMPLE.to_dict()) == 530


def test_the_repaired_rows_as_printed_reach_a_known_optimum():
    name = "equal_1.json"
    assert printed.n_slscc(known.load(name), (1, 2, 3)) == pytest.approx(known.EXPECTED[name]["cost"])


def test_repair_4_the_constant_runs_over_the_firm_periods_too():
    assert printed.c_subproblem(EXAMPLE, [0, 1], whole_constant=False) == pytest.approx(430)
    assert printed.c_subproblem(EXAMPLE, [0, 1]) == pytest.approx(530)
    assert solve_lp(scale(EXAMPLE, first_plan(EXAMPLE)), np.ones(2, bool)).cost == pytest.approx(530)


@models
def test_repair_5_the_printed_node_lp_is_unbounded_and_ours_is_not(model):
    scenarios = Scenarios([[10, 10], [20, 20], [40, 5]], probability=[0.1, 0.8, 0.1])
    case = Case([10], scenarios, unit_cost=[10, 10, 10.5], setup_cost=5, holding_cost=1, service_level=0.9)
    assert solve(case, "enumerate").notes == ()  # Assumption 1 holds
    assert printed.c_subproblem(case, [0]) == -math.inf
    lp = NodeLP(model.formulate(scale(case, first_plan(case))), Monitor())
    bound = lp.solve(np.array([True, False, False]), np.zeros(3, bool)).bound
    # The optimum gives up the third scenario, so it lies in this node.
    assert 0.8 < bound / brute_force.optimum(case.to_dict()) <= 1


@pytest.mark.parametrize("covered", [[0], [1, 4]])
def test_our_node_lp_is_at_least_as_tight_as_the_c_subproblem(covered):
    case = known.load("equal_1.json").replace(unit_cost=10)
    lps = (NodeLP(model.formulate(scale(case, first_plan(case))), Monitor()) for model in (repaired, lifted))
    ours = min(lp.solve(np.isin(range(5), covered), np.zeros(5, bool)).bound for lp in lps)
    assert ours >= printed.c_subproblem(case, covered) * (1 - 1e-7)
