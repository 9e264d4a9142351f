"""What `textbook`, `n-slscc` and `branch-and-bound` all promise."""

import itertools
import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import assume, given, settings
from scipy.optimize import LinearConstraint, milp

from slscc_core import Case, InputError, solve
from slscc_core.methods import n_slscc, registry, textbook
from slscc_core.methods.base import Monitor
from slscc_core.methods.paper import lifted, repaired
from slscc_core.methods.paper.lazy_lp import LazyLP
from slscc_core.methods.paper.scaled import scale
from slscc_core.methods.scip import compile_model, solve_mip
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.model.scenarios import Scenarios
from slscc_core.runtime.progress import Progress, Watch
from tests import brute_force, known
from tests.awkward import AWKWARD

CASES = brute_force.small_cases() | brute_force.small_cases(supply_rules=True)
methods = pytest.mark.parametrize("method", ["textbook", "n-slscc", "branch-and-bound"])
formulations = pytest.mark.parametrize(
    "module", [textbook, repaired, lifted], ids=["big-M", "repaired", "lifted"]
)


def formulated(module, case):
    return module.formulate(scale(case, first_plan(case)))


def own_optimum(module, case):
    """The formulation's objective, with no dynamic program, cutoff or cut to help it."""
    formulation = formulated(module, case)
    params = {"separating/maxroundsroot": 2}
    matrices = compile_model(formulation.problem)
    return solve_mip(matrices, Monitor(gap=0), money=formulation.data.money, params=params).lower_bound


def hard_case(scenarios=16, periods=9):
    demand = np.random.default_rng(1).integers(50, 151, (scenarios, periods))
    return Case([100], Scenarios(demand), unit_cost=10, setup_cost=300, holding_cost=1.5, service_level=0.75)


def assert_proven(data, method, **options):
    result = solve(Case.from_dict(data), method, gap=0, **options)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(brute_force.optimum(data), rel=2e-9, abs=1e-12)


@methods
@pytest.mark.parametrize("name", known.PLAIN)
def test_known_optimum(name, method):
    result = solve(known.load(name), method, gap=0)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(known.EXPECTED[name]["cost"], rel=1e-8)


@formulations
@pytest.mark.parametrize("name", known.PLAIN)
def test_the_formulation_itself_has_the_known_optimum(name, module):
    assert own_optimum(module, known.load(name)) == pytest.approx(known.EXPECTED[name]["cost"], rel=1e-7)


@methods
@settings(max_examples=30)
@given(data=CASES)
def test_matches_brute_force(data, method):
    assume(math.isfinite(brute_force.optimum(data)))
    assert_proven(data, method)


@formulations
@settings(max_examples=30)
@given(data=CASES)
def test_the_formulation_itself_matches_brute_force(data, module):
    assume(math.isfinite(brute_force.optimum(data)))
    assert own_optimum(module, Case.from_dict(data)) == pytest.approx(brute_force.optimum(data), abs=1e-4)


@methods
@pytest.mark.parametrize("name", AWKWARD)
def test_no_tolerance_gets_into_the_answer(name, method):
    assert_proven(AWKWARD[name], method)


@pytest.mark.parametrize("name", AWKWARD)
def test_nor_into_the_repaired_models(name):
    assert_proven(AWKWARD[name], "n-slscc", formulation="repaired")


@pytest.mark.parametrize("module", [textbook, n_slscc])
def test_one_cut_stops_every_set_that_slips_past_the_chance_constraint(module):
    case = hard_case(12, 3).replace(service_level=0.75 + 1e-8)
    result = module.run(case, Monitor(gap=0))
    assert (~result.covered).sum() == 2
    assert result.lower_bound == pytest.approx(solve(case, "enumerate").cost, rel=1e-9)


@pytest.mark.parametrize("name", ["equal_2.json", "speculative_1.json", "no_firm_2.json"])
def test_the_lazy_lp_has_the_optimum_of_the_whole_lp(name):
    bounds = []
    for module in (textbook, repaired, lifted):
        m = compile_model(formulated(module, known.load(name)).problem)
        rows = LinearConstraint(m.rows, m.row_lower, m.row_upper)
        whole = milp(m.cost, constraints=rows, bounds=(m.lower, m.upper)).fun + m.constant
        bounds.append(LazyLP(m, Monitor()).solve().bound)
        assert bounds[-1] == pytest.approx(whole, rel=1e-8)
    assert bounds[0] < bounds[1] < bounds[2]


@methods
@pytest.mark.parametrize("rule", [{"capacity": 99}, {"min_lot": 5}, {"holding_basis": "all"}])
def test_refuses_plant_rules(rule, method):
    assert next(iter(rule)) in registry.load(method).refusal(hard_case().replace(**rule))


@methods
def test_refuses_a_large_case_without_spending_memory(method):
    case, module = hard_case(2000, 51), registry.load(method)
    tracemalloc.start()
    reason = module.refusal(case)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "above the limit" in reason
    assert peak < 100_000


def test_refuses_a_long_firm_horizon_by_its_coefficients():
    assert "coefficients" in n_slscc.refusal(Case([1] * 400), "repaired")
    # With these costs, no lot is sure to be too long or too short.
    assert "coefficients" in n_slscc.refusal(Case([1] * 900, setup_cost=1e5, holding_cost=1))


@pytest.mark.parametrize("method", ["n-slscc", "branch-and-bound"])
def test_a_case_too_large_for_the_repaired_model_is_sent_to_the_lifted_one(method):
    with pytest.raises(InputError, match=r"'repaired'.*above the limit.*Use 'lifted'"):
        solve(hard_case(100, 12), method, formulation="repaired")


@methods
def test_a_lead_time_that_loses_every_scenario_gives_the_recovery_plan(method):
    case = hard_case(6, 4).replace(lead_time=2)
    assert solve(case, method).recovery.cost == pytest.approx(solve(case, "enumerate").recovery.cost)


@methods
def test_no_time_at_all_still_gives_a_plan(method):
    result = solve(hard_case(), method, time_limit=0)
    assert result.status == "time_limit"
    assert result.service_level >= 0.75


@methods
@pytest.mark.parametrize("looks", [1, 2, 4, 8, 25])
def test_cancel_at_any_stage_gives_a_plan_and_a_true_bound(looks, method):
    count, seen = itertools.count(), []
    result = solve(hard_case(), method, watch=Watch(seen.append, lambda: next(count) >= looks))
    assert result.status == "cancelled" or next(count) <= looks
    assert result.lower_bound <= solve(hard_case(), "enumerate").cost <= result.cost
    assert all(isinstance(event, Progress) for event in seen)
