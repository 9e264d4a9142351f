"""`enumerate`: every minimal covered set through the dynamic program.

Covering one more scenario never makes a plan cheaper, so the minimal sets are enough.
"""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from slscc_core.methods.base import Monitor, Solution, unsupported
from slscc_core.methods.wagner_whitin import first_plan, plan_for
from slscc_core.model.case import Case
from slscc_core.model.feasibility import within_reach

MAX_SETS = 200_000
MAX_WORK = 2e9  # sets times cells of demand


def refusal(case: Case) -> str | None:
    """Why the case cannot be enumerated (its settings, or too many sets of scenarios); None if it can."""
    if reason := unsupported(case, ("receipts", "lead_time")):
        return reason
    most = int(min(MAX_SETS, MAX_WORK / (len(case.weights) * case.horizon)))
    if np.ptp(case.weights) == 0:
        too_many = math.comb(len(case.weights), int(case.risk_budget / case.weights[0])) > most
    else:
        too_many = next(islice(_largest_give_ups(case), most, None), None) is not None
    return f"it would try more than {most:,} sets of scenarios" if too_many else None


def run(case: Case, monitor: Monitor) -> Solution:
    """Plan for every largest set that may be given up, and keep the cheapest. If stopped, the bound is 0."""
    best = first_plan(case)
    monitor.report(cost=best.cost)
    reachable = within_reach(case)
    for count, given_up in enumerate(_largest_give_ups(case), 1):
        if monitor.should_stop():
            return Solution(best.production, best.covered, 0.0)
        covered = reachable.copy()
        covered[list(given_up)] = False
        best = min(best, plan_for(case, covered), key=lambda plan: plan.cost)
        monitor.report(cost=best.cost, nodes=count)
    return Solution(best.production, best.covered, best.cost)


def _largest_give_ups(case: Case) -> Iterator[tuple[int, ...]]:
    """Every set of reachable scenarios that fits the risk budget and has room for no other."""
    reachable = within_reach(case)
    order = [int(j) for j in np.argsort(-case.weights, kind="stable") if reachable[j]]
    weight = case.weights[order].tolist()
    rest = [*np.cumsum(weight[::-1])[::-1].tolist(), 0.0]
    budget = case.risk_budget - float(case.weights[~reachable].sum())
    # Heaviest first: a branch ends in a largest set unless all that is left fits beside one passed over.
    stack: list[tuple[int, float, float, tuple[int, ...]]] = [(0, budget, math.inf, ())]
    while stack:
        k, room, passed, chosen = stack.pop()
        if room - rest[k] >= passed:
            continue
        if k == len(order) or room < weight[-1]:
            yield chosen
            continue
        stack.append((k + 1, room, weight[k], chosen))
        if weight[k] <= room:
            stack.append((k + 1, room - weight[k], passed, (*chosen, order[k])))
