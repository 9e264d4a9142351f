"""Best-bound search on priced grids. It settles most cases, and leaves SCIP a small domain in the rest."""

import heapq
import math
from dataclasses import dataclass, field

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.compact.domain import Domain
from slscc_core.methods.compact.grid import Grid
from slscc_core.methods.compact.instance import Instance
from slscc_core.methods.compact.plans import Incumbent
from slscc_core.methods.compact.pricing import DualSolution, ascend, narrowed

MAX_NODES = 3000
MAX_STORED = 3e7  # prices and lots in open nodes
FIRST_WIDTH, MAX_WIDTH = 512, 32_768  # levels in a period
MAX_GRID = 2_000_000  # levels in all
PASSES = 30  # between two narrowings of a domain
SETUP_STAKE = 0.1  # of its cost: a split on a set-up lifts the bound less than one on a scenario
ROOT_ROUNDS, NODE_ROUNDS = 40, 4


@dataclass(order=True)
class GridNode:
    """An open domain, ordered by its bound, with the prices and grid width that its search goes on from."""

    bound: float
    domain: Domain = field(compare=False)
    prices: Floats = field(compare=False)  # by period, for `scenarios`
    scenarios: Ints = field(compare=False)
    width: int = field(compare=False)
    stride: float = field(compare=False, default=0.3)


def narrow(best: Incumbent) -> Domain | None:
    """A domain with every plan that may beat the incumbent by more than the gap; None if none can."""
    domain = Domain.whole(best.instance).tightened(best.instance)
    assert domain is not None  # the case is feasible
    monitor, scenarios = best.monitor, np.flatnonzero(domain.undecided)
    waiting = [GridNode(0.0, domain, np.zeros((len(domain.low), len(scenarios))), scenarios, FIRST_WIDTH)]
    stuck: list[GridNode] = []
    closed = math.inf
    for count in range(MAX_NODES):
        if not waiting or monitor.proven() or monitor.should_stop():
            break
        if len(waiting) * (waiting[0].prices.size + domain.lots.size / 8) > MAX_STORED:
            break
        node = heapq.heappop(waiting)
        answer = _bound(best, node, ROOT_ROUNDS if count == 0 else NODE_ROUNDS, report=count == 0)
        if answer is None:
            closed = min(closed, node.bound)
        elif halves := _split(best.instance, node.domain, node.scenarios, answer):
            for half in filter(None, (half.tightened(best.instance) for half in halves)):
                heapq.heappush(waiting, GridNode(node.bound, half, node.prices, node.scenarios, node.width))
        else:
            stuck.append(node)
        monitor.report(min(best.cutoff, closed, *(n.bound for n in stuck + waiting[:1])), nodes=count + 1)
    left = [node.domain for node in waiting + stuck if not best.settled_by(node.bound)]
    return Domain.around(left).tightened(best.instance) if left else None


def _bound(best: Incumbent, node: GridNode, rounds: int, report: bool) -> DualSolution | None:
    """Raise the node's bound and shrink its domain in turns, while that pays. None if it is settled."""
    for _ in range(rounds):
        grid = Grid(best.instance, node.domain, node.width)
        prices = node.prices[:, np.isin(node.scenarios, grid.scenarios)]
        answer, node.stride = ascend(grid, prices, best, PASSES, node.stride)
        gain = answer.bound - node.bound
        node.bound, node.prices, node.scenarios = max(node.bound, answer.bound), answer.prices, grid.scenarios
        if report:
            best.monitor.report(min(node.bound, best.cutoff))
        if best.settled_by(node.bound):
            return None
        domain = narrowed(grid, answer, best.cutoff)
        if domain is None:
            node.bound = best.cutoff
            return None
        node.domain, gap = domain, best.plan.cost - node.bound
        coarse = not grid.exact and grid.loss > 0.2 * gap
        if coarse and 2 * node.width <= min(MAX_WIDTH, MAX_GRID // len(domain.low)):
            node.width *= 2
        elif gain < (0.02 if report else 0.3) * gap or best.monitor.should_stop():
            break
    return answer


def _split(
    instance: Instance, domain: Domain, scenarios: Ints, answer: DualSolution
) -> tuple[Domain, Domain] | None:
    """Branch on the set-up or scenario with most money in doubt."""
    shares = np.concatenate([answer.setups, answer.given_up])
    is_open = np.concatenate([domain.lots.any(axis=1) & ~domain.forced_setups, domain.undecided[scenarios]])
    is_open[0] = False  # period 0 starts a lot either way
    stake = np.concatenate([SETUP_STAKE * instance.case.setup_cost, answer.prices.sum(axis=0)])
    doubt = np.minimum(shares, 1 - shares) * is_open
    if doubt.max() < 1e-3:
        return None
    choice, horizon = int(np.argmax(doubt * (stake + 1e-9 * (stake.max() or 1)))), len(domain.low)
    if choice < horizon:
        return domain.split_on_setup(choice)
    return domain.split_on_scenario(int(scenarios[choice - horizon]))
