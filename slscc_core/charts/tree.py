"""A search tree at one move of its search, with the root on the left."""

import math

import plotly.graph_objects as go

from slscc_core.analysis.narration import branch_label
from slscc_core.analysis.tree_layout import Layout
from slscc_core.case import Case
from slscc_core.charts import style
from slscc_core.charts.style import faded, literal
from slscc_core.tree import Decision, Fate, Node, Tree
from slscc_core.words import counted, quantity

# Shape repeats what colour says. The last figure evens out how large the shapes look.
LOOKS = {
    Fate.BRANCHED: (style.NEUTRAL, "circle", 1.0),
    Fate.OPEN: (style.OTHER, "circle", 1.05),
    Fate.PRUNED: (style.BOUND, "square", 0.9),
    Fate.INFEASIBLE: (style.SHORT, "diamond", 0.85),
    Fate.SOLVED: (style.PLAN, "hexagon", 1.15),
}
ROW_PIXELS = 21


def tree_chart(
    case: Case, tree: Tree, layout: Layout, move: int, focus: int | None = None, height: int | None = None
) -> go.Figure:
    """Each node's `customdata` is its number. With a `height`, the tree is a sketch without labels."""
    labelled = layout.labelled and height is None
    height = height or (max(400, 44 + ROW_PIXELS * layout.rows) if labelled else 440)
    size = 18 if labelled else min(13, max(4, (height - 50) / layout.rows))
    shown = [tree.nodes[number] for number in layout.places if tree.nodes[number].born <= move]
    fig = style.figure(height=height)
    fig.add_traces(_edges(layout, shown, set(tree.path(focus)) if focus is not None else set()))
    fig.add_traces(_rings(tree, layout, move, focus, size))
    fig.add_traces([_nodes(case, tree, layout, shown, move, fate, size, labelled) for fate in LOOKS])
    fig.add_traces(_folds(tree, layout, move, size, labelled))
    if labelled:
        fig.add_traces(_labels(case, tree, layout, shown, move))
    spare = max(0.0, (9 - layout.rows) / 2) + 0.6 + layout.rows / 100
    fig.update_xaxes(visible=False, range=[-0.06 * layout.columns - 0.1, max(layout.columns, 3) - 0.35])
    fig.update_yaxes(visible=False, range=[layout.rows - 1 + spare, -spare - 0.3])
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
            xs, ys, mode="lines", line={"color": faded(colour, 1 if bold else 0.6), "width": 1.2 + 2 * bold}
        )
        for (colour, bold), (xs, ys) in lines.items()
    ]


def _nodes(
    case: Case,
    tree: Tree,
    layout: Layout,
    shown: list[Node],
    move: int,
    fate: Fate,
    size: float,
    labelled: bool,
) -> go.Scatter:
    colour, symbol, scale = LOOKS[fate]
    nodes = [node for node in shown if node.fate_at(move) is fate]
    xs, ys = _places(layout, [node.number for node in nodes])
    steady = {"marker": {"opacity": 1}, "textfont": {"color": "#11161D" if fate is Fate.OPEN else "white"}}
    return go.Scatter(
        # An empty trace would drop out of the legend.
        x=xs or [None],
        y=ys or [None],
        name=fate.capitalize(),
        mode="markers+text" if labelled and nodes else "markers",
        marker={"color": colour, "symbol": symbol, "size": size * scale, "line_width": 0},
        texttemplate="%{customdata}",
        textfont=steady["textfont"] | {"size": 10 if len(tree.nodes) <= 100 else 8, "weight": 600},
        customdata=[node.number for node in nodes],
        hovertext=[_hover(case, tree, node, move) for node in nodes],
        hoverinfo="text",
        selected=steady,
        unselected=steady,
    )


def _hover(case: Case, tree: Tree, node: Node, move: int) -> str:
    bound = tree.bound_at(node.number, move)
    lines = [
        f"<b>Node {node.number}</b>, {node.fate_at(move)}",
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
        _decoration(xs or [None], ys or [None], mode="markers", marker=ring).update(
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
        x=[x + (0.22 if labelled else 0.5) for x in xs],
        y=ys,
        name="Folded",
        mode="markers+text" if labelled else "markers",
        marker={"color": faded(style.NEUTRAL, 0.55), "symbol": "triangle-left", "size": max(6, 0.7 * size)},
        text=[f"+{hidden[top]:,}" for top in tops],
        textposition="middle right",
        textfont={"size": 10},
        customdata=tops,
        hovertext=[f"{counted(hidden[top], 'node')} below node {top}. Click to unfold." for top in tops],
        hoverinfo="text",
        unselected={"marker": {"opacity": 1}},
    )
    return [fold]


def _labels(case: Case, tree: Tree, layout: Layout, shown: list[Node], move: int) -> list[go.Scatter]:
    """The decision above each branch. The bound goes beside a leaf, and under the branch of any other node."""
    traces, letters = [], 130 // layout.columns
    for colour in (style.COVERED, style.GIVEN_UP, style.NEUTRAL):
        nodes = [node for node in shown if node.parent in layout.places and _colour(node.decision) == colour]
        xs, ys = _places(layout, [node.number for node in nodes])
        text = [literal(branch_label(case, node.decision), letters) for node in nodes]
        traces.append(_text([x - 0.95 for x in xs], ys, text, "top right", colour))
    inner = {tree.nodes[number].parent for number in layout.places} | set(layout.folded)
    bounds = {node.number: tree.bound_at(node.number, move) for node in shown}
    for position, shift, is_inner in (("bottom left", -0.015, True), ("middle right", 0.022, False)):
        numbers = [n for n, bound in bounds.items() if (n in inner) == is_inner and math.isfinite(bound)]
        xs, ys = _places(layout, numbers)
        text = [quantity(bounds[number]) for number in numbers]
        traces.append(_text([x + shift * layout.columns for x in xs], ys, text, position, None))
    return traces


def _text(xs: list[float], ys: list[float], text: list[str], position: str, colour: str | None) -> go.Scatter:
    font = {"size": 11, "color": colour}
    return _decoration(xs, ys, mode="text", text=text, textposition=position, textfont=font, cliponaxis=False)


def _decoration(xs: object, ys: object, **look: object) -> go.Scatter:
    return go.Scatter(x=xs, y=ys, hoverinfo="skip", showlegend=False, **look)


def _places(layout: Layout, numbers: list[int]) -> tuple[list[float], list[float]]:
    places = [layout.places[number] for number in numbers if number in layout.places]
    return [x for x, _ in places], [y for _, y in places]
