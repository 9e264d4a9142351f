"""The teaching page's targets: the sample's search, drawing a 5,000-node tree, and what recording costs."""

import statistics
import time
from collections.abc import Callable
from functools import partial

from benchmarks.measure import table
from benchmarks.recipe import recipe_case
from slscc_core import read_case, solve
from slscc_core.charts.bounds import replayed_bounds_chart
from slscc_core.charts.tree import tree_chart
from slscc_core.methods.lot_path import warm_up
from slscc_core.model.case import Case
from slscc_core.model.tree import Tree
from slscc_core.storage.folders import SAMPLES
from slscc_core.teaching.lesson import Lesson, grow_tree
from slscc_core.teaching.tree_layout import whole_tree


def median_seconds(job: Callable[[], object]) -> float:
    """Of five runs, after one that does the imports."""
    seconds = []
    for _ in range(6):
        start = time.perf_counter()
        job()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds[1:])


def draw(case: Case, tree: Tree) -> list[str]:
    """From the recorded tree to what is sent to the browser: the tree and both charts of its bounds."""
    last = len(tree.moves) - 1
    focus, trace = tree.focus(last), tree.trace(last)
    figures = [
        tree_chart(case, tree, whole_tree(tree, focus), last, focus),
        replayed_bounds_chart(trace, last, "nodes"),
        replayed_bounds_chart(trace, last, "seconds"),
    ]
    return [figure.to_json() for figure in figures]


def recording(case: Case) -> str:
    plain, recorded = (median_seconds(partial(solve, case, record_tree=on)) for on in (False, True))
    return f"{1000 * plain:.1f} ms, {1000 * recorded:.1f} ms"


def main() -> None:
    warm_up()
    sample, large_case = read_case(SAMPLES / "teaching.json"), recipe_case(8, 24, 0.7)
    small, large = grow_tree(sample, Lesson()).tree, grow_tree(large_case, Lesson(node_limit=5_001), 600).tree
    assert small and large
    rows = [
        ("Teaching sample: nodes", "15 to 60", f"{len(small.nodes)}"),
        (
            "Teaching sample: solve",
            "about 2 s",
            f"{median_seconds(lambda: grow_tree(sample, Lesson())):.2f} s",
        ),
        (
            "Teaching sample: build the figures",
            "none",
            f"{median_seconds(lambda: draw(sample, small)):.2f} s",
        ),
        (
            f"{len(large.nodes):,}-node tree: build the figures",
            "about 1 s",
            f"{median_seconds(lambda: draw(large_case, large)):.2f} s",
        ),
        ("24 × 200 ar: solve without and with its tree", "none", recording(recipe_case(24, 200, 0.95, "ar"))),
    ]
    table(["Measure", "Target", "Measured"], rows)


if __name__ == "__main__":
    main()
