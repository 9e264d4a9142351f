"""The cheapest plan for a fixed set of covered scenarios, by dynamic programming in O(T²).

Exact for any costs, initial stock, receipts and lead time, with holding paid in covered scenarios.
"""

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, evaluate
from slscc_core.model.feasibility import within_reach
from slscc_core.model.holding import holding_rates


def cheapest_lots(
    requirement: Floats, unit_cost: Floats, setup_cost: Floats, holding_cost: Floats, lead_time: int = 0
) -> Floats:
    """Production whose running total stays at or above the non-decreasing `requirement`."""
    horizon = len(requirement)
    level = np.concatenate([[0.0], requirement])
    # A unit is charged holding to the end of the horizon; what that adds is the same for every plan.
    rate = unit_cost + holding_cost[::-1].cumsum()[::-1]
    rate = rate - rate.min()
    setup = np.where(np.arange(horizon) < lead_time, np.inf, setup_cost)
    best = np.zeros(horizon + 1)
    start = np.zeros(horizon, dtype=int)
    for end in range(horizon):
        size = level[end + 1] - level[: end + 1]
        cost = best[: end + 1] + np.where(size > 0, setup[: end + 1] + rate[: end + 1] * size, 0)
        start[end] = end - np.argmin(cost[::-1])  # on a tie, make it as late as possible
        best[end + 1] = cost[start[end]]
    production = np.zeros(horizon)
    end = horizon
    while end:
        production[start[end - 1]] = level[end] - level[start[end - 1]]
        end = start[end - 1]
    return production


def plan_for(case: Case, covered: Mask) -> Evaluation:
    """The cheapest plan that covers these scenarios (the S-subproblem). Each must be within reach."""
    holding = holding_rates(case, case.weights[covered].sum())
    envelope = case.requirement[covered].max(axis=0)
    production = cheapest_lots(envelope, case.unit_cost, case.setup_cost, holding, case.lead_time)
    return evaluate(case, production, covered)


def greedy_cover(case: Case, priority: Floats) -> Mask:
    """Give up scenarios, highest priority first, as far as the service level allows."""
    covered = within_reach(case)
    budget = case.risk_budget - case.weights[~covered].sum()
    order = np.argsort(-priority, kind="stable")
    order = order[covered[order]]
    for j, weight in zip(order.tolist(), case.weights[order].tolist(), strict=True):
        if weight <= budget:
            covered[j] = False
            budget -= weight
    return covered


def first_plan(case: Case) -> Evaluation:
    """A quick feasible plan, which gives up the scenarios that ask for most."""
    return plan_for(case, greedy_cover(case, case.requirement.sum(axis=1)))
