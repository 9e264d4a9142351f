from dataclasses import replace
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from slscc_core import Case, InputError, solve
from slscc_core.methods.branch_and_bound import rules
from slscc_core.methods.branch_and_bound.node_lp import NodeLP
from slscc_core.methods.branch_and_bound.subproblem import closed_form, plan_by_lp, solve_lp
from slscc_core.methods.paper.scaled import scale
from slscc_core.methods.wagner_whitin import first_plan, plan_for
from slscc_core.model.assumption import speculative_periods
from slscc_core.model.evaluate import evaluate
from slscc_core.model.scenarios import Scenarios
from slscc_core.model.tree import Action, NodeStatus, Tree, fractional
from slscc_core.runtime.progress import Watch
from tests import brute_force, known
from tests.trees import TEACHING, assert_sound

RULES = list(product(rules.SEARCH, rules.BRANCHING))


@cache
def grown(formulation="repaired", **options):
    return solve(TEACHING, "branch-and-bound", record_tree=True, formulation=formulation, **options)


@st.composite
def subproblems(draw):
    """A case under Assumption 1, and a set of scenarios that reaches its service level."""
    data = draw(brute_force.small_cases())
    case = Case.from_dict(data)
    if len(speculative_periods(case)):
        case = case.replace(unit_cost=sorted(data["unit_cost"], reverse=True))
    covered = np.array(draw(st.lists(st.booleans(), min_size=len(case.weights), max_size=len(case.weights))))
    return case, covered | (case.weights[~covered].sum() > case.risk_budget)


@given(subproblems())
def test_theorem_1_the_lp_is_whole_and_agrees_with_the_dynamic_program(subproblem):
    case, covered = subproblem
    vertex, cost = solve_lp(scale(case, first_plan(case)), covered), plan_for(case, covered).cost
    assert not fractional(vertex.setup).any()
    assert vertex.cost == pytest.approx(cost, abs=1e-5)
    assert plan_by_lp(case, covered).cost == pytest.approx(cost, abs=1e-5)


@given(subproblems())
def test_proposition_5_gives_the_optimal_lots_and_stocks(subproblem):
    case, covered = subproblem[0].replace(initial_stock=0), subproblem[1]
    envelope, best = case.cumulative_demand[covered].max(axis=0), plan_for(case, covered)
    delta, y, periods = np.diff(envelope, prepend=0), best.production > 0, range(case.horizon)

    def ahead(i, first, opening):
        return sum(delta[t] * max(0, opening - y[i + 1 : t + 1].sum()) for t in periods[first:])

    lots = [ahead(i, i, int(y[i])) for i in periods]  # (28)
    stock = [envelope[i] + ahead(i, i + 1, 1) for i in periods] - case.cumulative_demand[
        covered
    ]  # (29), (30)
    plan = evaluate(case, closed_form(envelope, y), covered)
    assert plan.production == pytest.approx(lots)
    assert plan.stock[covered] == pytest.approx(stock)
    assert plan.cost == pytest.approx(best.cost)


def test_the_search_can_use_the_lp_but_only_under_assumption_1():
    assert solve(TEACHING, "branch-and-bound", subproblem="lp").cost == solve(TEACHING, "enumerate").cost
    with pytest.raises(InputError, match="Assumption 1"):
        solve(known.load("speculative_1.json"), "branch-and-bound", subproblem="lp")


def test_the_lp_takes_receipts_and_lead_time():
    case = TEACHING.replace(lead_time=2, receipts=[80, 100, 0, 150, 0, 0, 0, 0])
    result = solve(case, "branch-and-bound", subproblem="lp")
    assert result.cost == pytest.approx(brute_force.optimum(case.to_dict()))


@settings(max_examples=40)
@given(brute_force.small_cases(), st.sampled_from(RULES), st.sampled_from(["lifted", "repaired"]))
def test_every_rule_grows_a_sound_tree_to_the_optimum(data, rule, formulation):
    assume("scenarios" in data)
    case = Case.from_dict(data)
    options = {"search": rule[0], "branching": rule[1], "formulation": formulation}
    result = solve(case, "branch-and-bound", 0, record_tree=True, **options)
    assert result.cost == pytest.approx(brute_force.optimum(data))
    assert_sound(case, result)


