import json
import math
import os
import subprocess
import sys
from itertools import count, pairwise, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.recipe import recipe_case
from slscc_core import Case, read_case, solve
from slscc_core.common.errors import MethodError
from slscc_core.methods import lot_path
from slscc_core.methods.lot_path import node_queue, pricing, search
from slscc_core.methods.lot_path.narrowing import COVERED, FREE, GIVEN_UP, narrowed, whole_region
from slscc_core.methods.lot_path.network import build_network
from slscc_core.methods.lot_path.relaxation import relax
from slscc_core.methods.risk import risk_of
from slscc_core.model.evaluate import evaluate
from slscc_core.model.scenarios import Scenarios
from slscc_core.runtime.progress import Watch
from slscc_core.storage.folders import ROOT
from tests import brute_force, known, rules_oracle
from tests.awkward import AWKWARD

LARGER = ROOT / "benchmarks" / "cases"
LARGER_COSTS = {name: row["cost"] for name, row in json.loads((LARGER / "expected.json").read_text()).items()}


@pytest.fixture(scope="module", autouse=True)
def compiled():
    lot_path.warm_up()


def as_shipped(patch):
    pass


def scip_at_once(patch):
    patch.setattr(search, "SCIP_AFTER", 0)


def no_memory(patch):
    patch.setattr(node_queue, "MAX_BYTES", -1)


every_route = pytest.mark.parametrize("route", [as_shipped, scip_at_once, no_memory])


def assert_proves(case, best, route=as_shipped, gap=0.0, rel=1e-8):
    with pytest.MonkeyPatch.context() as patch:
        route(patch)
        result = solve(case, "lot-path", gap=gap)
    if math.isinf(best):
        assert result.status == "infeasible"
        return
    assert result.status == "optimal"
    assert result.cost == pytest.approx(best, rel=rel + gap, abs=1e-12)
    assert all(step.lower_bound <= best * (1 + rel) + 1e-12 for step in result.trace)
    assert all(
        a.lower_bound <= b.lower_bound * (1 + rel) and a.cost >= b.cost for a, b in pairwise(result.trace)
    )


@every_route
@pytest.mark.parametrize("name", known.PLAIN)
def test_known_optimum(name, route):
    assert_proves(known.load(name), known.EXPECTED[name]["cost"], route)


@pytest.mark.parametrize("gap", [1e-4, 1e-7])
@pytest.mark.parametrize("name", LARGER_COSTS)
def test_larger_known_optimum(name, gap):
    assert_proves(read_case(LARGER / name), LARGER_COSTS[name], gap=gap, rel=1e-6)


@every_route
@pytest.mark.parametrize("name", AWKWARD)
def test_no_tolerance_gets_into_the_answer(name, route):
    assert_proves(Case.from_dict(AWKWARD[name]), brute_force.optimum(AWKWARD[name]), route)


@every_route
@settings(max_examples=200)
@given(data=brute_force.small_cases(supply_rules=True))
def test_the_bound_meets_the_true_optimum_and_never_passes_it(data, route):
    assert_proves(Case.from_dict(data), brute_force.optimum(data), route)


@settings(max_examples=150)
@given(data=brute_force.small_cases(supply_rules=True))
def test_holding_in_all_scenarios(data):
    data |= {"holding_basis": "all", "unit_cost": sorted(data["unit_cost"], reverse=True)}
    assume("scenarios" in data)
    assert_proves(Case.from_dict(data), rules_oracle.big_m_optimum(data), rel=1e-6)


@every_route
@pytest.mark.parametrize("seed", range(12))
def test_searches_that_must_branch_match_enumeration(seed, route):
    rng = np.random.default_rng(seed)
    weights = rng.uniform(1, 3, 14) if seed % 2 else np.ones(14)
    demand = rng.integers(0, 9, (14, 10)) * rng.integers(0, 30, (14, 10))
    case = Case(
        [],
        Scenarios(demand, probability=weights / weights.sum()),
        unit_cost=rng.uniform(1, 4, 10),
        setup_cost=rng.uniform(0, 300, 10),
        holding_cost=rng.uniform(0, 2, 10),
        service_level=0.65,
    )
    assert_proves(case, solve(case, "enumerate").cost, route)


def paths_in(net, region, supply, start=0):
    """Cumulative production along every path of the region's lots that stands on these levels."""
    if start == len(supply):
        yield []
    for lot, low, high in zip(region.lots, region.low, region.high, strict=True):
        end = net.end[lot]
        if net.start[lot] == start and low <= supply[end] <= high:
            for rest in paths_in(net, region, supply, end + 1):
                yield [supply[end]] * (end + 1 - start) + rest


def cheapest_in(case, risk, net, region):
    choices = {FREE: (False, True), COVERED: (True,), GIVEN_UP: (False,)}
    costs = [math.inf]
    for kept in map(np.array, product(*(choices[fate] for fate in region.fate))):
        covered = np.isin(np.arange(len(case.weights)), risk.scenarios[kept])
        if kept.any() and case.weights[~covered].sum() <= case.risk_budget:
            for supply in paths_in(net, region, case.requirement[covered].max(axis=0)):
                costs.append(evaluate(case, np.diff(supply, prepend=0), covered).cost)
    return min(costs)


@settings(max_examples=300)
@given(data=brute_force.small_cases(), passes=st.sampled_from([1, 3, 40, 400]))
def test_elimination_never_removes_every_optimal_plan(data, passes):
    case, best = Case.from_dict(data), brute_force.optimum(data)
    cutoff, risk = best * (1 + 1e-9) + 1e-9, risk_of(case)
    net = build_network(case, risk, lambda: False)
    region = narrowed(net, whole_region(net))
    assume((region.fate == FREE).any())
    while (region.fate == FREE).any():
        relaxation = relax(net, region)
        state = pricing.start_ascent(relaxation, pricing.NO_PRICES)
        assert pricing.ascend(relaxation.paths, relaxation.knapsack, state, passes, cutoff, cutoff) < cutoff
        pricing.eliminate(relaxation.paths, relaxation.knapsack, state, region, cutoff)
        region = narrowed(net, region)
        assert cheapest_in(case, risk, net, region) == pytest.approx(best, rel=1e-9, abs=1e-9)
        if not (region.fate == FREE).any() or relax(net, region).size == relaxation.size:
            break


@pytest.mark.parametrize("looks", [0, 1, 30, 130, 160, 250])
def test_cancelled_at_any_point_there_is_a_plan_and_a_true_bound(looks):
    asked, best = count(), LARGER_COSTS["t52_m1000_ar.json"]
    watch = Watch(cancelled=lambda: next(asked) >= looks)
    result = solve(read_case(LARGER / "t52_m1000_ar.json"), gap=0, watch=watch)
    assert (result.method, result.status) == ("lot-path", "cancelled")
    assert result.lower_bound <= best * (1 + 1e-6) and result.cost >= best * (1 - 1e-6)


def test_a_case_too_large_is_refused():
    with pytest.raises(MethodError, match="combinations of lot and level"):
        solve(recipe_case(300, 2000, 0.5), "lot-path")


def test_a_small_case_does_not_wait_for_the_compiler(tmp_path):
    script = (
        "import sys; from slscc_core import read_case, solve; from slscc_core.methods import lot_path;"
        "print(solve(read_case(sys.argv[1])).cost, lot_path.is_warm())"
    )
    command = [sys.executable, "-c", script, known.FOLDER / "paper_counterexample.json"]
    printed = subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, text=True)
    assert printed.split() == ["530.0", "False"]
