"""A lower bound by putting prices on "a lot leaves a scenario short only if that is given up".

What is left is a cheapest path on the grid and a knapsack over scenarios. The volume algorithm raises
the bound, and its running averages point to good plans and to the choice worth branching on.
"""

from dataclasses import dataclass, replace

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.compact.domain import Domain
from slscc_core.methods.compact.grid import Grid
from slscc_core.methods.compact.plans import Incumbent
from slscc_core.methods.wagner_whitin import greedy_cover

NEWEST_SHARE = 0.05  # of the latest answer in the running averages, at least
FIRST_STRIDE, LEAST_STRIDE = 0.3, 0.05  # at the start of a node, and of each later round
LONGER, SHORTER = 1.1, 0.93  # the stride grows after a better bound, else it shrinks


@dataclass(frozen=True, eq=False)
class DualSolution:
    """The relaxation at one set of prices."""

    prices: Floats
    bound: float
    excess: Floats  # [period, linked scenario]: left short, less given up
    given_up: Floats
    setups: Floats
    levels: Ints  # [path, period]: of each path in the averages
    margin: Floats  # what deciding a scenario the other way would add; negative where it is given up


def relax(grid: Grid, prices: Floats) -> DualSolution:
    """The Lagrangian relaxation at these prices: the cheapest path and a knapsack of scenarios."""
    path = grid.cheapest(prices)
    cost, weights = grid.scenario_cost.copy(), grid.weights
    cost[grid.linked] -= prices.sum(axis=0)
    given_up, worth = _knapsack(cost, weights, grid.room, grid.instance.equally_likely)
    # A lot leaves a scenario short in all its periods if it does so in its last.
    ends = np.flatnonzero(np.append(path.setups[1:], True))
    lot = np.searchsorted(ends, np.arange(len(path.levels)))
    short = (grid.need[ends] > path.levels[ends, None])[lot]
    bound = grid.constant + path.cost + float(cost @ given_up)
    excess, setups = short - given_up[grid.linked], path.setups.astype(float)
    return DualSolution(prices, bound, excess, given_up, setups, path.levels[None], cost + worth * weights)


def _knapsack(cost: Floats, weights: Floats, room: float, fill: bool) -> tuple[Floats, float]:
    """The cheapest fractional choice, and what a unit of room is worth."""
    weights = np.maximum(weights, 1e-200)
    ratio = cost / weights
    order = np.argsort(ratio)
    used = weights[order].cumsum()
    chosen = np.empty(len(cost))
    chosen[order] = np.clip((room - (used - weights[order])) / weights[order], 0, 1)
    last = int(np.searchsorted(used, room))
    worth = -float(ratio[order[last]]) if last < len(cost) else 0.0
    return (chosen, worth) if fill else (chosen * (cost < 0), max(worth, 0.0))


def ascend(
    grid: Grid, prices: Floats, best: Incumbent, passes: int, stride: float
) -> tuple[DualSolution, float]:
    """The best prices found, with averaged choices, and the stride to go on with."""
    centre = relax(grid, prices)
    excess, given_up, setups = centre.excess, centre.given_up, centre.setups
    levels, stride = [centre.levels], max(stride, LEAST_STRIDE)
    for _ in range(passes):
        if best.settled_by(centre.bound) or best.monitor.should_stop():
            break
        direction = np.where((centre.prices > 0) | (excess > 0), excess, 0)
        length = float(np.vdot(direction, direction))
        if length < 1e-12:
            break
        step = stride * (best.plan.cost - centre.bound) / length
        latest = relax(grid, np.maximum(centre.prices + step * direction, 0))
        levels.append(latest.levels)
        share = max(NEWEST_SHARE, 1 / len(levels))
        excess = excess + share * (latest.excess - excess)
        given_up = given_up + share * (latest.given_up - given_up)
        setups = setups + share * (latest.setups - setups)
        if latest.bound > centre.bound:
            centre, stride = latest, min(2.0, stride * LONGER)
        else:
            stride *= SHORTER
    _try_plan(grid, best, given_up)
    return replace(centre, given_up=given_up, setups=setups, levels=np.vstack(levels)), stride


def _try_plan(grid: Grid, best: Incumbent, given_up: Floats) -> None:
    priority = np.where(grid.domain.given_up, 2.0, -1.0)
    priority[grid.scenarios] = given_up
    covered = greedy_cover(grid.instance.case, priority)
    setups = grid.setups_for(covered)
    if setups is not None:
        best.try_choice(setups, covered)


def narrowed(grid: Grid, answer: DualSolution, cutoff: float) -> Domain | None:
    """The domain without the choices that would lift the bound above the cutoff."""
    spare = cutoff - answer.bound
    domain = grid.within(answer.prices, grid.cheapest(answer.prices).cost + spare)
    if domain is None:
        return None
    covered, given_up = domain.covered.copy(), domain.given_up.copy()
    covered[grid.scenarios], given_up[grid.scenarios] = answer.margin > spare, answer.margin < -spare
    return replace(domain, covered=covered, given_up=given_up).tightened(grid.instance)
