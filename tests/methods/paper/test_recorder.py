from itertools import product

import pytest

from benchmarks.recipe import recipe_case
from slscc_core import solve
from slscc_core.methods import n_slscc
from slscc_core.methods.base import Monitor
from slscc_core.methods.paper.lazy_lp import LazyLP
from slscc_core.methods.paper.scaled import scale
from slscc_core.methods.scip import compile_model
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.model.tree import Action, NodeStatus
from tests import known
from tests.trees import TEACHING, assert_sound

methods = pytest.mark.parametrize("method", ["textbook", "n-slscc"])


def recorded(model, **options):
    """The teaching sample on SCIP, in a formulation of N-SLSCC or else the textbook's."""
    options |= {"formulation": model} if model else {}
    return solve(TEACHING, "n-slscc" if model else "textbook", record_tree=True, **options)


@pytest.mark.parametrize(
    ("model", "bare"), [(None, False), *product(["repaired", "lifted"], [False, True])], ids=str
)
def test_every_node_of_scip_gets_its_fate(model, bare):
    result = recorded(model, bare=bare, gap=0)
    tree = result.tree
    assert_sound(TEACHING, result)
    assert len(tree.nodes) >= result.trace[-1].nodes
    assert all(
        node.bound >= result.cost * (1 - 1e-8) for node in tree.nodes if node.status is NodeStatus.OPEN
    )
    assert all(node.bound >= result.cost for node in tree.nodes if node.status is NodeStatus.PRUNED)
    assert all(node.decision.variable != "other" for node in tree.nodes[1:])


def test_the_bare_root_has_the_lp_bound_with_its_constant():
    case = TEACHING.replace(initial_stock=200)
    formulation = n_slscc.formulate(scale(case, first_plan(case)))
    bound = LazyLP(compile_model(formulation.problem), Monitor()).solve().bound * formulation.data.money
    tree = solve(case, "n-slscc", record_tree=True, bare=True).tree
    assert bound * (1 - 1e-7) <= tree.nodes[0].bound
    relaxed = next(move for move in tree.moves if move.action is Action.RELAX)
    assert tree.nodes[0].bound == pytest.approx(relaxed.lower_bound)


@pytest.mark.parametrize("model", [None, "repaired"])
def test_nodes_left_in_the_queue_stay_open(model):
    result = recorded(model, bare=True, node_limit=5)
    assert_sound(TEACHING, result)
    assert result.status == result.tree.ending == "node_limit"
    waiting = [node.bound for node in result.tree.nodes if node.status is NodeStatus.OPEN]
    assert min(waiting) == pytest.approx(result.lower_bound)


@methods
@pytest.mark.parametrize("name", ["published_stockpyl_purchase_cost.json", "initial_stock_2.json"])
def test_a_case_that_needs_no_branching_is_one_solved_node(name, method):
    tree = solve(known.load(name), method, record_tree=True).tree
    assert [node.status for node in tree.nodes] == [NodeStatus.SOLVED]
    assert tree.nodes[0].bound == pytest.approx(known.EXPECTED[name]["cost"], rel=1e-4)


@pytest.mark.parametrize(
    ("method", "options"), [("n-slscc", {}), ("n-slscc", {"bare": True}), ("branch-and-bound", {})]
)
def test_a_case_of_real_size_is_recorded(method, options):
    case = recipe_case(24, 200, 0.95, "ar", unequal=True, seed=100)
    result = solve(case, method, record_tree=True, **options)
    assert (result.status, result.cost) == ("optimal", pytest.approx(solve(case).cost, rel=1e-4))
    assert result.tree.nodes[0].status is NodeStatus.BRANCHED
    assert result.tree.nodes[0].z.shape == (200,)
    assert result.tree.moves[result.tree.best_at(len(result.tree.moves) - 1)].plan.cost == result.cost
