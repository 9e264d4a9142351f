"""The teaching page's logic: sentences, layout, sandbox and comparisons."""

import numpy as np
import pytest

from benchmarks.recipe import recipe_case
from slscc_core import Case, InputError, solve
from slscc_core.common.errors import Cancelled
from slscc_core.common.words import quantity
from slscc_core.model.scenarios import Scenarios
from slscc_core.model.tree import Action
from slscc_core.runtime.progress import Watch
from slscc_core.teaching import narration, sandbox
from slscc_core.teaching.formulations import METHODS, compare_methods
from slscc_core.teaching.lesson import Lesson, compare_rules, grow_tree, obstacle, searchers, with_probability
from slscc_core.teaching.tree_layout import MOST_NODES, close_up, whole_tree
from tests import known
from tests.trees import TEACHING, full_tree, grown


def stories(case, tree):
    return [narration.move_story(case, tree, n) for n in range(len(tree.moves))]


def test_the_first_steps_of_the_sample_say_what_happened_and_why():
    relax, plan, branch, infeasible = stories(TEACHING, grown().tree)[:4]
    assert "none costs less than the LP's 2,413" in relax
    assert "our first upper bound" in plan
    assert "Base has the smallest fractional z" in branch
    assert "gives up Base, with a probability of 41%. A service level of 80% allows only 20%" in infeasible


@pytest.mark.parametrize(
    ("options", "ending"),
    [
        ({}, "3,669 is optimal"),
        ({"search": "depth-first", "branching": "most-fractional"}, "3,669 is optimal"),
        ({"gap": 0.05}, "inside the tolerance"),
        ({"node_limit": 15}, "reached its node limit"),
        ({"method": "n-slscc", "bare": True, "gap": 0}, "3,669"),
    ],
)
def test_every_move_has_a_sentence_with_its_own_figures(options, ending):
    tree = grown(**options).tree
    told = stories(TEACHING, tree)
    assert ending in told[-1]
    for move, story in zip(tree.moves, told, strict=True):
        assert "inf" not in story.replace("infeasible", "")
        assert not move.plan or quantity(move.plan.cost) in story
        assert move.action is not Action.BRANCH or all(f"ode {number}" in story for number in move.nodes)


def test_a_case_with_only_firm_demand_is_told_too():
    case = known.load("published_wagner_whitin_1958.json")
    assert "no scenario left to decide" in stories(case, grow_tree(case, Lesson()).tree)[-2]


def test_a_small_tree_is_drawn_whole_with_no_two_nodes_in_one_place():
    tree = grown().tree
    layout = whole_tree(tree)
    assert layout.labelled and not layout.folded
    assert len(set(layout.places.values())) == len(tree.nodes)
    assert all(layout.places[n.number][0] == len(tree.decisions(n.number)) for n in tree.nodes)


def test_a_large_tree_is_folded_but_loses_no_node_and_shows_the_focus():
    tree = full_tree(5_001)
    layout, near = whole_tree(tree, 4_321), close_up(tree, 4_321)
    assert len(layout.places) <= MOST_NODES
    assert sorted([*layout.places, *(n for below in layout.folded.values() for n in below)]) == [
        *range(5_001)
    ]
    assert 4_321 in layout.places and 4_321 in near.places
    assert near.labelled and not layout.labelled


def test_the_rules_are_compared_on_four_real_trees():
    results = compare_rules(TEACHING, Lesson(method="textbook"))
    assert {result.cost for result in results.values()} == {solve(TEACHING, "enumerate").cost}
    assert [(r.tree.rule, r.tree.branching) for r in results.values()] == list(results)
    assert len({narration.search_summary(r.tree).split(".")[0] for r in results.values()}) > 2


def test_methods_are_compared_by_rows_and_lp_bound():
    entries = {entry.method: entry for entry in compare_methods(TEACHING)}
    assert tuple(entries) == METHODS
    assert all(entry.result.cost == pytest.approx(3669) for entry in entries.values())
    assert entries["textbook"].rows == 9 + 48 + 1 + 48 + 8
    assert entries["textbook"].lp_bound < entries["compact"].lp_bound <= 3669
    assert entries["branch-and-bound"].lp_bound == pytest.approx(
        grown(formulation="lifted").tree.nodes[0].bound
    )


