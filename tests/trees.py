"""Search trees for tests, and what every one of them must satisfy."""

import math
from functools import cache
from itertools import combinations, pairwise

import numpy as np

from slscc_core import read_case, solve
from slscc_core.methods.wagner_whitin import plan_for
from slscc_core.model.evaluate import evaluate, violations
from slscc_core.model.tree import Action, Decision, NodeStatus, Tree
from slscc_core.storage.folders import SAMPLES

TEACHING = read_case(SAMPLES / "teaching.json")


@cache
def grown(method="branch-and-bound", **options):
    if method in ("branch-and-bound", "n-slscc"):
        options.setdefault("formulation", "repaired")
    return solve(TEACHING, method, record_tree=True, **options)


@cache
def costs_by_given_up(case):
    everyone = range(len(case.weights))
    sets = (set(chosen) for size in everyone for chosen in combinations(everyone, size))
    allowed = (chosen for chosen in sets if case.weights[list(chosen)].sum() <= case.risk_budget)
    return [(chosen, plan_for(case, ~np.isin(everyone, list(chosen))).cost) for chosen in allowed]


def cheapest_below(case, tree, number):
    covered, given_up = set(tree.decided(number, False)), set(tree.decided(number, True))
    costs = (cost for chosen, cost in costs_by_given_up(case) if given_up <= chosen and not chosen & covered)
    return min(costs, default=math.inf)


def assert_sound(case, result):
    tree, optimum = result.tree, cheapest_below(case, result.tree, 0)
    for before, after in pairwise(tree.moves):
        assert before.lower_bound <= after.lower_bound <= optimum * (1 + 1e-7) + 1e-9
        assert before.cost >= after.cost >= after.lower_bound
    assert (tree.moves[-1].action, tree.moves[-1].cost) == (Action.STOP, result.cost)
    for found in (move.plan for move in tree.moves if move.plan):
        plan = evaluate(case, found.production, found.covered)
        assert (plan.cost, violations(case, plan)) == (found.cost, [])
    parents = {node.parent for node in tree.nodes}
    for node in tree.nodes:
        assert (node.status is NodeStatus.BRANCHED) == (node.number in parents)
        assert node.parent is None or node.bound >= tree.nodes[node.parent].bound
        assert node.settled is None or node.number in tree.moves[node.settled].nodes
        if node.z is not None:
            assert np.allclose(node.z[tree.decided(node.number, True)], 1, atol=1e-6)
            assert np.allclose(node.z[tree.decided(node.number, False)], 0, atol=1e-6)
        if tree.rule != "scip":
            best = cheapest_below(case, tree, node.number)
            assert node.bound <= best * (1 + 1e-9) + 1e-9
            assert (node.status is NodeStatus.INFEASIBLE) == math.isinf(best)
            assert node.status is not NodeStatus.PRUNED or node.bound >= result.cost * (1 - 1e-7)


def full_tree(size):
    """A made-up tree that is branched level by level, for what only needs many nodes."""
    tree = Tree("best-bound", "paper")
    tree.log(Action.RELAX, [tree.add(None, None, 1.0)], 0, (1, 2))
    for number in range(size // 2):
        parent = tree.nodes[number]
        children = [tree.add(parent, Decision("given_up", 0, up), 1.0) for up in (False, True)]
        tree.settle(parent, NodeStatus.BRANCHED)
        tree.log(Action.BRANCH, [parent, *children], 0, (1, 2))
    return tree
