"""Split a region in two where its average solution is least decided.

Splitting on the supply in one period settles many scenarios at once, and never tells apart scenarios that
are alike. One scenario's fate is the last resort, when only the knapsack is left to decide.
"""

from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.jit import Kernel
from slscc_core.methods.lot_path.narrowing import COVERED, FREE, GIVEN_UP, Region
from slscc_core.methods.lot_path.network import Network
from slscc_core.methods.lot_path.pricing import Ascent
from slscc_core.methods.lot_path.relaxation import Paths, Relaxation
from slscc_core.model.tree import Decision

NEGLIGIBLE = 1e-3  # share of the average solution
Halves = dict[Decision, Region]


class Flows(NamedTuple):
    """The rungs that the average solution stands on, highest level first."""

    lot: Ints
    level: Floats
    share: Floats


def split_on_supply(net: Network, region: Region, relaxation: Relaxation, state: Ascent) -> Halves:
    """Two halves, with supply in one period at most a level and above it.

    Empty if the average solution has one level in every period.
    """
    paths = relaxation.paths
    rungs = np.flatnonzero(state.flow > NEGLIGIBLE / 10 * state.flow.max())
    lot = paths.first_rung.searchsorted(rungs, "right") - 1
    level = paths.level[paths.end[lot], rungs - paths.first_rung[lot]]
    order = np.argsort(-level, kind="stable")
    flows = Flows(lot[order], level[order], state.flow[rungs[order]])
    period, limit = _widest_spread(paths, flows, _doubt(relaxation, state))
    if period < 0:
        return {}
    below, above = region.copy(), region.copy()
    np.minimum(below.high, limit, out=below.high, where=net.start[below.lots] <= period)
    np.maximum(above.low, np.nextafter(limit, np.inf), out=above.low, where=net.end[above.lots] >= period)
    return {Decision("supply", period, False, limit): below, Decision("supply", period, True, limit): above}


def split_on_scenario(region: Region, relaxation: Relaxation, state: Ascent) -> Halves:
    """Two halves that give up and cover the most doubtful free scenario. Empty if none is free."""
    doubt = np.zeros(len(region.fate))
    doubt[relaxation.knapsack.scenario] = _doubt(relaxation, state)
    scenario = int(np.where(region.fate == FREE, doubt, -1).argmax())
    if region.fate[scenario] != FREE:
        return {}
    without, covering = region.copy(), region.copy()
    without.fate[scenario], covering.fate[scenario] = GIVEN_UP, COVERED
    return {Decision("given_up", scenario, True): without, Decision("given_up", scenario, False): covering}


def _doubt(relaxation: Relaxation, state: Ascent) -> Floats:
    """Each item's weight, times the standard deviation of its fate."""
    return relaxation.knapsack.weight * np.sqrt(state.given_up * (1 - state.given_up) + 1e-9)


@Kernel
def _widest_spread(paths: Paths, flows: Flows, doubt: Floats) -> tuple[int, float]:
    """The period and level with most doubtful scenarios between the flows above and the flows below."""
    widest, period, limit = -np.inf, -1, 0.0
    for t in range(len(paths.level)):
        whole, mean = 0.0, 0.0
        for sweep in range(2):  # the first finds the mean
            step, given_up, share, moment, previous = 0, 0.0, 0.0, 0.0, np.inf
            for n in range(len(flows.lot)):
                if not paths.start[flows.lot[n]] <= t <= paths.end[flows.lot[n]]:
                    continue
                if sweep and flows.level[n] < previous and NEGLIGIBLE < share / whole < 1 - NEGLIGIBLE:
                    spread = (share * mean - moment) / whole
                    if spread > widest:
                        widest, period, limit = spread, t, flows.level[n]
                previous = flows.level[n]
                while paths.item[t, step] >= 0 and paths.level[t, step] > previous:
                    given_up += doubt[paths.item[t, step]]
                    step += 1
                share += flows.share[n]
                moment += flows.share[n] * given_up
            whole, mean = share, moment / share
    return period, limit
