"""A case in numbers that a solver can trust.

Initial stock and receipts are netted off demand, and quantities and money get units of their own. Where the
case spans more digits than a solver keeps, the extremes are trimmed in ways that make no plan dearer. So a
bound on the scaled case is always a bound on the real one.
"""

from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation

TOP = 1e3  # the largest cumulative demand, after scaling
COST = 1e5  # the cost of the known plan, after scaling
DEAREST = 1e7  # the largest cost coefficient
FINEST = 1e-5  # the smallest demand that a solver tells from none, as a share of the largest total
WIDEST = 1e2  # the largest step between two levels of demand, in total outputs of the known plan


@dataclass(frozen=True, eq=False)
class Scaled:
    """A case's net demand and costs, in units that suit a solver's tolerances.

    Column t of `cumulative` is the end of period t, so column 0 is zero. Cost entry t is period t + 1.
    """

    case: Case  # in its own units
    firm: int  # p. The last period of an all-firm case counts as its one scenario
    cumulative: Floats
    probability: Floats
    risk_budget: float
    unit_cost: Floats
    setup_cost: Floats
    holding_cost: Floats
    firm_leftover: float  # the cost of holding initial stock and receipts in the firm periods
    leftover: Floats  # and after them, by scenario, times its probability
    first_need: Floats  # by scenario, 1 up to its first period with net demand; a row of 0 if it has none
    blurred: bool  # whether some demand is too small to see beside the rest
    money: float  # what one unit of cost is worth

    @property
    def horizon(self) -> int:
        """T: the number of periods, firm ones included."""
        return len(self.unit_cost)

    @property
    def uncertain(self) -> Floats:
        """D: cumulative demand after the firm periods. Column 0 is period p + 1."""
        return self.cumulative[:, self.firm + 1 :] - self.cumulative[:, [self.firm]]


def firm_periods(case: Case) -> int:
    """p: the number of firm periods, which leaves at least the last period to the scenarios."""
    return min(case.firm_periods, case.horizon - 1)


def scale(case: Case, known: Evaluation) -> Scaled:
    """The case in units that suit a solver. `known` is any feasible plan; it sets the units."""
    firm, need = firm_periods(case), case.requirement
    cumulative, blurred = _trimmed(np.pad(need, ((0, 0), (1, 0))), float(known.production.sum()))
    unit = cumulative.max() / TOP or 1.0
    money = known.cost / COST or 1.0
    unused = np.maximum(need - (case.cumulative_demand - case.free_supply), 0) * case.holding_cost
    return Scaled(
        case=case,
        firm=firm,
        cumulative=cumulative / unit,
        probability=case.weights,
        risk_budget=case.risk_budget if len(need) > 1 else 0.0,
        unit_cost=np.minimum(case.unit_cost * unit / money, DEAREST),
        setup_cost=np.minimum(case.setup_cost / money, DEAREST),
        holding_cost=np.minimum(case.holding_cost * unit / money, DEAREST),
        firm_leftover=float(unused[0, :firm].sum()) / money,
        leftover=np.minimum(case.weights * unused[:, firm:].sum(axis=1) / money, DEAREST),
        first_need=1.0 * ((np.pad(need[:, :-1], ((0, 0), (1, 0))) == 0) & (need[:, -1:] > 0)),
        blurred=blurred,
        money=money,
    )


def _trimmed(cumulative: Floats, output: float) -> tuple[Floats, bool]:
    """Shorten huge steps between levels of demand and close tiny ones.

    The levels keep their order and none moves away from another, so no lot and no stock grows.
    """
    levels, position = np.unique(cumulative, return_inverse=True)
    steps = np.minimum(np.diff(levels), WIDEST * output or np.inf)
    finest, demand = FINEST * steps.sum(), np.diff(cumulative)
    blurred = bool(((demand > 0) & (demand < finest)).any())
    if blurred:
        # The more levels there are, the less each may lose.
        steps[steps < min(finest, 100 * finest / len(steps))] = 0
    return np.concatenate([[0.0], steps.cumsum()])[position], blurred
