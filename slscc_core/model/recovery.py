"""The recovery of a case whose service level is out of reach, as an ordinary feasible case.

Some covered scenario is short in the last late period whatever is made. So once demand is deferred, the
optimum makes the largest lot in every late period, no plan has less shortage there, and the deferred
case's costs are the true ones.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case
from slscc_core.model.evaluate import covered_names, evaluate
from slscc_core.model.feasibility import best_stock, find_shortfall, most_supply, within_reach
from slscc_core.model.result import Recovery, Result


def late_periods(case: Case) -> int:
    """How many periods pass before the service level can hold: 0 if feasible, the horizon if never."""
    if not find_shortfall(case):
        return 0
    return max(1, periods_at_risk(best_stock(case, case.cumulative_demand), case.weights, case.risk_budget))


def periods_at_risk(stock: Floats, weights: Floats, allowed: float) -> int:
    """How many periods pass before the chance of any further shortage is at most `allowed`."""
    short_then_or_later = np.logical_or.accumulate(stock[:, ::-1] < 0, axis=1)
    return int((np.einsum("n,nt->t", weights, short_then_or_later) > allowed).sum())


def deferred(case: Case, late: int) -> Case:
    """The case in which demand that cannot be supplied in the first `late` periods waits until it can.

    Any quantity owed joins the first period's demand. With `late_periods(case)`, the answer is feasible
    and its optimum is the recovery plan. A case that never catches up gives up no scenario.
    """
    if case.owed:
        case = case.with_demand(case.due(case.demand)).replace(initial_stock=0)
    if not late:
        return case
    due = case.cumulative_demand[:, : late + 1].copy()
    due[:, :late] = np.minimum(due[:, :late], most_supply(case)[:late])
    case = case.with_demand(np.hstack([np.diff(due, prepend=0), case.demand[:, late + 1 :]]))
    return case if late < case.horizon else case.replace(service_level=1)


def at_reachable_level(case: Case, late: int) -> Case | None:
    """The case with its service level cut to what the rules allow after `late` periods; None if that is 0."""
    reachable = float(case.weights[within_reach(deferred(case, late))].sum())
    if not reachable:
        return None
    return case.replace(service_level=reachable) if reachable < 1 - case.risk_budget else case


def as_recovery(case: Case, late: int, solved: Result) -> Recovery:
    """The solve of `deferred(case, late)`, with its stock and cost on the demand as it really falls due."""
    assert solved.evaluation is not None and solved.lower_bound is not None
    plan = evaluate(case, solved.evaluation.production, solved.evaluation.covered, late)
    if not plan.catches_up:  # holding was paid in every scenario, yet many are not met
        plan = replace(plan, covered=plan.met)
    fields: dict[str, Any] = vars(solved) | {
        "covered": covered_names(case, plan),
        "cost": plan.cost,
        "lower_bound": min(solved.lower_bound, plan.cost),
        "expected_cost": plan.expected_cost,
        "service_level": plan.service_level,
        "case": case,
        "evaluation": plan,
    }
    return Recovery(**fields)
