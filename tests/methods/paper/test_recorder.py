import pytest

from slscc_core import solve
from slscc_core.methods import n_slscc
from slscc_core.methods.base import Monitor
from slscc_core.methods.paper.lazy_lp import LazyLP
from slscc_core.methods.paper.scaled import scale
from slscc_core.methods.scip import compile_model
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.model.tree import Action, NodeStatus
from tests import known
from tests.trees import TEACHING, assert_sound, grown

methods = pytest.mark.parametrize("method", ["textbook", "n-slscc"])


@pytest.mark.parametrize(("method", "bare"), [("textbook", False), ("n-slscc", False), ("n-slscc", True)])
def test_every_node_of_scip_gets_its_fate(method, bare):
    result = grown(method, bare=bare, gap=0)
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


@methods
def test_nodes_left_in_the_queue_stay_open(method):
    result = grown(method, bare=True, node_limit=5)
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
