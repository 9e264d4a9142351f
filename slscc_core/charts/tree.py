"""A search tree at one move of its search, with the root on the left."""

import math

import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.charts.style import faded, literal
from slscc_core.common.words import counted, quantity
from slscc_core.model.case import Case
from slscc_core.model.tree import Decision, Node, NodeStatus, Tree
from slscc_core.teaching.narration import branch_label
from slscc_core.teaching.tree_layout import Layout

# Shape repeats what colour says. The last figure evens out how large the shapes look.
LOOKS = {
    NodeStatus.BRANCHED: (style.NEUTRAL, "circle", 1.0),
    NodeStatus.OPEN: (style.OTHER, "circle", 1.05),
    NodeStatus.PRUNED: (style.BOUND, "square", 0.9),
    NodeStatus.INFEASIBLE: (style.SHORT, "diamond", 0.85),
    NodeStatus.SOLVED: (style.PLAN, "hexagon", 1.15),
}
ROW_PIXELS = 20
_NOWHERE = (None,)  # an empty trace would drop out of the legend


def tree_chart(
    case: Case, tree: Tree, layout: Layout, move: int, focus: int | None = None, height: int | None = None
) -> go.Figure:
    """The branch-and-bound tree as it stands at `move`.

    Each node's `customdata` is its number. With a `height`, the tree is a sketch without labels.
    """
    labelled = layout.labelled and height is None
    height = height or (max(440, 44 + round(ROW_PIXELS * layout.rows)) if labelled else 440)
    size = 18 if labelled else min(13, max(4, (height - 50) / layout.rows))
    shown = [tree.nodes[number] for number in layout.places if tree.nodes[number].born <= move]
    fig = style.figure(height=height)
    fig.add_traces(_edges(layout, shown, set(tree.path(focus)) if focus is not None else set()))
    fig.add_traces(_rings(tree, layout, move, focus, size))
    fig.add_traces([_nodes(case, tree, layout, shown, move, status, size, labelled) for status in LOOKS])
    fig.add_traces(_folds(tree, layout, move, size, labelled))
    if labelled:
        fig.add_traces(_labels(case, tree, layout, shown, move))
    width = max(layout.columns, 3)
    spare = max(0.0, (14 - layout.rows) / 2) + 0.7 + layout.rows / 100
    fig.update_xaxes(visible=False, range=[-0.03 * width, 1.11 * (width - 1)])
    fig.update_yaxes(visible=False, range=[layout.rows - 1 + spare, -spare])
    legend = {"y": 1, "itemclick": False, "itemdoubleclick": False, "itemsizing": "constant", "font_size": 12}
    margin = {"l": 0, "r": 0, "t": 28, "b": 0}
    return fig.update_layout(
        showlegend=True, legend=legend, margin=margin, hovermode="closest", dragmode="pan"
    )


def _colour(decision: Decision | None) -> str:
    if decision is None or decision.variable != "given_up":
        return style.NEUTRAL
    return style.GIVEN_UP if decision.value else style.COVERED


def _edges(layout: Layout, shown: list[Node], path: set[int]) -> list[go.Scatter]:
    """Elbows, so that each branch has a level stretch for its name. The way to the focus is bold."""
    lines: dict[tuple[str, bool], tuple[list[float | None], list[float | None]]] = {}
    for node in shown:
        if node.parent in layout.places:
            (x0, y0), (x1, y1) = layout.places[node.parent], layout.places[node.number]
            xs, ys = lines.setdefault((_colour(node.decision), node.number in path), ([], []))
            xs += [x0, x0, x1, None]
            ys += [y0, y1, y1, None]
    return [
        _decoration(
            xs, ys, mode="lines", line={"color": faded(colour, 1 if bold else 0.8), "width": 1.2 + 2 * bold}
        )
        for (colour, bold), (xs, ys) in lines.items()
    ]


def _nodes(
    case: Case,
    tree: Tree,
    layout: Layout,
    shown: list[Node],
    move: int,
    status: NodeStatus,
    size: float,
    labelled: bool,
) -> go.Scatter:
    colour, symbol, scale = LOOKS[status]
    nodes = [node for node in shown if node.status_at(move) is status]
    xs, ys = _places(layout, [node.number for node in nodes])
    ink = {"color": "black" if status is NodeStatus.OPEN else "white"}
    steady = {"marker": {"opacity": 1}, "textfont": ink}
    return go.Scatter(
        x=xs or _NOWHERE,
        y=ys or _NOWHERE,
        name=status.capitalize(),
        mode="markers+text" if labelled and nodes else "markers",
        marker={"color": colour, "symbol": symbol, "size": size * scale, "line_width": 0},
        texttemplate="%{customdata}",
        textfont={**ink, "size": 10 if len(tree.nodes) <= 100 else 8, "weight": 600},
        customdata=[node.number for node in nodes],
        hovertext=[_hover(case, tree, node, move) for node in nodes],
        hoverinfo="text",
        selected=steady,
        unselected=steady,
    )


