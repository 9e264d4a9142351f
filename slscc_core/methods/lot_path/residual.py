"""What is left of a search, as a mixed-integer program for SCIP."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy import sparse

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.methods import scip
from slscc_core.methods.base import Monitor
from slscc_core.methods.lot_path.narrowing import FREE, GIVEN_UP, Region
from slscc_core.methods.lot_path.network import Network
from slscc_core.methods.lot_path.plans import LotPathIncumbent
from slscc_core.model.result import Status

SCALE = 1e5  # the best plan's cost in SCIP's units, far above its absolute tolerances


@dataclass(frozen=True, eq=False)
class Rungs:
    """The live rungs of a region, lot by lot and highest level first."""

    lot: Ints
    rank: Ints
    start: Ints
    end: Ints
    level: Floats
    serves: Mask  # [period, rung]

    @property
    def is_top(self) -> Mask:
        """Which rungs are the highest of their lot."""
        return np.diff(self.lot, prepend=-1) > 0

    @property
    def floor(self) -> Floats:
        """The lowest supply in each period."""
        return np.asarray(np.where(self.serves, self.level, np.inf).min(axis=1))


def solve_residual(
    incumbent: LotPathIncumbent, region: Region, monitor: Monitor, cutoff: float, nodes: int
) -> float:
    """Search a region with SCIP, for at most `nodes` nodes.

    Hands SCIP's plans to the incumbent. Returns a bound on the region, at most `cutoff`.
    """
    net = incumbent.net
    money, free = incumbent.best.cost / SCALE, np.flatnonzero(region.fate == FREE)
    given_up = cp.Variable(len(free), boolean=True)
    matrices = scip.compile_model(_model(net, region, given_up, money))

    def on_solution(values: Floats) -> None:
        chosen = free[values[matrices.columns(given_up)] > 0.5]
        incumbent.consider(np.concatenate([np.flatnonzero(region.fate == GIVEN_UP), chosen]))
        monitor.report(cost=incumbent.best.cost)

    params = {"limits/totalnodes": nodes, "numerics/feastol": 1e-7}
    answer = scip.solve_mip(
        matrices, monitor, money=money, cutoff=cutoff, on_solution=on_solution, params=params
    )
    if monitor.stopped == Status.NODE_LIMIT:  # that ends SCIP's turn, not the search
        monitor.stopped = None
    return answer.lower_bound


def _model(net: Network, region: Region, given_up: cp.Variable, money: float) -> cp.Problem:
    rungs, free, kept = _live_rungs(net, region), region.fate == FREE, region.fate != GIVEN_UP
    reached, standing, rows = _path(rungs)
    typical = float(net.weight.mean())  # weights near 1 keep SCIP's tolerance small beside them
    weight, room = net.weight[free] / typical, float(net.budget - net.weight[~kept].sum()) / typical
    unspent = room - weight @ given_up
    rows += [unspent >= 0, *_links(net, region, rungs, reached, given_up)]
    cost = (
        net.constant
        + net.weight[kept] @ net.saving[kept]
        - (net.weight * net.saving)[free] @ given_up
        + net.cost[rungs.lot, rungs.rank] @ standing
        + typical * (net.holding @ (rungs.floor - net.level[:, -1])) * unspent
    )
    above_floor = rungs.serves * (rungs.level - rungs.floor[:, None])
    if net.grain and np.ptp(net.weight) == 0:
        rows.append(unspent == 0)
    elif (most := net.holding @ above_floor.max(axis=1)) > 0:
        # Unspent budget pays holding on the stock above the floor too.
        product, exact = _times_unspent((net.holding @ above_floor / most) @ standing, given_up, weight, room)
        cost += typical * most * product
        rows += [*exact, *_rising_supply(rungs, standing)]
    return cp.Problem(cp.Minimize(cost / money), rows)


def _path(rungs: Rungs) -> tuple[cp.Variable, cp.Expression, list[cp.Constraint]]:
    """One lot serves each period. It has `reached` every rung down to the one it is `standing` on."""
    count = len(rungs.lot)
    reached, used = cp.Variable(count, bounds=[0, 1]), cp.Variable(int(rungs.is_top.sum()), boolean=True)
    next_rung = sparse.diags_array(1.0 * ~rungs.is_top[1:], offsets=1, shape=(count, count))
    standing = reached - next_rung @ reached
    serves = sparse.csr_array(1.0 * rungs.serves[:, rungs.is_top])
    return reached, standing, [standing >= 0, reached[rungs.is_top] == used, serves @ used == 1]


def _times_unspent(
    share: cp.Expression, given_up: cp.Variable, weight: Floats, room: float
) -> tuple[cp.Variable, list[cp.Constraint]]:
    """McCormick rows for `share`, which lies between 0 and 1, times the unspent budget."""
    factor, product = cp.Variable(bounds=[0, 1]), cp.Variable(nonneg=True)
    spared = cp.Variable(len(weight), nonneg=True)
    rows = [factor == share, spared <= factor, spared <= given_up, product >= room * factor - weight @ spared]
    return product, rows


def _rising_supply(rungs: Rungs, standing: cp.Expression) -> list[cp.Constraint]:
    """Where a lot's cost can fall with its level, only this keeps the next lot from being negative."""
    rise = np.diff(rungs.serves * rungs.level, axis=0) / rungs.level.max()
    return [sparse.csr_array(rise) @ standing >= 0] if len(rise) else []


def _live_rungs(net: Network, region: Region) -> Rungs:
    level = net.level[net.end[region.lots]]
    live = (region.low[:, None] <= level) & (level <= region.high[:, None])
    live[:, 1:] &= level[:, 1:] < level[:, :-1]
    n, rank = np.nonzero(live)
    lot = region.lots[n]
    start, end, periods = net.start[lot], net.end[lot], np.arange(len(net.depth))[:, None]
    return Rungs(lot, rank, start, end, level[n, rank], (start <= periods) & (periods <= end))


def _links(
    net: Network, region: Region, rungs: Rungs, reached: cp.Variable, given_up: cp.Variable
) -> list[cp.Constraint]:
    """The rows that `relaxation` prices: a scenario that a lot fails is given up."""
    item = (region.fate == FREE).cumsum() - 1
    ends = np.unique(rungs.end)
    passed = np.where(rungs.is_top, 0, np.roll(rungs.rank, 1))
    keys, columns = [], []
    for n, (start, end) in enumerate(zip(rungs.start, rungs.end, strict=True)):
        dropped = net.ranked[end, passed[n] : rungs.rank[n]]
        dropped = item[dropped[region.fate[dropped] == FREE]]
        keys.append(np.add.outer(dropped * len(net.depth), ends[(start <= ends) & (ends <= end)]).ravel())
        columns.append(np.full(len(keys[-1]), n))
    unique, row = np.unique(np.concatenate(keys), return_inverse=True)
    if not len(unique):
        return []
    matrix = sparse.csr_array(
        (np.ones(len(row)), (row, np.concatenate(columns))), (len(unique), reached.size)
    )
    return [matrix @ reached <= given_up[unique // len(net.depth)]]
