"""The bounds of a search, and what one of its nodes holds."""

import math

import numpy as np
import streamlit as st

from slscc_core.charts.bounds import replayed_bounds_chart
from slscc_core.charts.lesson import envelope_chart, z_chart
from slscc_core.charts.plan import production_chart
from slscc_core.common.words import percent, quantity
from slscc_core.methods.base import relative_gap
from slscc_core.model.case import Case
from slscc_core.model.evaluate import evaluate
from slscc_core.model.tree import Move, NodeStatus, Tree
from slscc_core.teaching.narration import node_story
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.text import literal


def bound_figures(move: Move) -> None:
    """Show the lower bound, the best plan's cost and the gap at a move of the search."""
    planned = math.isfinite(move.cost)
    with st.container(horizontal=True, key="learn_bounds", gap="xsmall"):
        st.metric("Lower bound", quantity(move.lower_bound))
        st.metric("Best plan", quantity(move.cost) if planned else None)
        st.metric("Gap", percent(relative_gap(move.lower_bound, move.cost)) if planned else None)


def node_summary(case: Case, tree: Tree, number: int, move: int) -> None:
    """Show a node as it stands at a move: its status, bound, z values and story."""
    node, bound, found = tree.nodes[number], tree.bound_at(number, move), tree.plan_at(number, move)
    figures = [f"{'Bound' if tree.priced else 'LP bound'} {quantity(bound)}"] if math.isfinite(bound) else []
    figures += [f"plan {quantity(found.cost)}"] if found else []
    with st.container(border=True, gap="xsmall", key="learn_node"):
        st.markdown(f"**Node {number}: {node.status_at(move)}**  \n{' · '.join(figures)}")
        if reason := _without_z(tree, number, move):
            st.caption(reason)
        else:
            assert node.z is not None
            st.caption("z, the share of each scenario given up")
            decided = tree.decided(number, True) + tree.decided(number, False)
            show(z_chart(case, node.z, decided), key="learn.z")
        st.caption(literal(node_story(case, tree, number)))
        if found and found.cost < bound * (1 - 1e-6):
            st.caption("The plan is below the bound as it need not keep the decisions that led here.")


def _without_z(tree: Tree, number: int, move: int) -> str | None:
    node = tree.nodes[number]
    if tree.priced and node.status_at(move) is NodeStatus.OPEN:
        return "Its z, the share of each scenario given up, is shown once its pricing has ended."
    if math.isinf(tree.bound_at(number, move)):
        return "Its LP has no solution."
    if node.z is None:
        return "No z was recorded here." if tree.priced else "Its LP was not solved to the end."
    return None


def details(case: Case, tree: Tree, number: int, move: int) -> None:
    """Chart a node's demand envelope, and its plan if it has one by this move."""
    found = tree.plan_at(number, move)
    plan = evaluate(case, found.production, found.covered) if found else None
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(f"**Demand envelope at node {number}**")
        covered, given_up = (
            np.isin(range(len(case.weights)), tree.decided(number, up)) for up in (False, True)
        )
        sets = (plan.covered, ~plan.covered, plan.supply) if plan else (covered, given_up, None)
        show(envelope_chart(case, *sets), key="learn.envelope")
    with right:
        st.markdown(f"**Plan at node {number}**")
        if plan:
            show(production_chart(case, plan), key="learn.plan")
        else:
            st.caption("None so far. The envelope is that of the scenarios which the node's branches cover.")


def bounds(tree: Tree, move: int) -> None:
    """Chart the bounds and the gap as replayed to a move, by nodes or steps and by seconds."""
    trace = tree.trace(len(tree.moves) - 1)
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(f"**Bounds and gap, {'step by step' if tree.priced else 'node by node'}**")
        show(replayed_bounds_chart(trace, move, "steps" if tree.priced else "nodes"), key="learn.by_nodes")
    with right:
        st.markdown("**Bounds and gap over time**")
        show(replayed_bounds_chart(trace, move, "seconds"), key="learn.by_seconds")
