"""The quantile floor, and the lots that a cheapest plan can be made of.

By the paper's Proposition 2, a lot made in period i lasts through some period ν, and brings supply up to
the largest cumulative demand in ν among the covered scenarios. That level is never below the floor q_ν.

Periods count from 1, and period 0 holds the initial stock. All comparisons are made on the case's own
numbers, so that scaling cannot hide a lot.
"""

from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.methods.risk import Risk, most_given_up, risk_of
from slscc_core.model.case import Case
from slscc_core.model.holding import holding_rates

MARGIN = 1 + 1e-9  # a split must save more than rounding could


@dataclass(frozen=True, eq=False)
class Tail:
    """Each period's largest cumulative demands, down to the floor: the least that the budget allows."""

    risk: Risk
    scenario: Ints  # [rank, period], largest demand first
    demand: Floats  # net and cumulative; the floor itself from `depth` on
    depth: Ints  # by period, how many scenarios lie above the floor

    @property
    def floor(self) -> Floats:
        """q, by period."""
        return np.asarray(self.demand[-1])

    @property
    def distinct(self) -> Mask:
        """The entries of `demand` that differ from the one above."""
        return np.diff(self.demand, axis=0, prepend=np.inf) < 0


@dataclass(frozen=True, eq=False)
class Lots:
    """Each lot's periods i and ν, and the rank in ν of the scenario that it is made for.

    It fails the scenarios that rank before that one. A lot with i = 0 is the initial stock alone.
    """

    start: Ints
    end: Ints
    rank: Ints


def tail_of(case: Case) -> Tail:
    """The scenarios above the floor. Those that no plan covers have already spent their share of ε."""
    risk = risk_of(case)
    need = np.pad(case.requirement[risk.scenarios], ((0, 0), (1, 0)))
    order = np.argsort(-need, axis=0, kind="stable")[: most_given_up(risk.weight, risk.budget) + 1]
    demand = np.take_along_axis(need, order, axis=0)
    fitting = (risk.weight[order[:-1]].cumsum(axis=0) <= risk.budget).sum(axis=0)
    floor = demand[fitting, np.arange(need.shape[1])]
    return Tail(risk, risk.scenarios[order], np.maximum(demand, floor), (demand > floor).sum(axis=0))


def lot_spans(case: Case, tail: Tail) -> tuple[Ints, Ints]:
    """The pairs i ≤ ν that a lot may span in a cheapest plan with the fewest lots, whatever is covered."""
    periods = np.arange(case.horizon + 1)
    longest = _longest_unsplit(case, tail)
    allowed = (periods[:, None] <= periods) & (periods <= longest[:, None]) & (tail.demand[0] > 0)
    for k in periods[2:]:
        # Merging with the lot of period k costs nothing if even the largest such lot is cheaper made early.
        most = tail.demand[0, longest[k]] - tail.floor[k - 1]
        extra = _cost_of_making_early(case, k, tail.risk.most_covered) * most
        allowed[1:k, k - 1] &= extra > case.setup_cost[k - 1]
    allowed[: case.lead_time + 1] = False
    allowed[0] = (tail.floor == 0) & (periods >= min(case.lead_time, case.horizon))
    start, end = np.nonzero(allowed)
    return start, end


def lots_of(case: Case, tail: Tail) -> Lots:
    """A lot for each span and each level between its floor and its largest demand."""
    start, end = lot_spans(case, tail)
    made = (tail.demand[:, end] > 0) == (start > 0)
    span, rank = np.nonzero((tail.distinct[:, end] & made).T)
    return Lots(start[span], end[span], rank)


def _longest_unsplit(case: Case, tail: Tail) -> Ints:
    """For each i, the last ν before a second set-up in between surely pays for itself."""
    longest = np.full(case.horizon + 1, case.horizon)
    for k in range(2, case.horizon + 1):
        # Supply before k is the floor or the demand of a scenario above it, and must go on to meet both.
        above = case.requirement[tail.scenario[: tail.depth[k - 1], k - 1], k - 2 :]
        paths = np.vstack([np.maximum(above, tail.floor[k - 1 :]), tail.floor[k - 1 :]])
        least_lot = (paths[:, 1:] - paths[:, :1]).min(axis=0)
        rate = _cost_of_making_early(case, k, tail.risk.least_covered)
        dear = np.flatnonzero(rate > 0)
        with np.errstate(over="ignore"):
            worth_holding = MARGIN * case.setup_cost[k - 1] / rate[dear]
        last = k - 1 + np.searchsorted(least_lot, worth_holding, side="right")
        longest[dear + 1] = np.minimum(longest[dear + 1], last)
    return longest


def _cost_of_making_early(case: Case, k: int, covered: float) -> Floats:
    """What a unit costs more if it is made in each period before k than in k."""
    holding = holding_rates(case, covered)[: k - 1]
    return np.asarray(case.unit_cost[: k - 1] - case.unit_cost[k - 1] + holding[::-1].cumsum()[::-1])
