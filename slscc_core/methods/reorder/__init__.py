"""`reorder`: a reorder point and a level for each period, for any target and with every plant rule.

A dynamic program on the inventory position, with a price on risk, gives a first rule. The scenarios
themselves then set the price and improve the rule. There is a bound only where demand is certain.
"""

import numpy as np

from slscc_core.methods.base import Monitor, PlanOrRule, unsupported
from slscc_core.methods.reorder.search import best_rule
from slscc_core.methods.reorder.simulation import Simulation, counted_from
from slscc_core.methods.solving import solve_from
from slscc_core.model.case import Case
from slscc_core.model.reorder_rule import ReorderRule, opening_position

SUPPORTED = (
    *("policy", "fill_rate", "shortage_cost", "holding_basis"),
    *("receipts", "lead_time", "capacity", "min_lot", "lot_multiple"),
)


def refusal(case: Case) -> str | None:
    """Why `reorder` cannot take the case; None if it can."""
    return unsupported(case, SUPPORTED) if case.policy == "reorder" else "it needs policy 'reorder'"


def run(case: Case, monitor: Monitor, late: int) -> PlanOrRule:
    """The cheapest rule found that meets the target on the case's scenarios, from period `late` on."""
    possible = case.weights > 0
    demand = case.demand[possible]
    if not np.ptp(demand, axis=0).any():
        return _certain(case.replace(firm_demand=demand[0], scenarios=None), monitor, late)
    paths = Simulation(case, demand, case.weights[possible], counted_from(late, case.horizon))
    return PlanOrRule(best_rule(paths, monitor.should_stop))


def _certain(case: Case, monitor: Monitor, late: int) -> PlanOrRule:
    """With nothing to adapt to, the best fixed plan is the best rule, and its bound holds for every rule."""
    fixed = solve_from(late, case.replace(policy="fixed", holding_basis="covered"), "auto", monitor, {})
    lots = np.append(np.array(fixed.production)[case.lead_time :], np.zeros(case.lead_time))[: case.horizon]
    change = lots - case.firm_demand
    points = np.where(lots > 0, opening_position(case) + change.cumsum() - change, np.nan)
    return PlanOrRule(ReorderRule(points, points + lots), fixed.lower_bound)
