"""N-SLSCC with its coefficients lifted to the quantile floor, in extended form. See docs/model.md.

The paper's rows say that stock lasts from i through ν unless there is a set-up in between, and waive a
scenario's whole demand if it is given up. Here w says which lot is made: from i, through ν, and for which
scenario τ. Its coefficient is max(C_τν, q_ν), so only what lies above the floor q can be waived.
"""

import cvxpy as cp
import numpy as np
from scipy import sparse

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.paper.lots import lots_of, tail_of
from slscc_core.methods.paper.model import Formulation, PlanVariables
from slscc_core.methods.paper.scaled import Scaled


class LotVariables(PlanVariables):
    """x, y and z, with the supply X and a weight w for each lot, which is whole wherever y and z are."""

    def __init__(self, data: Scaled) -> None:
        super().__init__(data)
        self.tail = tail = tail_of(data.case)
        self.lots = lots = lots_of(data.case, tail)
        periods = np.arange(data.horizon + 1)
        self.floor = data.cumulative[tail.scenario[tail.depth, periods], periods]  # q_0 to q_T
        self.level = data.cumulative[tail.scenario[lots.rank, lots.end], lots.end]
        self.serves = _spanned(lots.start, lots.end, len(periods))  # [period, lot]
        self.ceiling = (self.serves * self.level).max(axis=1).toarray()
        self.supply = cp.Variable(len(periods), bounds=[self.floor, self.ceiling])  # X_0 to X_T
        self.lot = cp.Variable(len(self.level), bounds=[0, 1])  # w


def formulate(data: Scaled) -> Formulation:
    """The lifted model. It has no big-M row, and no stock variable for each scenario."""
    v = LotVariables(data)
    families = (stock_balance, stock_lasts, lot_follows_lot, setup_forcing, risk_budget)
    rows = [row for family in families for row in family(data, v)]
    (unspent, products), covering = holding_on_unspent_budget(data, v), cover_demand(data, v)
    problem = cp.Problem(cp.Minimize(cost(data, v) + unspent), rows + products + covering)
    return Formulation(data, v, problem, lazy_rows=sum(row.size for row in covering), tight=True)


def cost(data: Scaled, v: LotVariables) -> cp.Expression:
    """The objective if all of ε is spent. Stock s_ji = X_i − C_ji is split at the floor to keep it linear."""
    firm, risk = data.firm, v.tail.risk
    making = data.unit_cost @ v.production + data.setup_cost @ v.setup
    firm_holding = np.append(0, data.holding_cost) * (np.arange(data.horizon + 1) <= firm)
    rate = firm_holding + risk.least_covered * _later_holding(data)
    at_floor = data.probability * ((v.floor - data.cumulative) @ _later_holding(data)) + data.leftover
    covered = 1 - v.given_up[risk.scenarios]
    return making + rate @ (v.supply - v.floor) + at_floor[risk.scenarios] @ covered + data.firm_leftover


def stock_balance(data: Scaled, v: LotVariables) -> list[cp.Constraint]:
    """(7), summed: X_i = X_{i−1} + x_i. With `stock_lasts`, it gives each lot the size that (24) asks for."""
    return [v.supply[1:] == v.supply[:-1] + v.production]


def stock_lasts(data: Scaled, v: LotVariables) -> list[cp.Constraint]:
    """(22), (23) and (25), lifted: X_i = Σ max(C_τν, q_ν) w over the lots that span i, for every j."""
    return [v.supply == (v.serves * v.level) @ v.lot]


def lot_follows_lot(data: Scaled, v: LotVariables) -> list[cp.Constraint]:
    """(48): a lot lasts until the next set-up. The first is the initial stock, at i = 0 (repair 1)."""
    ends = _spanned(v.lots.end, v.lots.end, data.horizon + 1)
    return [v.setup == ends[:-1] @ v.lot]


def setup_forcing(data: Scaled, v: LotVariables) -> list[cp.Constraint]:
    """(11), without M: y_i = Σ w over the lots made in i."""
    starts = _spanned(v.lots.start, v.lots.start, data.horizon + 1)
    return [cp.hstack([np.ones(1), v.setup]) == starts @ v.lot]


def cover_demand(data: Scaled, v: LotVariables) -> list[cp.Constraint]:
    """(8), only for C_τi > q_i: z_τ ≥ Σ w over the lots that span i and end below τ's demand."""
    need, tail, lots = data.case.requirement, v.tail, v.lots
    blocks, scenarios = [], []
    for i in np.flatnonzero(tail.depth):
        above, spanning = tail.scenario[: tail.depth[i], i], v.serves[[i]].indices
        end = lots.end[spanning]
        row, lot = np.nonzero(need[np.ix_(above, end - 1)] > tail.demand[lots.rank[spanning], end])
        blocks.append(sparse.csr_array((np.ones(len(row)), (row, spanning[lot])), (len(above), v.lot.size)))
        scenarios.append(above)
    if not blocks:
        return []
    # Violated rows join the LP in batches, in this order. Mixed, each batch reaches all periods and ranks.
    order = np.random.default_rng(0).permutation(tail.depth.sum())
    fails = sparse.vstack(blocks, format="csr")[order]
    return [fails @ v.lot <= v.given_up[np.concatenate(scenarios)[order]]]


def risk_budget(data: Scaled, v: LotVariables) -> list[cp.Constraint]:
    """(26). Giving up one more never costs more, so equally likely scenarios fill the budget."""
    risk = v.tail.risk
    weight, budget = risk.weight / risk.weight.mean(), risk.budget / risk.weight.mean()
    spent = weight @ v.given_up[risk.scenarios]
    lost = np.setdiff1d(np.arange(v.given_up.size), risk.scenarios)
    rows = [spent == budget if _equally_likely(v) else spent <= budget]
    return [*rows, v.given_up[lost] == 1] if len(lost) else rows


def holding_on_unspent_budget(
    data: Scaled, v: LotVariables
) -> tuple[cp.Expression | float, list[cp.Constraint]]:
    """(10): what is left of ε pays holding above the floor too. McCormick rows make the product exact."""
    risk, holding = v.tail.risk, _later_holding(data)
    most = float(holding @ (v.ceiling - v.floor))
    if _equally_likely(v) or not most or not risk.budget:
        return 0.0, []
    typical = float(risk.weight.mean())
    weight, budget = risk.weight / typical, risk.budget / typical
    share, saved = cp.Variable(bounds=[0, 1]), cp.Variable(len(weight), bounds=[0, 1])
    unspent = cp.Variable(bounds=[0, budget])
    rows = [
        share == holding / most @ (v.supply - v.floor),
        saved <= share,
        saved <= v.given_up[risk.scenarios],
        unspent >= budget * share - weight @ saved,
    ]
    return typical * risk.unit * most * unspent, rows


def _equally_likely(v: LotVariables) -> bool:
    return bool(v.tail.risk.grain and np.ptp(v.tail.risk.weight) == 0)


def _later_holding(data: Scaled) -> Floats:
    """h_0 to h_T, with 0 for the firm periods."""
    return np.append(np.zeros(data.firm + 1), data.holding_cost[data.firm :])


def _spanned(first: Ints, last: Ints, periods: int) -> sparse.csr_array:
    """A column for each lot, with 1 in the periods from `first` to `last`."""
    pointers = np.append(0, (last - first + 1).cumsum())
    period = np.arange(pointers[-1]) + np.repeat(first - pointers[:-1], last - first + 1)
    return sparse.csc_array((np.ones(len(period)), period, pointers), (periods, len(first))).tocsr()
