"""The variables, the objective and the rows (7) to (12), which the textbook and repaired models share."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from slscc_core.methods.paper.scaled import Scaled
from slscc_core.model.feasibility import within_reach


class PlanVariables:
    """The variables x, y and z, which every formulation has.

    The domains (12) and (27). No optimal plan needs to make more than the largest total demand.
    """

    def __init__(self, data: Scaled) -> None:
        self.production = cp.Variable(data.horizon, bounds=[0, data.cumulative.max()])  # x
        self.setup = cp.Variable(data.horizon, boolean=True)  # y
        self.given_up = cp.Variable(len(data.probability), boolean=True)  # z


class Variables(PlanVariables):
    """x, y and z, with the paper's supply X and stocks s."""

    def __init__(self, data: Scaled) -> None:
        super().__init__(data)
        count, later = data.uncertain.shape
        quantity = [0, data.cumulative.max()]
        self.firm_stock = cp.Variable(data.firm + 1, bounds=quantity)  # s_0 to s_p
        self.supply = cp.Variable(later, bounds=[0, data.uncertain.max()])  # X_{p+1} to X_T
        self.stock = cp.Variable((count, later), bounds=quantity)  # s_ji


@dataclass(frozen=True, eq=False)
class Formulation:
    """A CVXPY problem with its variables and the scaled data that it was built from.

    `problem.value` times `data.money` is a cost in the case's own money.
    """

    data: Scaled
    variables: PlanVariables
    problem: cp.Problem
    lazy_rows: int = 0  # this many rows at the end are best added only when violated
    tight: bool = False  # its LP is so near the optimum that rounding it beats SCIP's cuts and heuristics


def total_cost(data: Scaled, v: Variables) -> cp.Minimize:
    """The objective: production, set-ups, and holding in the firm periods and the covered scenarios."""
    firm = data.firm
    making = data.unit_cost @ v.production + data.setup_cost @ v.setup
    firm_holding = np.append(0, data.holding_cost[:firm]) @ v.firm_stock + data.firm_leftover
    holding = data.probability @ v.stock @ data.holding_cost[firm:] + data.leftover @ (1 - v.given_up)
    return cp.Minimize(making + firm_holding + holding)


def big_m_rows(data: Scaled, v: Variables) -> list[cp.Constraint]:
    """The rows of the textbook model, which N-SLSCC has too."""
    printed = (stock_balance, cover_demand, risk_budget, scenario_stock, setup_forcing)
    return [row for family in (*printed, first_setup, lead_time) for row in family(data, v)]


def stock_balance(data: Scaled, v: Variables) -> list[cp.Constraint]:
    """(7), and X_i = s_p + Σ_{t=p+1..i} x_t. Demand is net of initial stock and receipts, so s_0 = 0."""
    held = cp.hstack([v.firm_stock, v.supply])
    demand = np.diff(data.cumulative[0]) * (np.arange(data.horizon) < data.firm)
    return [held[0] == 0, v.production + held[:-1] == demand + held[1:]]


def cover_demand(data: Scaled, v: Variables) -> list[cp.Constraint]:
    """(8): X_i ≥ D_ji (1 − z_j)."""
    j, i = np.indices(data.uncertain.shape).reshape(2, -1)
    return [v.supply[i] >= cp.multiply(data.uncertain[j, i], 1 - v.given_up[j])]


def risk_budget(data: Scaled, v: Variables) -> list[cp.Constraint]:
    """(9) and (26): Σ p_j z_j ≤ ε."""
    return [data.probability @ v.given_up <= data.risk_budget]


def scenario_stock(data: Scaled, v: Variables) -> list[cp.Constraint]:
    """(10), made linear: s_ji ≥ X_i − D_ji − M z_j."""
    j, i = np.indices(data.uncertain.shape).reshape(2, -1)
    demand = data.uncertain[j, i]
    return [v.stock[j, i] >= v.supply[i] - demand - cp.multiply(demand.max() - demand, v.given_up[j])]


def setup_forcing(data: Scaled, v: Variables) -> list[cp.Constraint]:
    """(11): x_i ≤ M_i y_i, where M_i is the most demand that can still come."""
    still_to_come = (data.cumulative[:, -1:] - data.cumulative[:, :-1]).max(axis=0)
    return [v.production <= cp.multiply(still_to_come, v.setup)]


def first_setup(data: Scaled, v: Variables) -> list[cp.Constraint]:
    """Demand too small for (11) to see still needs a set-up at or before it. Not in the paper."""
    if not data.blurred:
        return []
    return [data.first_need @ v.setup >= cp.multiply(data.first_need[:, 0], 1 - v.given_up)]


def lead_time(data: Scaled, v: Variables) -> list[cp.Constraint]:
    """Nothing new arrives in the lead time, and who runs short in it is given up. Not in the paper."""
    if not data.case.lead_time:
        return []
    return [v.setup[: data.case.lead_time] <= 0, v.given_up >= 1.0 * ~within_reach(data.case)]
