"""The lifted model: its floor, its lots, its strength, and cases of real size."""

import json
import subprocess
import sys
from itertools import combinations_with_replacement

import numpy as np
import pytest

from benchmarks.recipe import recipe_case
from slscc_core import Case, read_case, solve
from slscc_core.methods.base import Monitor
from slscc_core.methods.paper import lifted
from slscc_core.methods.paper.lazy_lp import LazyLP
from slscc_core.methods.paper.lots import lot_spans, tail_of
from slscc_core.methods.paper.scaled import scale
from slscc_core.methods.scip import compile_model
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.model.scenarios import Scenarios
from slscc_core.storage.folders import ROOT
from tests import known

LARGE = ROOT / "benchmarks" / "cases"
methods = pytest.mark.parametrize("method", ["n-slscc", "branch-and-bound"])


def test_the_floor_is_the_least_demand_that_the_budget_allows():
    scenarios = Scenarios([[9, 0], [5, 10], [4, 20], [1, 1]], probability=[0.1, 0.15, 0.3, 0.45])
    tail = tail_of(Case([], scenarios, service_level=0.75))
    assert tail.floor.tolist() == [0, 4, 24]
    assert tail.depth.tolist() == [0, 2, 0]


def test_a_scenario_lost_to_the_lead_time_leaves_less_budget_for_the_floor():
    case = Case([], [[9, 0], [0, 30], [0, 20], [0, 10]], service_level=0.5)
    assert tail_of(case).floor[-1] == 10
    assert tail_of(case.replace(lead_time=1)).floor[-1] == 20


@pytest.mark.parametrize(
    ("setup_cost", "spans"),
    [
        (5, [(0, 0), (1, 1), (2, 2), (3, 3)]),  # holding one period costs 10
        (15, [(0, 0), (1, 1), (1, 2), (2, 3), (3, 3)]),
        (500, [(0, 0), (1, 3), (2, 3), (3, 3)]),
    ],
)
def test_lots_that_are_surely_better_split_or_merged_are_left_out(setup_cost, spans):
    case = Case([10, 10, 10], setup_cost=setup_cost, holding_cost=1)
    assert list(zip(*lot_spans(case, tail_of(case)), strict=True)) == spans


@pytest.mark.parametrize("unequal", [False, True])
def test_the_lp_keeps_the_papers_rows_lifted_to_the_floor(unequal):
    case = recipe_case(10, 40, 0.8, "iid", unequal, seed=102)
    model = lifted.formulate(scale(case, first_plan(case)))
    matrices, v, demand = compile_model(model.problem), model.variables, model.data.cumulative
    values = LazyLP(matrices, Monitor()).solve().values
    supply, y, z = (values[matrices.columns(each)] for each in (v.supply, v.setup, v.given_up))
    assert ((z > 0.01) & (z < 0.99)).any()
    for i, end in combinations_with_replacement(range(case.horizon + 1), 2):
        to_floor = v.floor[end] - (v.floor[end] - v.floor[i:end]) @ y[i:end]
        above = np.maximum(demand[:, end] - v.floor[end], 0) * np.maximum(1 - z - y[i:end].sum(), 0)
        assert supply[i] >= to_floor + above.max() - 1e-4


@methods
@pytest.mark.parametrize("name", [name for name in known.RULES if "receipts" in name])
def test_known_optimum_with_receipts_and_lead_time(name, method):
    result = solve(known.load(name), method, gap=0)
    assert (result.status, result.cost) == ("optimal", pytest.approx(known.EXPECTED[name]["cost"], rel=1e-8))


@methods
@pytest.mark.parametrize("name", ["t12_m50_iid.json", "t24_m200_ar_unequal.json", "t52_m500_ar.json"])
def test_known_optimum_at_real_size(name, method):
    optimum = json.loads((LARGE / "expected.json").read_text())[name]["cost"]
    result = solve(read_case(LARGE / name), method)
    assert result.status == "optimal"
    assert result.lower_bound - 1e-3 <= optimum <= result.cost + 1e-3


def test_it_owes_nothing_to_lot_path():
    script = (
        "import sys; from slscc_core import Case, solve;"
        "case = Case([5], [[1, 2], [3, 4]], setup_cost=3, holding_cost=1, service_level=0.5);"
        "[solve(case, method) for method in ('n-slscc', 'branch-and-bound')];"
        "print([name for name in sys.modules if 'lot_path' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True, cwd=ROOT).strip() == "[]"
