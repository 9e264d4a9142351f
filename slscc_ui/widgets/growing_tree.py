"""A search while it runs: its tree so far, beside its bounds."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from slscc_core.charts.bounds import bounds_chart
from slscc_core.charts.choices import choices_chart
from slscc_core.charts.tree import tree_chart
from slscc_core.model.tree import Tree
from slscc_core.runtime.progress import Progress
from slscc_core.teaching.tree_layout import whole_tree
from slscc_ui.widgets.steady_chart import steady_chart

HEIGHT = 400
PAUSE = 1.4  # seconds


def growing_tree(key: str, events: Sequence[Any]) -> None:
    """Draw the latest tree among a job's events, and the bounds of the solve that is running."""
    trace: list[Progress] = []
    tree = None
    for event in events:
        if isinstance(event, Tree):
            tree = event
        elif isinstance(event, Progress):
            if trace and event.seconds < trace[-1].seconds:  # calibration has begun another solve
                trace = []
            trace.append(event)
    if not trace:
        return
    left, right = st.columns([3, 2], gap="medium") if tree else (None, st.container())
    if tree and left:
        with left:
            last, size = len(tree.moves) - 1, len(tree.nodes)
            st.markdown(f"**The tree so far: {size:,} nodes**" if size > 1 else "**Still at the root**")
            if tree.priced and size == 1:
                fig = choices_chart(tree, last, HEIGHT)
            else:
                fig = tree_chart(None, tree, whole_tree(tree), last, height=HEIGHT)
            steady_chart(f"{key}.tree", fig, pause=PAUSE)
    with right:
        st.markdown("**The bounds close in**")
        steady_chart(f"{key}.bounds", bounds_chart(trace, height=HEIGHT), pause=PAUSE)
