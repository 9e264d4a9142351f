"""The nodes still to be searched, within a fixed amount of memory."""

import heapq
from itertools import count
from typing import NamedTuple

import numpy as np

from slscc_core.methods.lot_path.narrowing import Region
from slscc_core.methods.lot_path.pricing import Prices
from slscc_core.model.tree import Node

MAX_BYTES = 200_000_000


class OpenNode(NamedTuple):
    """A region still to be searched, with its lower bound and the prices to start from."""

    bound: float
    region: Region
    prices: Prices  # its parent's, to start from
    record: Node | None = None  # its place in the tree, if one is recorded

    @property
    def size(self) -> int:
        """About how many bytes the node takes."""
        return 1_000 + sum(array.nbytes for array in (*self.region, *self.prices))


class NodeQueue:
    """The open nodes of a search.

    Lowest bound first. When memory is full, a node's descendants are finished depth first instead.
    """

    def __init__(self, root: OpenNode) -> None:
        self._heap: list[tuple[float, int, OpenNode]] = []
        self._stack: list[OpenNode] = []
        self._numbers = count()
        self._bytes = 0
        self._floor = 0.0
        self.add([root])

    @property
    def bound(self) -> float:
        """The lower bound on every plan in the open nodes; infinite when there are none."""
        lowest = self._heap[0][0] if self._heap else np.inf
        return max(self._floor, min([lowest, *(node.bound for node in self._stack)]))

    def raise_bound(self, bound: float) -> None:
        """Record a bound that was proven for all the open nodes together."""
        self._floor = max(self._floor, bound)

    def add(self, nodes: list[OpenNode]) -> None:
        """Queue nodes by bound, or stack them while memory is full or a dive is under way."""
        if self._stack or self._bytes > MAX_BYTES:
            self._stack += nodes
            return
        for node in nodes:
            self._bytes += node.size
            heapq.heappush(self._heap, (node.bound, next(self._numbers), node))

    def pop(self) -> OpenNode:
        """Take the next node: the last one stacked, or else the one with the lowest bound."""
        if self._stack:
            return self._stack.pop()
        node = heapq.heappop(self._heap)[2]
        self._bytes -= node.size
        return node

    def regions(self, below: float) -> list[Region]:
        """The regions of the open nodes whose bound is under `below`."""
        nodes = [*(node for _, _, node in self._heap), *self._stack]
        return [node.region for node in nodes if node.bound < below]
