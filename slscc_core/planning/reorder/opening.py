"""The first period of a reorder rule, chosen for a planner who will plan again.

The cheapest way to a horizon's fill rate puts much of the shortage at the horizon's end. Whoever plans again
each period never gets there, and would deliver more than promised, at a price. So the first period gets the
price of shortage at which the rule holds the fill rate in the middle of a run of several lots.
"""

import math

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.methods.reorder.recursion import Recursion
from slscc_core.methods.reorder.search import opened
from slscc_core.methods.reorder.simulation import Simulation, counted_from, idle_rule
from slscc_core.methods.reorder.tuning import priced, shifted
from slscc_core.model.case import Case
from slscc_core.model.keys import PER_PERIOD
from slscc_core.model.lots import smallest_lot
from slscc_core.model.reorder_rule import ReorderRule, opening_position
from slscc_core.planning.reorder.paths import OpeningPaths

POINTS = 500
WINDOW = 0.1  # the share of the risk allowed that may go unused
LOTS, LONGEST_RUN = 3, 48  # a run has this many lots, if it can within so many periods
ONE_PERIOD = 0.8  # the most of a horizon's late units that one period should take
ROOM = 0.1  # the least share of the avoidable risk that the first period leaves to the later ones


def opening_rule(case: Case, demand: OpeningPaths, late: int) -> ReorderRule:
    """A rule whose first period is the one to use. The target counts from period `late` on."""
    paths = Simulation(case, demand.forecast, counted=counted_from(late, case.horizon))
    if not paths.decisions:
        return idle_rule(case.horizon)
    if case.promise is None:
        return Recursion(paths, POINTS).rule(0)
    if case.fill_rate is not None:
        rule = _steady_rule(paths, demand.learnt)
        spent = paths.rated(opened(paths.safest_rule(), rule)).risk
        # A first period that is short anyway, or nearly the only one, must serve this horizon's promise.
        if not spent or spent <= (1 - ROOM) * (1 - case.fill_rate) + ROOM * paths.least_risk:
            return _trimmed(paths, rule)
    return _tuned(paths, Recursion(paths, POINTS))[0]


def _tuned(paths: Simulation, recursion: Recursion) -> tuple[ReorderRule, float, float]:
    """The rule that meets the target on the paths, its price of risk, and the shift of its first period."""
    allowed = paths.allowed_risk()
    safe, unsafe, price = priced(paths, recursion.rule, allowed, WINDOW)
    best = safe or unsafe
    assert best is not None
    if safe and safe.risk >= allowed * (1 - 1.5 * WINDOW):
        return safe.rule, price, 0.0
    rule = (shifted(paths, best.rule, allowed, WINDOW) or best).rule
    return rule, price, float(np.nan_to_num(rule.order_up_to[0] - best.rule.order_up_to[0]))


def _steady_rule(paths: Simulation, demand: Floats) -> ReorderRule:
    """The horizon's rule at the price that holds the fill rate away from a run's start and end."""
    case = paths.case
    decisions = max(paths.decisions, min(math.ceil(LOTS * _periods_between_lots(paths)), LONGEST_RUN))
    counted = np.sin(np.pi * (np.arange(decisions) + 0.5) / decisions) ** 2
    longer, longer_demand = _continued(case, demand, decisions - paths.decisions)
    run = Simulation(longer, longer_demand, counted=np.pad(counted, (case.lead_time, 0)))

    def recursion(of: Simulation) -> Recursion:
        # Every period will be a plan's first, and must then leave room for that plan's promise.
        made = Recursion(of, POINTS, open_ended=True)
        made.limit(ONE_PERIOD * (1 - (case.fill_rate or 0)) * paths.asked / of.asked)
        return made

    rule, price, shift = _tuned(run, recursion(run))
    if longer is case:
        return rule
    rule = recursion(paths).rule(price * paths.asked / run.asked)
    return ReorderRule(rule.reorder_point + shift, rule.order_up_to + shift)


def _trimmed(paths: Simulation, rule: ReorderRule) -> ReorderRule:
    """The rule, with a first level no higher than would keep the horizon's promise by one lot."""
    ordering = opening_position(paths.case) <= rule.reorder_point[0]
    if not ordering or rule.order_up_to[0] < paths.mean.sum() / 2:
        return rule
    one_lot = opened(idle_rule(paths.case.horizon), ReorderRule(rule.order_up_to, rule.order_up_to))
    allowed = paths.allowed_risk()
    if paths.rated(one_lot).risk >= allowed * (1 - WINDOW):
        return rule
    # The other half of the window is for what these few paths cannot tell.
    lower = shifted(paths, one_lot, allowed * (1 - WINDOW / 2), WINDOW / 2)
    levels = lower.rule.order_up_to if lower else rule.order_up_to
    return ReorderRule(np.minimum(rule.reorder_point, levels), levels)


def _periods_between_lots(paths: Simulation) -> float:
    """How long the economic lot lasts, or the smallest allowed if that is larger."""
    case, mean = paths.case, float(paths.mean.mean())
    holding = float(case.holding_cost.mean()) * mean
    if not holding:
        return 0.0
    return max(math.sqrt(2 * float(case.setup_cost.mean()) / holding), smallest_lot(case) / mean, 1.0)


def _continued(case: Case, demand: Floats, periods: int) -> tuple[Case, Floats]:
    """The case and its paths, with so many more periods like the uncertain ones."""
    if not periods:
        return case, demand
    uncertain = demand[:, case.firm_periods :]
    # Each path goes on with another, so that its luck does not repeat.
    repeats = [np.roll(uncertain, n + 1, axis=0) for n in range(math.ceil(periods / uncertain.shape[1]))]
    demand = np.hstack([demand, *repeats])[:, : case.horizon + periods]
    settings = {
        key: np.append(values, np.full(periods, 0 if key == "receipts" else np.median(values)))
        for key in PER_PERIOD
        if (values := getattr(case, key)) is not None
    }
    return case.replace(firm_demand=demand[0], scenarios=None, periods=None, **settings), demand
