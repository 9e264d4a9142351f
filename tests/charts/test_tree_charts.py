import math

import numpy as np

from benchmarks.recipe import recipe_case
from slscc_core import solve
from slscc_core.charts.bounds import bounds_chart, replayed_bounds_chart
from slscc_core.charts.choices import choices_chart
from slscc_core.charts.lesson import envelope_chart, z_chart
from slscc_core.charts.tree import tree_chart
from slscc_core.model.scenarios import Scenarios
from slscc_core.model.tree import NodeStatus
from slscc_core.runtime.progress import Progress
from slscc_core.teaching.tree_layout import whole_tree
from tests.trees import TEACHING, full_tree, grown


def trace(fig, name):
    return next(fig.select_traces({"name": name}))


def test_a_step_shows_only_the_nodes_and_fates_of_its_time():
    tree = grown().tree
    fig = tree_chart(TEACHING, tree, whole_tree(tree), 3, focus=2)
    drawn = {fate: list(trace(fig, fate.capitalize()).customdata) for fate in NodeStatus}
    assert drawn == {
        NodeStatus.BRANCHED: [0],
        NodeStatus.OPEN: [1],
        NodeStatus.INFEASIBLE: [2],
        NodeStatus.PRUNED: [],
        NodeStatus.SOLVED: [],
    }
    assert ("cover Base", "give up Base") in [each.text for each in fig.data]


def test_a_folded_tree_counts_what_it_hides():
    tree = full_tree(5_001)
    fig = tree_chart(TEACHING, tree, whole_tree(tree), len(tree.moves) - 1)
    drawn = sum(len(trace(fig, fate.capitalize()).customdata) for fate in NodeStatus)
    assert drawn + sum(int(text.split()[0]) for text in trace(fig, "Folded").hovertext) == 5_001


def test_choices_appear_stage_by_stage_and_end_at_none():
    tree = solve(recipe_case(24, 200, 0.95), gap=0.01, record_tree=True).tree
    assert trace(choices_chart(tree, 0), "Lots").text == ("300",)
    lots = trace(choices_chart(tree, len(tree.moves) - 1), "Lots").y
    assert list(lots) == sorted(lots, reverse=True) and (lots[0], lots[-1]) == (1, 0) and len(lots) > 3


def test_names_stay_text():
    old, tree = TEACHING.scenarios, grown().tree
    case = TEACHING.replace(scenarios=Scenarios(old.demand, [f"<i>${n}$" for n in range(8)], old.probability))
    everyone = np.ones(8, bool)
    figures = (
        tree_chart(case, tree, whole_tree(tree), 40),
        z_chart(case, tree.nodes[0].z, []),
        envelope_chart(case, everyone, ~everyone),
    )
    for text in (str(fig.to_dict()) for fig in figures):
        assert "&lt;i&gt;" in text and "<i>" not in text and "$" not in text


def test_the_envelope_is_that_of_the_covered_scenarios():
    covered = np.isin(TEACHING.scenarios.names, ["Base", "Slump"])
    envelope = trace(envelope_chart(TEACHING, covered, ~covered), "Envelope")
    assert list(envelope.y) == [80, 170, 270, 370, 470, 570, 670, 770]


def test_bounds_leave_out_what_is_not_known_yet():
    points = [
        Progress(0, 0, math.inf),
        Progress(1, 0, 100, 1),
        Progress(2, 80, 100, 3),
        Progress(3, 90, 90, 7),
    ]
    fig = bounds_chart(points, "nodes")
    assert (trace(fig, "Best plan").x, trace(fig, "Lower bound").y) == ((1, 3, 7), (80, 90))
    assert trace(fig, "Gap").y == (0.2, 0)
    assert trace(replayed_bounds_chart(points, 2, "seconds"), "Best plan").x == (1, 2)
    assert not trace(bounds_chart([]), "Gap").y


def test_a_long_trace_is_thinned_but_keeps_its_end():
    points = [Progress(n, n + 1, 50_000) for n in range(20_000)]
    shown = trace(bounds_chart(points), "Lower bound").y
    assert len(shown) < 1_300 and shown[-1] == 20_000
