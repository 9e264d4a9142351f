"""How a priced search ruled choices out at its root."""

import numpy as np
import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.model.tree import Action, Choices, NodeStatus, Tree

MOST_STAGES = 8


def choices_chart(tree: Tree, move: int, height: int = 300) -> go.Figure:
    """The lots and scenarios still open after each stage up to `move`, as shares of those at the start."""
    stages = _stages(tree)
    kept = np.unique(np.linspace(0, len(stages) - 1, MOST_STAGES).round().astype(int))
    shown, start = [stages[n] for n in kept], stages[0][2]
    fig = style.figure("Still open", height=height)
    for kind, (name, colour) in enumerate((("Lots", style.PLAN), ("Undecided scenarios", style.GIVEN_UP))):
        counts = [left[kind] for made, _, left in shown if made <= move]
        if start[kind]:
            fig.add_bar(
                y=[count / start[kind] for count in counts],
                text=[f"{count:,}" for count in counts],
                name=name,
                marker={"color": colour, "cornerradius": 3},
                textposition="outside",
                constraintext="none",
                textfont_size=11,
                hovertemplate="%{text}",
            )
    names = [name for _, name, _ in shown]
    fig.update_xaxes(tickvals=list(range(len(names))), ticktext=names, range=[-0.5, len(names) - 0.5])
    fig.update_yaxes(tickformat=".0%", range=[0, 1.12], dtick=0.25)
    return fig.update_layout(showlegend=True, bargap=0.25, hovermode="x unified")


def _stages(tree: Tree) -> list[tuple[int, str, Choices]]:
    """Each stage's move, its name and what it left."""
    stages, rounds = [], 0
    for n, move in enumerate(tree.moves):
        if move.left and move.action is not Action.PLAN and move.prover in ("logic", "prices"):
            rounds += move.prover == "prices"
            stages.append((n, "Start" if n == 0 else f"Round {rounds}" if rounds else "Logic", move.left))
    root = tree.nodes[0]
    if root.settled is not None and root.status is not NodeStatus.BRANCHED:
        stages.append((root.settled, "Proven", Choices(0, 0)))
    return stages
