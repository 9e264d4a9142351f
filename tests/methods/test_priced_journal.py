"""The trees of `lot-path` and `compact`."""

from itertools import pairwise

import numpy as np
import pytest

from benchmarks.recipe import recipe_case
from slscc_core import solve
from slscc_core.methods import priced_journal
from slscc_core.methods.compact import search as compact_search
from slscc_core.methods.lot_path import search as lot_path_search
from slscc_core.model.evaluate import evaluate, violations
from slscc_core.model.tree import Action, NodeStatus, Tree
from slscc_core.runtime.progress import Watch
from slscc_core.teaching.narration import move_story
from tests import known
from tests.rules_oracle import big_m_optimum

RULES = [{}, {"capacity": 210, "min_lot": 120}]


def hard_case(rules):
    return recipe_case(16, 80, 0.8, "iid", unequal=True, seed=0).replace(unit_cost=0, **rules)


def obeys(plan, decision):
    if decision.variable == "supply":
        return (plan.production[: decision.index + 1].sum() > decision.level + 1e-9) == decision.value
    chosen = ~plan.covered if decision.variable == "given_up" else plan.production > 0
    return chosen[decision.index] == decision.value


def assert_sound(case, result, optimum):
    tree, slack = result.tree, 1e-7 * optimum + 1e-9
    for before, after in pairwise(tree.moves):
        assert before.lower_bound <= after.lower_bound <= optimum + slack
        assert before.cost >= after.cost >= optimum - slack
    assert (tree.moves[-1].action, tree.moves[-1].cost) == (Action.STOP, pytest.approx(result.cost))
    for found in (move.plan for move in tree.moves if move.plan):
        plan = evaluate(case, found.production, found.covered)
        assert (plan.cost, violations(case, plan)) == (pytest.approx(found.cost), [])
    parents = {node.parent for node in tree.nodes}
    for node in tree.nodes:
        assert (node.status is NodeStatus.BRANCHED) == (node.number in parents)
        assert node.settled is None or node.number in tree.moves[node.settled].nodes
        if all(obeys(result.evaluation, decision) for decision in tree.decisions(node.number)):
            assert node.bound <= result.cost + slack
        if node.z is not None:
            assert case.weights @ node.z <= case.risk_budget + 1e-9
            assert np.allclose(node.z[tree.decided(node.number, True)], 1)
    assert all(move_story(case, tree, n) for n in range(len(tree.moves)))


@pytest.mark.parametrize("name", [name for name, row in known.EXPECTED.items() if "cost" in row])
def test_the_tree_of_a_known_case_is_sound(name):
    case = known.load(name)
    result = solve(case, gap=0, record_tree=True)
    assert result.tree.branching == result.method
    assert_sound(case, result, known.EXPECTED[name]["cost"])


@pytest.mark.parametrize("rules", RULES)
def test_recording_does_not_change_the_search(rules):
    case, events = hard_case(rules), []
    plain, recorded = solve(case, gap=0), solve(case, gap=0, record_tree=True, watch=Watch(events.append))
    assert plain.tree is None
    assert (plain.production, plain.trace[-1].nodes) == (recorded.production, recorded.trace[-1].nodes)
    assert len(recorded.tree.nodes) >= plain.trace[-1].nodes > 3
    assert any(isinstance(event, Tree) for event in events)
    assert_sound(case, recorded, plain.cost)


@pytest.mark.parametrize("rules", [{}, {"min_lot": 150}])
def test_stock_owed_is_planned_like_demand_in_the_first_period(rules):
    case = recipe_case(8, 12, 0.75).replace(**rules)
    more = case.with_demand(case.demand + 70 * (np.arange(8) == 0))
    owing = case.replace(initial_stock=-70)
    assert_sound(owing, solve(owing, gap=0, record_tree=True), big_m_optimum(more.to_dict()))


@pytest.mark.parametrize("rules", RULES)
def test_a_full_tree_stops_growing_but_keeps_the_plans(rules, monkeypatch):
    monkeypatch.setattr(priced_journal, "MOST_NODES", 3)
    case = hard_case(rules)
    result = solve(case, gap=0, record_tree=True)
    assert (len(result.tree.nodes), result.tree.truncated) == (3, True)
    assert_sound(case, result, solve(case, gap=0).cost)


@pytest.mark.parametrize("rules", RULES)
def test_scips_turn_is_a_move(rules, monkeypatch):
    case = hard_case(rules)
    optimum = solve(case, gap=0).cost
    monkeypatch.setattr(lot_path_search, "SCIP_AFTER", 10**9 if rules else 2)
    monkeypatch.setattr(compact_search, "MAX_NODES", 2)
    result = solve(case, gap=0, record_tree=True)
    assert any(move.prover == "scip" for move in result.tree.moves)
    assert_sound(case, result, optimum)
