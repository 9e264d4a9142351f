"""A reorder rule for a demand model: the order to place now, then the later periods that keep the promise."""

import numpy as np

from slscc_core.demand.model import DemandModel
from slscc_core.methods.reorder.search import best_rule
from slscc_core.methods.reorder.simulation import Simulation, counted_from
from slscc_core.methods.reorder.tuning import shifted
from slscc_core.model.case import Case
from slscc_core.model.evaluate import replay
from slscc_core.model.reorder_rule import ReorderRule
from slscc_core.planning.calibration import TUNING
from slscc_core.planning.reorder.opening import opening_rule
from slscc_core.planning.reorder.paths import OpeningPaths
from slscc_core.planning.validation import FRESH_PATHS, assured
from slscc_core.runtime.progress import Watch

SEARCH_CELLS, FEWEST_PATHS = 60_000, 2_000
ROUNDS, WINDOW = 5, 0.01


def tuned_rule(case: Case, model: DemandModel, late: int, seed: int, watch: Watch) -> ReorderRule:
    """The cheapest rule found whose target the tuning paths confirm, from period `late` on.

    Where they cannot, it is the rule that comes nearest.
    """
    opening = opening_rule(case, OpeningPaths(case, model, seed), late)
    demand, counted = model.paths(case, FRESH_PATHS, (seed, TUNING)), counted_from(late, case.horizon)
    part = demand[: max(SEARCH_CELLS // case.horizon, FEWEST_PATHS)]
    rule = best_rule(Simulation(case, part, counted=counted), watch.cancelled, opening)
    if case.promise is None or case.lead_time >= case.horizon:
        return _catching_up(rule, late - case.lead_time)
    paths, cumulative = Simulation(case, demand, counted=counted), demand.cumsum(axis=1)
    least, allowed = paths.least_risk, 1 - case.promise
    start = rule
    for _ in range(ROUNDS):
        allowed = max(allowed, least)
        found = shifted(paths, start, allowed, WINDOW, first=1) or shifted(paths, start, allowed, WINDOW)
        if found is None:
            start = paths.safest_rule()
            continue
        rule = start = _catching_up(found.rule, late - case.lead_time)
        margin = assured(case, replay(case, rule, cumulative).stock, demand, late) - case.promise
        if margin >= 0 or allowed == least or watch.cancelled():
            break
        allowed = found.risk + 1.05 * margin
    return rule


def _catching_up(rule: ReorderRule, periods: int) -> ReorderRule:
    """The rule, never waiting while something is owed in the first `periods`, where waiting is not priced."""
    points, late = rule.reorder_point.copy(), slice(1, max(periods, 0))
    points[late] = np.maximum(points[late], np.minimum(rule.order_up_to[late], 0))
    return ReorderRule(points, rule.order_up_to)
