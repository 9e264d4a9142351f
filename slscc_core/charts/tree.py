"""A search tree at one move of its search, with the root on the left."""

import math

import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.charts.style import faded, literal
from slscc_core.charts.tree_labels import NODE, WIDTH, TreeLabels
from slscc_core.common.words import counted, quantity
from slscc_core.model.case import Case
from slscc_core.model.tree import Decision, Node, NodeStatus, Tree
from slscc_core.teaching.labels import branch_label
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
Places = dict[int, tuple[float, float]]  # by node: across the chart, and its row


def tree_chart(
    case: Case | None,
    tree: Tree,
    layout: Layout,
    move: int,
    focus: int | None = None,
    height: int | None = None,
    least_height: int = 440,
) -> go.Figure:
    """The branch-and-bound tree as it stands at `move`.

    Each node's `customdata` is its number. With a `height`, the tree is a sketch without labels. Without the
    case, nothing is named.
    """
    labels = TreeLabels(case, tree, layout) if case and layout.labelled and height is None else None
    height = height or (max(least_height, 60 + round(ROW_PIXELS * layout.rows)) if labels else 440)
    size = 18 if labels else min(13, max(4, (height - 50) / layout.rows))
    pitch = (WIDTH - 2 * NODE) / max(layout.columns - 0.5, 3)
    stops = labels.stops if labels else [NODE + pitch * column for column in range(layout.columns)]
    places = {number: (stops[column], row) for number, (column, row) in layout.places.items()}
    shown = [tree.nodes[number] for number in places if tree.nodes[number].born <= move]
    fig = style.figure(height=height)
    fig.add_traces(_edges(places, shown, set(tree.path(focus)) if focus is not None else set()))
    fig.add_traces(_rings(tree, places, move, focus, size))
    fates = [fate for fate in LOOKS if not (tree.priced and fate is NodeStatus.INFEASIBLE)]
    fig.add_traces([_nodes(case, tree, places, shown, move, fate, size, bool(labels)) for fate in fates])
    fig.add_traces(_folds(tree, layout, places, move, size))
    rows = max(layout.rows + 0.8 + layout.rows / 50, 6)  # from top to bottom
    if labels:
        fig.add_traces(labels.traces(shown, move, (height - 28) / rows))
    spare = (rows - layout.rows + 1) / 2
    fig.update_xaxes(visible=False, range=[-4, WIDTH])
    fig.update_yaxes(visible=False, range=[layout.rows - 1 + spare, -spare])
    legend = {"y": 1, "itemclick": False, "itemdoubleclick": False, "itemsizing": "constant", "font_size": 12}
    margin = {"l": 0, "r": 0, "t": 28, "b": 0}
    return fig.update_layout(
        showlegend=True,
        legend=legend,
        margin=margin,
        hovermode="closest",
        dragmode="pan",
        modebar_orientation="v",
    )


def _colour(decision: Decision | None) -> str:
    if decision is None or decision.variable != "given_up":
        return style.NEUTRAL
    return style.GIVEN_UP if decision.value else style.COVERED


def _edges(places: Places, shown: list[Node], path: set[int]) -> list[go.Scatter]:
    """Elbows, so that each branch has a level stretch for its name. The way to the focus is bold."""
    lines: dict[tuple[str, bool], tuple[list[float | None], list[float | None]]] = {}
    for node in shown:
        if node.parent in places:
            (x0, y0), (x1, y1) = places[node.parent], places[node.number]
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
    case: Case | None,
    tree: Tree,
    places: Places,
    shown: list[Node],
    move: int,
    status: NodeStatus,
    size: float,
    labelled: bool,
) -> go.Scatter:
    colour, symbol, scale = LOOKS[status]
    nodes = [node for node in shown if node.status_at(move) is status]
    xs, ys = _at(places, [node.number for node in nodes])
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


def _hover(case: Case | None, tree: Tree, node: Node, move: int) -> str:
    bound = tree.bound_at(node.number, move)
    lines = [
        f"<b>Node {node.number}</b>, {node.status_at(move)}",
        literal(branch_label(case, node.decision)) if case else "",
        f"Bound {quantity(bound)}" if math.isfinite(bound) else "",
    ]
    return "<br>".join(filter(None, lines))


def _rings(tree: Tree, places: Places, move: int, focus: int | None, size: float) -> list[go.Scatter]:
    """A halo on the focus, and a ring on the node that found the best plan."""
    best = tree.best_at(move)
    holder = [] if best is None else list(tree.moves[best].nodes)
    xs, ys = _at(places, holder)
    ring = {"color": style.PLAN, "symbol": "circle-open", "size": size + 7, "line_width": 2}
    halo = {"color": faded(style.OTHER, 0.35), "size": size + 14, "line_width": 0}
    return [
        _decoration(*_at(places, [] if focus is None else [focus]), mode="markers", marker=halo),
        _decoration(xs or _NOWHERE, ys or _NOWHERE, mode="markers", marker=ring).update(
            name="Best plan", showlegend=True, legendrank=2000
        ),
    ]


def _folds(tree: Tree, layout: Layout, places: Places, move: int, size: float) -> list[go.Scatter]:
    hidden = {top: sum(tree.nodes[n].born <= move for n in below) for top, below in layout.folded.items()}
    tops = [top for top, count in hidden.items() if count]
    if not tops:
        return []
    xs, ys = _at(places, tops)
    fold = go.Scatter(
        x=[x + size / 2 + 8 for x in xs],
        y=ys,
        name="Folded",
        mode="markers",
        marker={"color": faded(style.NEUTRAL, 0.55), "symbol": "triangle-left", "size": max(6, 0.7 * size)},
        customdata=tops,
        hovertext=[f"{counted(hidden[top], 'node')} below node {top}" for top in tops],
        hoverinfo="text",
        unselected={"marker": {"opacity": 1}},
    )
    return [fold]


def _decoration(xs: object, ys: object, **look: object) -> go.Scatter:
    return go.Scatter(x=xs, y=ys, hoverinfo="skip", showlegend=False, **look)


def _at(places: Places, numbers: list[int]) -> tuple[list[float], list[float]]:
    drawn = [places[number] for number in numbers if number in places]
    return [x for x, _ in drawn], [y for _, y in drawn]
