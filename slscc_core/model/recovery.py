"""The recovery of a case whose target is out of reach.

For the paper's problem it is an ordinary feasible case. Some covered scenario is short in the last late
period whatever is made. So once demand is deferred, the optimum makes the largest lot in every late period,
no plan has less shortage there, and the deferred case's costs are the true ones. The methods for a fill rate
and for a reorder rule are told the late periods instead.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case
from slscc_core.model.evaluate import covered_names, evaluate, fill_rate, late_units
from slscc_core.model.feasibility import best_stock, find_shortfall, most_supply, within_reach
from slscc_core.model.result import Recovery, Result


def late_periods(case: Case) -> int:
    """How many periods pass before the target can hold: 0 if feasible, the horizon if never."""
    if not find_shortfall(case):
        return 0
    stock = best_stock(case, case.cumulative_demand)
    if case.fill_rate is not None:
        return max(1, periods_unfilled(stock, case.demand, case.weights, case.fill_rate))
    return max(1, periods_at_risk(stock, case.weights, case.risk_budget))


def periods_unfilled(stock: Floats, demand: Floats, weights: Floats, target: float) -> int:
    """How many periods pass before the fill rate of the rest of the horizon is at least `target`."""
    short, asked = ((weights @ units)[::-1].cumsum()[::-1] for units in (late_units(stock, demand), demand))
    holds = (short <= (1 - target + 1e-12) * asked) & (asked > 0)
    return int(np.argmax(holds)) if holds.any() else len(holds)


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
    return case if late < case.horizon else case.replace(service_level=1, policy="fixed")


def at_reachable_level(case: Case, late: int) -> Case | None:
    """The case with its target cut to what the rules allow after `late` periods; None if that is 0."""
    if case.target == "shortage_cost":
        return case
    if case.fill_rate is not None:
        best = fill_rate(best_stock(case, case.cumulative_demand), case.demand, case.weights, late)
        return case.replace(fill_rate=min(best, case.fill_rate)) if best else None
    reachable = float(case.weights[within_reach(deferred(case, late))].sum())
    if not reachable:
        return None
    return case.replace(service_level=reachable) if reachable < 1 - case.risk_budget else case


def as_recovery(case: Case, late: int, solved: Result) -> Recovery:
    """A solve with `late` periods, with its stock and cost on the demand as it really falls due."""
    assert solved.evaluation is not None
    plan = evaluate(case, solved.evaluation.decision, solved.evaluation.covered, late)
    if not plan.catches_up:  # holding was paid in every scenario, yet many are not met
        plan = replace(plan, covered=plan.met)
    fields: dict[str, Any] = vars(solved) | {
        "covered": covered_names(case, plan),
        "cost": plan.cost,
        "lower_bound": solved.lower_bound and min(solved.lower_bound, plan.cost),
        "expected_cost": plan.expected_cost,
        "service_level": plan.service_level,
        "case": case,
        "evaluation": plan,
    }
    return Recovery(**fields)