@pytest.mark.parametrize(("search", "branching"), RULES)
def test_the_teaching_sample_shows_every_fate_in_a_small_tree(search, branching):
    result = grown(search=search, branching=branching)
    tree = result.tree
    assert_sound(TEACHING, result)
    assert 15 <= len(tree.nodes) <= 60
    assert {node.status for node in tree.nodes} == set(NodeStatus) - {NodeStatus.OPEN}
    assert tree.statuses(len(tree.moves) // 2)[NodeStatus.OPEN]


def test_the_lifted_tree_of_the_teaching_sample_is_smaller_and_still_shows_every_fate():
    result = grown("lifted")
    assert_sound(TEACHING, result)
    assert len(result.tree.nodes) < len(grown().tree.nodes) / 3
    assert {node.status for node in result.tree.nodes} == set(NodeStatus) - {NodeStatus.OPEN}


@pytest.mark.parametrize(("search", "branching"), RULES)
def test_the_rules_choose_what_they_say(search, branching):
    tree = grown(search=search, branching=branching).tree
    for n, move in enumerate(tree.moves):
        waiting = [node for node in tree.nodes if node.born < n and node.status_at(n - 1) is NodeStatus.OPEN]
        if move.action is Action.PLAN and search == "best-bound":
            assert tree.nodes[move.nodes[0]].bound == min(node.bound for node in waiting)
        elif move.action is Action.PLAN:
            assert len(tree.path(move.nodes[0])) == max(len(tree.path(node.number)) for node in waiting)
        elif move.action is Action.BRANCH:
            z, j = tree.nodes[move.nodes[0]].z, tree.nodes[move.nodes[1]].decision.index
            key = z if branching == "paper" else abs(z - 0.5)
            assert not fractional(z).any() or key[j] == pytest.approx(key[fractional(z)].min(), abs=1e-8)


def test_rounding_keeps_the_fewest_scenarios_of_smallest_z():
    case = Case([], Scenarios(np.ones((4, 1)), probability=[0.1, 0.3, 0.1, 0.5]), service_level=0.75)
    nothing, z = np.zeros(4, bool), np.array([0.9, 0.4, 0.3, 0.0])
    assert rules.rounded(case, z, nothing, nothing).tolist() == [False, True, True, True]


def test_repair_6_whole_z_still_branches_and_fixed_z_closes_a_node(monkeypatch):
    # At full service, z is whole from the start.
    case = known.load("sparse_3.json").replace(service_level=1)
    best = plan_for(case, np.ones(len(case.scenarios), bool)).cost
    result = solve(case, "branch-and-bound", formulation="repaired", record_tree=True)
    root = result.tree.nodes[0]
    assert (root.status, fractional(root.z).any(), root.bound < 0.995 * best) == (
        NodeStatus.BRANCHED,
        False,
        True,
    )
    assert result.lower_bound == pytest.approx(best)

    # With an LP that proves nothing, only the S-subproblem at a leaf can close the search.
    relaxed = NodeLP.solve
    monkeypatch.setattr(NodeLP, "solve", lambda *args: replace(relaxed(*args), bound=0.0))
    result = solve(case, "branch-and-bound", formulation="repaired", record_tree=True)
    (leaf,) = (node for node in result.tree.nodes if node.status is NodeStatus.SOLVED)
    assert len(result.tree.decisions(leaf.number)) == len(case.scenarios)
    assert result.lower_bound == pytest.approx(best)


def test_repair_6_the_best_plan_is_returned_not_the_last():
    result = grown(gap=0.05)
    costs = [move.plan.cost for move in result.tree.moves if move.plan]
    assert result.cost == min(costs) < costs[-1]


def test_a_tolerance_leaves_nodes_open():
    result = grown(gap=0.05)
    assert_sound(TEACHING, result)
    assert result.status == "optimal"
    assert 0 < result.gap <= 0.05
    assert result.lower_bound == min(
        node.bound for node in result.tree.nodes if node.status is NodeStatus.OPEN
    )


@pytest.mark.parametrize("limit", [1, 2, 15])
def test_node_limit(limit):
    result = grown(node_limit=limit)
    assert_sound(TEACHING, result)
    assert result.status == result.tree.ending == "node_limit"
    assert limit - 2 < len(result.tree.nodes) <= limit


@pytest.mark.parametrize(
    "option", [{"search": "depth"}, {"branching": []}, {"node_limit": 0}, {"formulation": ["lifted"]}]
)
def test_a_bad_option_is_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        solve(TEACHING, "branch-and-bound", **option)


def test_the_watch_sees_the_tree_grow(monkeypatch):
    monkeypatch.setattr("slscc_core.methods.journal.PAUSE", -1)
    seen = []
    result = solve(TEACHING, "branch-and-bound", watch=Watch(seen.append), record_tree=True)
    trees = [event for event in seen if isinstance(event, Tree)]
    assert [node.status for node in trees[0].nodes] == [NodeStatus.OPEN]
    assert all(len(a.moves) + 1 == len(b.moves) for a, b in pairwise([*trees, result.tree]))
