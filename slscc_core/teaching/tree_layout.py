"""Where each node of a tree is drawn: depth runs to the right, and every leaf has a row of its own."""

import heapq
from dataclasses import dataclass
from itertools import pairwise

from slscc_core.model.tree import Tree

MOST_NODES = 500
# What leaves room for a name on every branch.
LABELLED_NODES = 65
LABELLED_DEPTH = 7


@dataclass(frozen=True)
class Layout:
    """The place of each node that is drawn, and the nodes that are folded away.

    It is made from the whole tree, so that a node keeps its place while the search is replayed.
    """

    places: dict[int, tuple[int, float]]  # column and row by node, parents first
    folded: dict[int, list[int]]  # the descendants left out, by the node that stands for them

    @property
    def columns(self) -> int:
        """The width of the drawing: one column for each depth."""
        return 1 + max(column for column, _ in self.places.values())

    @property
    def rows(self) -> float:
        """The height of the drawing, in rows."""
        return 1 + max(row for _, row in self.places.values())

    @property
    def labelled(self) -> bool:
        """Whether the drawing is small enough for a name on every branch."""
        return len(self.places) <= LABELLED_NODES and self.columns <= LABELLED_DEPTH + 1


def whole_tree(tree: Tree, focus: int = 0) -> Layout:
    """Lay the tree out from its root.

    The way to `focus` is always drawn. In a large tree, the smallest subtrees are folded.
    """
    return _layout(tree, tree.path(focus), MOST_NODES, len(tree.nodes))


def close_up(tree: Tree, focus: int) -> Layout:
    """The part around `focus`, small enough to be labelled."""
    return _layout(tree, tree.path(focus)[-4:], 37, 5)


def _layout(tree: Tree, path: list[int], most: int, deepest: int) -> Layout:
    children: list[list[int]] = [[] for _ in tree.nodes]
    size = [1] * len(tree.nodes)
    for node in reversed(tree.nodes):
        if node.parent is not None:
            children[node.parent].insert(0, node.number)
            size[node.parent] += size[node.number]
    column, unfolded, wanted = {path[0]: 0}, [], set(path)
    waiting = [(False, 0, path[0])]
    while waiting:
        optional, _, number = heapq.heappop(waiting)
        room = len(column) + len(children[number]) <= most and column[number] < deepest
        if children[number] and (room or not optional):
            unfolded.append(number)
            for child in children[number]:
                column[child] = column[number] + 1
                heapq.heappush(waiting, (child not in wanted, -size[child], child))
    drawn = {number: children[number] for number in unfolded}
    leaves = [number for number in _descend(path[0], drawn) if number not in drawn]
    row = {leaves[0]: 0.0}
    for above, number in pairwise(leaves):
        # Names lie on the outer side of a fork, so only siblings have none between them.
        row[number] = row[above] + (1 if tree.nodes[above].parent == tree.nodes[number].parent else 1.6)
    for number in reversed(unfolded):
        row[number] = (row[drawn[number][0]] + row[drawn[number][-1]]) / 2
    below = dict(enumerate(children))
    folded = {number: _descend(number, below)[1:] for number in leaves if children[number]}
    return Layout({number: (column[number], row[number]) for number in column}, folded)


def _descend(top: int, children: dict[int, list[int]]) -> list[int]:
    """A node and all below it, depth first."""
    order, stack = [], [top]
    while stack:
        order.append(stack.pop())
        stack += reversed(children.get(order[-1], []))
    return order
