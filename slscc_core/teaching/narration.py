"""A sentence for each move of a search, saying what happened and why. All text is plain."""

import math
from collections.abc import Iterable

import numpy as np

from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.methods.base import relative_gap
from slscc_core.model.case import Case
from slscc_core.model.tree import Action, Move, Node, NodeStatus, Tree, fractional
from slscc_core.teaching.labels import branch_label, scenario_names
from slscc_core.teaching.priced_narration import had_help, priced_story, root_summary

_LIMITS = {"time_limit": "reached its time limit", "node_limit": "reached its node limit"}


def node_story(case: Case, tree: Tree, number: int) -> str:
    """What is decided at a node."""
    labels = [branch_label(case, decision) for decision in tree.decisions(number)]
    return f"Decided so far: {', '.join(labels)}." if labels else "The root: nothing is decided yet."


def search_summary(tree: Tree) -> str:
    """What tells one search from another."""
    last = len(tree.moves) - 1
    change = np.zeros(last + 2, dtype=int)
    np.add.at(change, [node.born for node in tree.nodes], 1)
    np.add.at(change, [last + 1 if node.settled is None else node.settled for node in tree.nodes], -1)
    end = tree.trace(last)[-1]
    unfinished = (
        f" Stopped at a gap of {percent(relative_gap(end.lower_bound, end.cost))}." if tree.ending else ""
    )
    return (
        f"{counted(end.nodes, 'node')}, at most {change.cumsum().max():,} open at once. "
        f"Best plan at node {tree.focus(last):,}. {end.seconds:.2f} s.{unfinished}"
    )


def proof_summary(tree: Tree, proven: bool) -> str:
    """How a finished search proved its plan or, if it is not `proven`, how far it came."""
    size = f"{'more than ' * tree.truncated}{counted(len(tree.nodes), 'node')}"
    if not proven:
        why = _LIMITS.get(tree.ending, "was cancelled") if tree.ending else "ended without a proof"
        how = f"The search {why} after {size}."
    elif len(tree.nodes) > 1:
        best = tree.focus(len(tree.moves) - 1)
        how = f"The proof took {size}. The best plan was found at {f'node {best:,}' if best else 'the root'}."
    else:
        how = "Proven at the root." if had_help(tree) else "Proven at the root, with no branching."
    return f"{how} {root_summary(tree)}".strip()


def tree_legend(tree: Tree) -> str:
    """What the labels on a tree mean."""
    on_supply = any(node.decision and node.decision.variable == "supply" for node in tree.nodes)
    supply = " A branch with ≤ or > limits the total made by a period." * on_supply
    return f"The figure beside a node is its {'bound' if tree.priced else 'LP bound'}.{supply}"


def move_title(tree: Tree, index: int) -> str:
    """A move's heading, such as "Branch", "Prune" or "New best plan"."""
    move = tree.moves[index]
    if move.action is Action.PLAN:
        return "New best plan" if move.cost < tree.cost_before(index) else "Round"
    if move.action is Action.CLOSE:
        return {NodeStatus.PRUNED: "Prune", NodeStatus.SOLVED: "Solved"}.get(
            tree.nodes[move.nodes[0]].status, "Infeasible"
        )
    return "Start" if tree.priced and index == 0 else move.action.capitalize()


def move_story(case: Case, tree: Tree, index: int) -> str:
    """What happened in a move, told for the paper's algorithm, for SCIP or for a priced search."""
    if tree.priced and tree.moves[index].action is not Action.STOP:
        return priced_story(case, tree, index)
    teller = (_ScipTeller if tree.rule == "scip" else _Teller)(case, tree, index)
    tellers = {
        Action.RELAX: teller.relax,
        Action.PLAN: teller.plan,
        Action.BRANCH: teller.branch,
        Action.STOP: teller.stop,
    }
    by_status = {
        NodeStatus.SOLVED: teller.solved,
        NodeStatus.PRUNED: teller.pruned,
        NodeStatus.INFEASIBLE: teller.infeasible,
    }
    return (tellers.get(teller.move.action) or by_status[teller.nodes[0].status])()