def _hover(case: Case, tree: Tree, node: Node, move: int) -> str:
    bound = tree.bound_at(node.number, move)
    lines = [
        f"<b>Node {node.number}</b>, {node.status_at(move)}",
        literal(branch_label(case, node.decision)),
        f"Bound {quantity(bound)}" if math.isfinite(bound) else "",
    ]
    return "<br>".join(filter(None, lines))


def _rings(tree: Tree, layout: Layout, move: int, focus: int | None, size: float) -> list[go.Scatter]:
    """A halo on the focus, and a ring on the node that found the best plan."""
    best = tree.best_at(move)
    holder = [] if best is None else list(tree.moves[best].nodes)
    xs, ys = _places(layout, holder)
    ring = {"color": style.PLAN, "symbol": "circle-open", "size": size + 9, "line_width": 2}
    halo = {"color": faded(style.OTHER, 0.35), "size": size + 18, "line_width": 0}
    return [
        _decoration(*_places(layout, [] if focus is None else [focus]), mode="markers", marker=halo),
        _decoration(xs or _NOWHERE, ys or _NOWHERE, mode="markers", marker=ring).update(
            name="Best plan", showlegend=True, legendrank=2000
        ),
    ]


def _folds(tree: Tree, layout: Layout, move: int, size: float, labelled: bool) -> list[go.Scatter]:
    hidden = {top: sum(tree.nodes[n].born <= move for n in below) for top, below in layout.folded.items()}
    tops = [top for top, count in hidden.items() if count]
    if not tops:
        return []
    xs, ys = _places(layout, tops)
    fold = go.Scatter(
        x=[x + (0.028 * layout.columns if labelled else 0.5) for x in xs],
        y=ys,
        name="Folded",
        mode="markers",
        marker={"color": faded(style.NEUTRAL, 0.55), "symbol": "triangle-left", "size": max(6, 0.7 * size)},
        customdata=tops,
        hovertext=[f"{counted(hidden[top], 'node')} below node {top}. Click to unfold." for top in tops],
        hoverinfo="text",
        unselected={"marker": {"opacity": 1}},
    )
    return [fold]


def _labels(case: Case, tree: Tree, layout: Layout, shown: list[Node], move: int) -> list[go.Scatter]:
    """Names go on the outer side of their branches, which leaves the fork free for the node's bound."""
    places, letters = layout.places, 140 // layout.columns
    branches = [
        (node, places[node.parent], places[node.number][1]) for node in shown if node.parent in places
    ]
    names = _decoration(
        [x + 0.02 for _, (x, _), _ in branches],
        [row + (0.36 if row > fork else -0.4) for _, (_, fork), row in branches],
        text=[literal(branch_label(case, node.decision), letters) for node, _, _ in branches],
    )
    bounds = {node.number: tree.bound_at(node.number, move) for node in shown}
    numbers = [number for number, bound in bounds.items() if math.isfinite(bound)]
    xs, ys = _places(layout, numbers)
    shifts = [0.022 * max(layout.columns, 3) * (1 + (number in layout.folded)) for number in numbers]
    figures = _decoration(
        [x + shift for x, shift in zip(xs, shifts, strict=True)],
        ys,
        text=[quantity(bounds[number]) for number in numbers],
        textfont={"color": style.BOUND, "weight": 600},
    )
    look = {"mode": "text", "textposition": "middle right", "textfont_size": 11, "cliponaxis": False}
    return [names.update(**look), figures.update(**look)]


def _decoration(xs: object, ys: object, **look: object) -> go.Scatter:
    return go.Scatter(x=xs, y=ys, hoverinfo="skip", showlegend=False, **look)


def _places(layout: Layout, numbers: list[int]) -> tuple[list[float], list[float]]:
    places = [layout.places[number] for number in numbers if number in layout.places]
    return [x for x, _ in places], [y for _, y in places]