def test_a_method_that_cannot_take_the_case_says_why_in_the_comparison():
    entries = {entry.method: entry for entry in compare_methods(TEACHING.replace(capacity=400))}
    assert "capacity" in entries["n-slscc"].refusal
    assert entries["compact"].lp_bound <= entries["compact"].result.cost
    with pytest.raises(Cancelled):
        compare_methods(TEACHING, watch=Watch(cancelled=lambda: True))


@pytest.mark.parametrize(
    ("given_up", "allowed", "verdict"),
    [
        (["Promo", "Easter"], True, "This is the optimum."),
        (["Base"], False, "add up to 59%, short of the service level of 80%"),
        ([], True, "room to give up any one of Promo"),
        (["Easter", "Heatwave"], True, "Try a swap."),
    ],
)
def test_the_sandbox_judges_a_choice(given_up, allowed, verdict):
    tried = sandbox.attempt(TEACHING, ~np.isin(TEACHING.scenarios.names, given_up), sandbox.optimum(TEACHING))
    assert tried.allowed == allowed
    assert verdict in tried.verdict
    assert tried.excess == pytest.approx(tried.plan.cost - 3669)


def test_changing_a_probability_keeps_the_others_in_proportion():
    scenarios = Scenarios(np.ones((3, 1)), probability=[0.5, 0.4, 0.1])
    assert with_probability(scenarios, 0, 0.75).probability == pytest.approx([0.75, 0.2, 0.05])
    certain = with_probability(scenarios, 0, 1)
    assert with_probability(certain, 0, 0.5).probability == pytest.approx([0.5, 0.25, 0.25])
    with pytest.raises(InputError):
        with_probability(scenarios, 0, 1.5)


def test_a_lesson_starts_from_the_papers_algorithm_only_where_its_tree_can_be_read():
    assert searchers(TEACHING)[0] == "branch-and-bound"
    assert searchers(recipe_case(24, 200, 0.95))[0] == "auto"
    assert searchers(TEACHING.replace(capacity=400)) == ["auto"]


@pytest.mark.parametrize("rules", [{}, {"capacity": 190, "min_lot": 120}, {"capacity": 9_000}])
def test_a_planners_own_search_is_told_move_by_move(rules):
    case = recipe_case(24, 200, 0.9, "ar", seed=1).replace(unit_cost=0, **rules)
    result = grow_tree(case, Lesson("auto"))
    told = stories(case, result.tree)
    assert "300 possible lots, and 200 scenarios" in told[0]
    assert quantity(result.cost) in told[-1]
    for move, story in zip(result.tree.moves, told, strict=True):
        assert "inf" not in story and "None" not in story
        assert not move.plan or quantity(move.plan.cost) in story
        assert move.action is not Action.BRANCH or all(f"ode {number}" in story for number in move.nodes)


def test_a_proof_at_the_root_says_so_and_a_search_without_one_does_not():
    case = recipe_case(24, 200, 0.95)
    tree = solve(case, gap=0.01, record_tree=True).tree
    left = [move.left for move in tree.moves if move.left][-1]
    summary = narration.proof_summary(tree, proven=True)
    assert summary.startswith("Proven at the root, with no branching.")
    assert f"ruled out {300 - left.lots} of 300 possible lots" in summary
    stopped = solve(case.replace(capacity=190), time_limit=0, record_tree=True).tree
    assert narration.proof_summary(stopped, proven=False) == "The search reached its time limit after 1 node."


def test_obstacles_name_their_cure():
    assert obstacle(TEACHING) is None
    assert "capacity" in obstacle(TEACHING.replace(capacity=400))
    assert "too large" in obstacle(Case([], Scenarios(np.ones((2000, 52))), service_level=0.75))
