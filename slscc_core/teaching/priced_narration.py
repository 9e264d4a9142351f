"""Sentences for the searches of `lot-path` and `compact`, whose bounds come from prices."""

import math

import numpy as np

from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.methods.base import GAP_TOLERANCE, relative_gap
from slscc_core.model.case import Case
from slscc_core.model.tree import Action, Choices, NodeStatus, Tree
from slscc_core.teaching.labels import branch_label, scenario_names

_FINDERS = {
    "logic": "A quick first choice",
    "prices": "Rounding the priced solution",
    "lot-path": "Fitting lot-path's plan to the lot rules",
    "scip": "SCIP's proposal",
}


def priced_story(case: Case, tree: Tree, index: int) -> str:
    """What happened in any move of a priced search but the last."""
    teller = {
        Action.RELAX: _start,
        Action.PLAN: _plan,
        Action.TIGHTEN: _tighten,
        Action.BRANCH: _branch,
        Action.CLOSE: _close,
    }[tree.moves[index].action]
    return teller(case, tree, index)


def had_help(tree: Tree) -> bool:
    """Whether the last bound came from another search, whose own branching the tree does not show."""
    provers = [move.prover for move in tree.moves if move.action is Action.TIGHTEN]
    return provers[-1:] in (["scip"], ["lot-path"])


def root_summary(tree: Tree) -> str:
    """How far the root's bound rose, and how many choices were ruled out there."""
    stages = [m for m in tree.moves if m.action is Action.TIGHTEN and m.prover != "scip"]
    if not stages:
        return ""
    rounds = [move.lower_bound for move in stages if move.prover == "prices"]
    if not rounds and stages[-1].prover == "lot-path":
        return f"Even without the lot rules, no plan costs less than {quantity(stages[-1].lower_bound)}."
    rise = ""
    if rounds:
        first, last = quantity(rounds[0]), quantity(rounds[-1])
        span = f"to {last}" if first == last else f"from {first} to {last}"
        rise = f"In {counted(len(rounds), 'round')} of pricing, the root's bound rose {span}. "
    start, end = tree.moves[0].left, stages[-1].left
    assert start
    assert end
    scip = " SCIP then searched what was left." * any(move.prover == "scip" for move in tree.moves)
    settled = f" and settled {start.scenarios - end.scenarios:,} of {counted(start.scenarios, 'scenario')}"
    return (
        f"{rise}{'That' if rounds else 'Logic alone'} ruled out {start.lots - end.lots:,} of "
        f"{counted(start.lots, 'possible lot')}{settled if start.scenarios else ''}.{scip}"
    )


def _start(case: Case, tree: Tree, index: int) -> str:
    left = tree.moves[index].left
    assert left
    fates = f", and {counted(left.scenarios, 'scenario')} to cover or give up" if left.scenarios else ""
    return (
        "A plan is a path of lots, each made in one period and lasting through another. "
        f"The search starts with {counted(left.lots, 'possible lot')}{fates}."
    )


def _plan(case: Case, tree: Tree, index: int) -> str:
    move, before = tree.moves[index], tree.cost_before(index)
    assert move.plan
    assert move.prover
    names = [scenario_names(case)[j] for j in np.flatnonzero(~move.plan.covered)]
    where = f" at node {move.nodes[0]}" if move.nodes[0] else ""
    margin = quantity(before - move.plan.cost)
    verdict = "our first upper bound" if math.isinf(before) else f"{margin} less than the best so far"
    return (
        f"{_FINDERS[move.prover]}{where} gives up {listed(names) or 'nothing'}. "
        f"Its plan costs {quantity(move.plan.cost)}, {verdict}."
    )


def _tighten(case: Case, tree: Tree, index: int) -> str:
    move = tree.moves[index]
    bound = quantity(move.lower_bound)
    if move.prover == "scip":
        return f"SCIP takes all that is still open as one mixed-integer program. The bound is then {bound}."
    if move.prover == "lot-path":
        return f"Lot-path searches the case without its lot rules. Even then no plan costs less than {bound}."
    earlier = [m for m in tree.moves[:index] if m.left]
    ruled_out = _ruled_out(earlier[-1].left, move.left)
    if move.prover == "logic":
        return (
            "Logic alone drops what no best plan needs, and covers any scenario too likely to be given up. "
            + (f"That {ruled_out}" if ruled_out else "Here that changes nothing.")
        )
    if not any(m.action is Action.TIGHTEN and m.prover == "prices" for m in earlier):
        how = (
            "A lot may now leave any scenario short, at a price. That splits the problem into a shortest "
            f"path and a knapsack, whose costs add up to a bound of {bound}."
        )
    elif (rise := move.lower_bound - earlier[-1].lower_bound) > 0:
        how = f"Another round of pricing raises the bound by {quantity(rise)}, to {bound}."
    else:
        how = f"Another round of pricing leaves the bound at {bound}."
    return f"{how} Dropping what cannot beat the best plan {ruled_out}" if ruled_out else how


def _ruled_out(before: Choices | None, after: Choices | None) -> str:
    assert before
    assert after
    lots, scenarios = before.lots - after.lots, before.scenarios - after.scenarios
    parts = [
        f"rules out {counted(lots, 'lot')}" * bool(lots),
        f"settles {counted(scenarios, 'scenario')}" * bool(scenarios),
    ]
    return f"{' and '.join(filter(None, parts))}." if any(parts) else ""


def _branch(case: Case, tree: Tree, index: int) -> str:
    move = tree.moves[index]
    parent, *children = (tree.nodes[number] for number in move.nodes)
    sides = [f"{branch_label(case, child.decision)} (node {child.number})" for child in children]
    return (
        f"At node {parent.number} pricing stalls at {quantity(parent.bound)}, "
        f"{quantity(move.cost - parent.bound)} below the best plan. So it is split where the priced "
        f"solutions disagree most: {' or '.join(sides)}."
    )


def _close(case: Case, tree: Tree, index: int) -> str:
    move = tree.moves[index]
    node, best = tree.nodes[move.nodes[0]], quantity(move.cost)
    if len(move.nodes) > 1:
        numbers = listed([str(number) for number in move.nodes], 6)
        return f"Nodes {numbers} have bounds of at least {best}, the best plan's cost, so they are pruned."
    gap = relative_gap(node.bound, move.cost)
    by = f" by more than {percent(gap, 3)}" if gap > max(GAP_TOLERANCE, 5e-6) else ""
    if node.parent is None:
        how = "" if had_help(tree) else ", with no branching"
        return f"Nothing that is left can beat {best}{by}. The proof ends at the root{how}."
    if node.status is NodeStatus.SOLVED:
        return f"Nothing else at node {node.number} can beat its plan of {best}{by}, so it is not split."
    return f"Pricing and logic leave nothing at node {node.number} that can beat {best}{by}, so it is pruned."