class _Teller:
    """Tells the paper's algorithm."""

    def __init__(self, case: Case, tree: Tree, index: int) -> None:
        self.case, self.tree, self.index = case, tree, index
        self.move: Move = tree.moves[index]
        self.nodes = [tree.nodes[number] for number in self.move.nodes]
        self.best = quantity(self.move.cost)

    def relax(self) -> str:
        root = self.nodes[0]
        assert root.z is not None
        split = np.flatnonzero(fractional(root.z))
        how = f"here it splits {counted(len(split), 'scenario')}" if len(split) else "here none is"
        return (
            f"The LP relaxation lets z, which says if a scenario is given up, be a fraction; {how}. "
            f"No real plan has that freedom, so none costs less than the LP's {quantity(root.bound)}."
        )

    def plan(self) -> str:
        node, found, before = self.nodes[0], self.move.plan, self.tree.cost_before(self.index)
        assert found
        if math.isinf(before):
            verdict = "our first upper bound"
        elif found.cost < before:
            verdict = f"which beats {quantity(before)}"
        else:
            verdict = f"no better than {quantity(before)}"
        given_up = self._names(np.flatnonzero(~found.covered)) or "nothing"
        return (
            f"{self._origin(node)} gives up {given_up}. The cheapest plan that covers the rest costs "
            f"{quantity(found.cost)}, {verdict}."
        )

    def _origin(self, node: Node) -> str:
        if node.parent is None:
            return "Rounding the root's z, largest first until the risk budget is spent,"
        why = "has the lowest bound of" if self.tree.rule == "best-bound" else "is the newest of"
        return f"Node {node.number} {why} the open nodes, so it is next. Rounding its z"

    def branch(self) -> str:
        parent, cover, give_up = self.nodes
        assert parent.z is not None
        assert cover.decision
        j = cover.decision.index
        name, z = self._names([j]), parent.z[j]
        if not fractional(parent.z)[j]:
            why = f"Its z are whole but its bound is not reached, so branch on {name}, which is undecided"
        elif self.tree.branching == "paper":
            why = f"{name} has the smallest fractional z, {z:.2g}"
        else:
            why = f"{name} has the z nearest to a half, {z:.2g}"
        other = "is infeasible" if math.isinf(give_up.bound) else f"gives {quantity(give_up.bound)}"
        return (
            f"Node {parent.number} may hold a better plan: its bound of {quantity(parent.bound)} is below "
            f"{self.best}. {why}. Covering it gives a bound of {quantity(cover.bound)} "
            f"(node {cover.number}); giving it up {other} (node {give_up.number})."
        )

    def solved(self) -> str:
        node = self.nodes[0]
        if len(self.tree.decisions(node.number)) == len(self.case.weights) or len(self.case.weights) == 1:
            return (
                f"Node {node.number} has no scenario left to decide, so its plan is the best that it holds."
            )
        return (
            f"The plan at node {node.number} costs just what its bound allows, {quantity(node.bound)}. "
            "Nothing below it can be cheaper, so it needs no branching."
        )

    def pruned(self) -> str:
        least = quantity(min(node.bound for node in self.nodes))
        bounds = f"has a bound of {least}" if len(self.nodes) == 1 else f"have bounds of {least} or more"
        return f"{self._numbers()} {bounds}. A plan of {self.best} is known, so nothing there can be better."

    def infeasible(self) -> str:
        given_up = self.tree.decided(self.nodes[0].number, given_up=True)
        return (
            f"{self._numbers()} gives up {self._names(given_up)}, with a probability of "
            f"{percent(self.case.weights[given_up].sum())}. A service level of "
            f"{percent(self.case.service_level)} allows only {percent(1 - self.case.service_level)}."
        )

    def stop(self) -> str:
        left = self.tree.statuses(self.index)[NodeStatus.OPEN]
        gap = percent(relative_gap(self.move.lower_bound, self.move.cost), 3)
        if self.tree.truncated:
            return (
                f"The record ends at {counted(len(self.tree.nodes), 'node')}, but the search went on. "
                f"Its best plan costs {self.best} and is within {gap} of the optimum."
            )
        if self.tree.ending:
            why = _LIMITS.get(self.tree.ending, "was cancelled")
            return (
                f"The search {why} with {counted(left, 'node')} still open. "
                f"The best plan costs {self.best} and is within {gap} of the optimum."
            )
        if left:
            return (
                f"The best plan, {self.best}, is within {gap} of the bound on the open nodes. That is "
                f"inside the tolerance Δ, so the search stops and leaves {counted(left, 'node')} open."
            )
        size = counted(len(self.tree.nodes), "node")
        how = "" if gap == "0%" else f" to within {gap}"
        return f"No node is open, so the plan that costs {self.best} is optimal{how}. The proof took {size}."

    def _names(self, scenarios: Iterable[int]) -> str:
        return listed([scenario_names(self.case)[j] for j in scenarios], 5)

    def _numbers(self) -> str:
        return f"Node{'s' * (len(self.nodes) > 1)} {listed([str(node.number) for node in self.nodes], 6)}"


class _ScipTeller(_Teller):
    """SCIP reports what it did but not why, so this claims less."""

    def relax(self) -> str:
        return f"SCIP's LP at the root shows that no plan costs less than {quantity(self.nodes[0].bound)}."

    def _origin(self, node: Node) -> str:
        return f"At node {node.number}, SCIP finds a solution that"

    def branch(self) -> str:
        parent, *children = self.nodes
        sides = [f"{branch_label(self.case, child.decision)} (node {child.number})" for child in children]
        return (
            f"SCIP takes node {parent.number}. Its LP gives a bound of {quantity(parent.bound)} but "
            f"is fractional, so it branches: {' or '.join(sides)}."
        )

    def solved(self) -> str:
        return f"SCIP solves node {self.nodes[0].number} without branching: it holds no better plan."

    def pruned(self) -> str:
        return f"{self._numbers()} cannot beat the best plan, {self.best}, so SCIP looks no further there."

    def infeasible(self) -> str:
        return (
            f"{self._numbers()} is infeasible: its decisions clash with the demand, with the service level "
            "or with what SCIP has deduced so far."
        )
