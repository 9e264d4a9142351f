"""Best-bound search on priced grids. It settles most cases, and leaves SCIP a small domain in the rest."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.compact.branching import Halves, split
from slscc_core.methods.compact.domain import Domain
from slscc_core.methods.compact.grid import Grid
from slscc_core.methods.compact.plans import Incumbent
from slscc_core.methods.compact.pricing import FIRST_STRIDE, DualSolution, ascend, narrowed
from slscc_core.model.tree import Node

MAX_NODES = 3000
MAX_STORED = 3e7  # prices and lots in open nodes
FIRST_WIDTH, MAX_WIDTH = 512, 32_768  # levels in a period
MAX_GRID = 2_000_000  # levels in all
PASSES = 30  # between two narrowings of a domain
ROOT_ROUNDS, NODE_ROUNDS = 40, 4


@dataclass(order=True)
class GridNode:
    """An open domain, ordered by its bound, with the prices and grid width that its search goes on from."""

    bound: float
    domain: Domain = field(compare=False)
    prices: Floats = field(compare=False)  # by period, for `scenarios`
    scenarios: Ints = field(compare=False)
    width: int = field(compare=False)
    stride: float = field(compare=False, default=FIRST_STRIDE)
    record: Node | None = field(compare=False, default=None)  # its place in the tree, if one is recorded


def narrow(best: Incumbent) -> Domain | None:
    """A domain with every plan that may beat the incumbent by more than the gap; None if none can."""
    domain = Domain.whole(best.instance).tightened(best.instance)
    assert domain is not None  # the case is feasible
    monitor, journal = best.monitor, best.journal
    if journal:
        journal.take(None, "logic")
        journal.tighten(left=domain.choices)
    waiting = [GridNode(0.0, domain, np.zeros((len(domain.low), 0)), np.zeros(0, int), FIRST_WIDTH)]
    stuck: list[GridNode] = []
    closed = math.inf
    for count in range(MAX_NODES):
        if not waiting or monitor.proven() or monitor.should_stop():
            break
        if len(waiting) * (waiting[0].prices.size + domain.lots.size / 8) > MAX_STORED:
            break
        node = heapq.heappop(waiting)
        if journal:
            journal.take(node.record)
        priced = _bound(best, node, ROOT_ROUNDS if count == 0 else NODE_ROUNDS, report=count == 0)
        if priced is None:
            closed = min(closed, node.bound)
        elif halves := split(node.domain, *priced):
            for child in _children(best, node, halves):
                heapq.heappush(waiting, child)
        else:
            stuck.append(node)
        monitor.report(min(best.cutoff, closed, *(n.bound for n in stuck + waiting[:1])), nodes=count + 1)
        if journal and priced is None:
            journal.close(min(node.bound, best.cutoff))
    left = [node.domain for node in waiting + stuck if not best.settled_by(node.bound)]
    return Domain.around(left).tightened(best.instance) if left else None


def _bound(best: Incumbent, node: GridNode, rounds: int, report: bool) -> tuple[Grid, DualSolution] | None:
    """Raise the node's bound and shrink its domain in turns, while that pays. None if it is settled."""
    for _ in range(rounds):
        grid = Grid(best.instance, node.domain, node.width)
        linked = grid.scenarios[grid.linked]
        prices = np.zeros(grid.need.shape)
        prices[:, np.isin(linked, node.scenarios)] = node.prices[:, np.isin(node.scenarios, linked)]
        answer, node.stride = ascend(grid, prices, best, PASSES, node.stride)
        gain = answer.bound - node.bound
        node.bound, node.prices, node.scenarios = max(node.bound, answer.bound), answer.prices, linked
        if report:
            best.monitor.report(min(node.bound, best.cutoff), nodes=1)
        domain = None if best.settled_by(node.bound) else narrowed(grid, answer, best.cutoff)
        if best.journal:
            z = node.domain.given_up.astype(float)
            z[grid.scenarios] = answer.given_up
            best.journal.tighten(node.bound, (domain or node.domain).choices, z)
        if domain is None:
            node.bound = node.bound if best.settled_by(node.bound) else best.cutoff
            return None
        node.domain, gap = domain, best.plan.cost - node.bound
        coarse = not grid.exact and grid.loss > 0.2 * gap
        if coarse and 2 * node.width <= min(MAX_WIDTH, MAX_GRID // len(domain.low)):
            node.width *= 2
        elif gain < (0.02 if report else 0.3) * gap or best.monitor.should_stop():
            break
    return grid, answer


def _children(best: Incumbent, node: GridNode, halves: Halves) -> Iterator[GridNode]:
    """The halves that may still hold a better plan."""
    journal = best.journal
    records = journal.branch(halves) if journal else [None] * len(halves)
    for half, record in zip(halves.values(), records, strict=True):
        if domain := half.tightened(best.instance):
            yield replace(node, domain=domain, stride=FIRST_STRIDE, record=record)
        elif journal:
            journal.take(record)
            journal.close(best.cutoff)
