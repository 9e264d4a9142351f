"""Split a region in two where its average solution is least decided."""

import numpy as np

from slscc_core.methods.lot_path.narrowing import COVERED, FREE, GIVEN_UP, Region
from slscc_core.methods.lot_path.network import Network
from slscc_core.methods.lot_path.pricing import Ascent
from slscc_core.methods.lot_path.relaxation import Relaxation


def split(net: Network, region: Region, relaxation: Relaxation, state: Ascent) -> tuple[Region, Region]:
    """The region must have a free scenario."""
    first, second = region.copy(), region.copy()
    if choice := _undecided_level(relaxation, state):
        period, level = choice
        np.minimum(first.high, level, out=first.high, where=net.start[first.lots] <= period)
        above = np.nextafter(level, np.inf)
        np.maximum(second.low, above, out=second.low, where=net.end[second.lots] >= period)
    else:
        scenario = _undecided_scenario(net, region, relaxation, state)
        first.fate[scenario], second.fate[scenario] = GIVEN_UP, COVERED
    return first, second


def _undecided_level(relaxation: Relaxation, state: Ascent) -> tuple[int, float] | None:
    """The period and level that the average solution's supply lies furthest on both sides of."""
    paths = relaxation.paths
    rungs = np.flatnonzero(state.flow > 1e-4 * state.flow.max())
    lot = paths.first_rung.searchsorted(rungs, "right") - 1
    level = paths.level[paths.end[lot], rungs - paths.first_rung[lot]]
    order = level.argsort(kind="stable")
    rungs, lot, level = rungs[order], lot[order], level[order]
    periods = np.unique(paths.end[lot])[:, None]
    flow = state.flow[rungs] * ((paths.start[lot] <= periods) & (periods <= paths.end[lot]))
    flow /= flow.sum(axis=1, keepdims=True)
    below, moment = flow.cumsum(axis=1), (flow * level).cumsum(axis=1)
    splits = (np.diff(level, append=level[-1]) > 0) & (below < 1 - 1e-3) & (below > 1e-3)
    if not splits.any():
        return None
    spread = np.where(splits, below * moment[:, -1:] - moment, -np.inf)
    n, k = divmod(int(spread.argmax()), len(level))
    return int(periods[n, 0]), float(level[k])


def _undecided_scenario(net: Network, region: Region, relaxation: Relaxation, state: Ascent) -> int:
    doubt = np.zeros(len(net.weight))
    doubt[relaxation.knapsack.scenario] = state.given_up * (1 - state.given_up) + 1e-6
    return int(np.where(region.fate == FREE, doubt * net.weight, -1).argmax())
