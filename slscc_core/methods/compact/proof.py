"""Close the gap with SCIP, without trusting its tolerances.

SCIP only proposes set-ups and scenarios, which are then priced exactly. If its best proposal owed its
price to a tolerance, a row shuts that proposal out and SCIP runs again.
"""

import cvxpy as cp
import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.methods.compact.domain import Domain
from slscc_core.methods.compact.model import SCIP_PARAMS, CompactModel, build
from slscc_core.methods.compact.plans import Incumbent, first_short_period
from slscc_core.methods.scip import compile_model, solve_mip

OBJECTIVE = 1e5  # the incumbent's cost in the model's money


def prove(best: Incumbent, domain: Domain) -> None:
    """Search the domain, which holds every better plan, until the monitor is content or says stop."""
    monitor, money = best.monitor, best.plan.cost / OBJECTIVE
    model, problem = build(best.instance, domain, money)
    while not (monitor.proven() or monitor.should_stop()):
        proposal = _best_proposal(best, model, problem, money)
        if proposal is None:
            return
        problem = cp.Problem(problem.objective, [*problem.constraints, _shut_out(model, *proposal)])


def _best_proposal(
    best: Incumbent, model: CompactModel, problem: cp.Problem, money: float
) -> tuple[Mask, Mask] | None:
    matrices = compile_model(problem)

    def price(values: Floats) -> tuple[Mask, Mask]:
        setups = values[matrices.columns(model.setup)] > 0.5
        covered = values[matrices.columns(model.given_up)] < 0.5
        if covered.any():
            best.try_choice(setups, covered)
        return setups, covered

    def on_solution(values: Floats) -> None:
        price(values)

    answer = solve_mip(
        matrices, best.monitor, money=money, cutoff=best.cutoff, on_solution=on_solution, params=SCIP_PARAMS
    )
    return None if answer.values is None else price(answer.values)


def _shut_out(model: CompactModel, setups: Mask, covered: Mask) -> cp.Constraint:
    """A row that the proposal breaks and that no plan better than the incumbent does."""
    instance = model.instance
    if instance.case.weights[~covered].sum() > instance.case.risk_budget:
        return ~covered @ (1 - model.given_up) >= 1
    period = first_short_period(instance, setups, instance.need[covered].max(axis=0))
    if period is not None:
        scenario = np.argmax(np.where(covered, instance.need[:, period], -1))
        return (~setups & (np.arange(len(setups)) <= period)) @ model.setup + model.given_up[scenario] >= 1
    changed_setups = ~setups @ model.setup + setups @ (1 - model.setup)
    return changed_setups + covered @ model.given_up >= 1
