"""The names and bounds on a small tree, and the room that keeps them apart.

Across, each column is as wide as its longest label. Down, `tree_layout` leaves room between the leaves.
"""

import math
from collections.abc import Sequence
from itertools import accumulate

import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common.words import quantity
from slscc_core.model.case import Case
from slscc_core.model.tree import Node, Tree
from slscc_core.teaching.labels import branch_label
from slscc_core.teaching.tree_layout import Layout

# In pixels, on the narrowest chart that a laptop shows. A wider one only adds room.
WIDTH, LETTER, NODE, WIDEST = 700, 5.6, 14, 220
MOST_LETTERS = 30


class TreeLabels:
    """The labels of a layout. `stops` has each column's place across the chart, from 0 to `WIDTH`."""

    def __init__(self, case: Case, tree: Tree, layout: Layout) -> None:
        self.tree, self.layout = tree, layout
        self.names = {n: branch_label(case, tree.nodes[n].decision, short=True) for n in layout.places}
        longest = [0] * layout.columns
        for number, (column, _) in layout.places.items():
            longest[column] = max(longest[column], len(self.names[number]))
        digits = max(len(quantity(tree.nodes[number].bound)) for number in layout.places)
        figure = NODE * (1 + bool(layout.folded)) + 1.2 * LETTER * digits
        room = WIDTH - NODE - figure
        for self.letters in range(MOST_LETTERS, 0, -1):
            gaps = [max(LETTER * min(size, self.letters), figure) + NODE for size in longest[1:]]
            if sum(gaps) <= room or LETTER * self.letters <= figure:
                break
        self.stops = list(accumulate((min(WIDEST, gap * room / sum(gaps)) for gap in gaps), initial=NODE))

    def traces(self, shown: Sequence[Node], move: int, row_pixels: float) -> list[go.Scatter]:
        """Names go on the outer side of their branches, which leaves the fork free for the node's bound."""
        places, stops = self.layout.places, self.stops
        branches = [(n.number, places[n.parent], places[n.number][1]) for n in shown if n.parent in places]
        names = go.Scatter(
            x=[stops[column] + 3 for _, (column, _), _ in branches],
            y=[row + (8.5 if row > fork else -8.5) / row_pixels for _, (_, fork), row in branches],
            text=[style.literal(self.names[number], self.letters) for number, _, _ in branches],
        )
        bounds = {node.number: self.tree.bound_at(node.number, move) for node in shown}
        known = [number for number, bound in bounds.items() if math.isfinite(bound)]
        figures = go.Scatter(
            x=[stops[places[n][0]] + NODE * (1.1 + (n in self.layout.folded)) for n in known],
            y=[places[number][1] for number in known],
            text=[quantity(bounds[number]) for number in known],
            textfont={"color": style.BOUND, "weight": 600},
        )
        look = {"mode": "text", "textposition": "middle right", "textfont_size": 11, "cliponaxis": False}
        return [trace.update(**look, hoverinfo="skip", showlegend=False) for trace in (names, figures)]
