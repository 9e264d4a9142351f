"""The S-subproblem as the paper solves it: the LP (37) to (40), and the closed forms of Proposition 5.

Both need Assumption 1. The dynamic program in `wagner_whitin` gives the same plans for any costs.
"""

from collections.abc import Callable
from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.errors import SolverError
from slscc_core.methods.base import Monitor
from slscc_core.methods.paper.scaled import Scaled, scale
from slscc_core.methods.paper.spans import spans
from slscc_core.methods.scip import compile_model, solve_mip
from slscc_core.methods.wagner_whitin import plan_for
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, evaluate


@dataclass(frozen=True, eq=False)
class Vertex:
    """An optimum of the S-subproblem's LP: its cost and its set-ups y."""

    cost: float  # in money
    setup: Floats  # y, which is whole by Theorem 1 though nothing asks it to be


def solve_lp(data: Scaled, covered: Mask) -> Vertex:
    """Solve the S-subproblem as an LP.

    Scenarios outside S have no stock, which is (40), and so no variables.
    """
    can_arrive = np.arange(data.horizon) >= data.case.lead_time
    setup = cp.Variable(data.horizon, bounds=[np.zeros(data.horizon), 1.0 * can_arrive])
    firm_stock = cp.Variable(data.firm + 1, nonneg=True)
    stock = cp.Variable(data.uncertain[covered].shape, nonneg=True)
    envelope = data.cumulative[covered].max(axis=0, keepdims=True)
    rows = [
        firm_stock[0] == 0,
        _firm_stock_lasts(data, envelope, firm_stock, setup),
        _scenario_stock_lasts(data, envelope, data.cumulative[covered], stock, setup),
    ]
    cost = data.setup_cost @ setup + _stock_cost(data, covered, firm_stock, stock) + _constant(data, covered)
    matrices = compile_model(cp.Problem(cp.Minimize(cost), rows))
    answer = solve_mip(matrices, Monitor(gap=0), money=data.money, params={"presolving/maxrounds": 0})
    if answer.values is None:
        raise SolverError("SCIP could not solve the S-subproblem's LP. Use subproblem 'dynamic-program'.")
    return Vertex(answer.lower_bound, answer.values[matrices.columns(setup)])


def _firm_stock_lasts(
    data: Scaled, envelope: Floats, stock: cp.Variable, setup: cp.Variable
) -> cp.Constraint:
    """(37) and (38), from i = 0 (repair 1)."""
    span = spans(envelope, range(data.firm + 1), range(data.horizon + 1))
    return stock[span.start] >= span.demand - span.relief @ setup


def _scenario_stock_lasts(
    data: Scaled, envelope: Floats, paths: Floats, stock: cp.Variable, setup: cp.Variable
) -> cp.Constraint:
    """(39), with ν from i (repair 2)."""
    later = range(data.firm + 1, data.horizon + 1)
    j, span = spans(envelope, later, later).for_each(np.arange(len(paths)))
    surplus = envelope[0, span.end] - paths[j, span.start]
    return stock[j, span.start - data.firm - 1] >= surplus - span.relief @ setup


def _stock_cost(data: Scaled, covered: Mask, firm_stock: cp.Variable, stock: cp.Variable) -> cp.Expression:
    """The rates h′ and (42), which stand in for the cost of production too."""
    firm, mass = data.firm, data.probability[covered].sum()
    share = np.where(np.arange(data.horizon) < firm, 1, mass)
    rate = np.maximum(data.unit_cost + share * data.holding_cost - np.append(data.unit_cost[1:], 0), 0)
    return np.append(0, rate[:firm]) @ firm_stock + data.probability[covered] / mass @ stock @ rate[firm:]


def _constant(data: Scaled, covered: Mask) -> float:
    """Σ r_i of (43), over all periods (repair 4), and the cost of holding initial stock and receipts."""
    demand = np.average(np.diff(data.cumulative[covered]), axis=0, weights=data.probability[covered])
    return float(data.unit_cost @ demand + data.firm_leftover + data.leftover[covered].sum())


def closed_form(envelope: Floats, setup: Mask) -> Floats:
    """(28): each set-up makes the envelope's growth δ until the next one. (29) and (30) are its stock."""
    starts = np.flatnonzero(setup)
    levels = np.append(0, envelope)[[*starts, len(envelope)]]
    production = np.zeros(len(envelope))
    production[starts] = np.diff(levels)
    return production


def plan_by_lp(case: Case, covered: Mask) -> Evaluation:
    """The plan for the covered scenarios, with set-ups from the S-subproblem's LP and lots from (28)."""
    envelope = case.requirement[covered].max(axis=0)
    lot_for_lot = evaluate(case, np.diff(envelope, prepend=0), covered)
    setup = solve_lp(scale(case, lot_for_lot), covered).setup > 0.5
    first_need = int(np.argmax(envelope > 0))
    # A first demand may be too small for the LP to see.
    setup[first_need] |= not setup[:first_need].any()
    return evaluate(case, closed_form(envelope, setup), covered)


SUBPROBLEM: dict[str, Callable[[Case, Mask], Evaluation]] = {"dynamic-program": plan_for, "lp": plan_by_lp}
