"""A rule's cost and risk on demand paths, in the form that a search needs: from any period and position."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case
from slscc_core.model.evaluate import QUANTITY_TOLERANCE
from slscc_core.model.keys import LOT_RULES
from slscc_core.model.lots import allowed_lots
from slscc_core.model.reorder_rule import ReorderRule, opening_position


@dataclass(frozen=True, eq=False)
class PathState:
    """Where each path stands at the start of a period. A leading axis may run over rival orders."""

    position: Floats
    cost: Floats
    risk: Floats


@dataclass(frozen=True, eq=False)
class RatedRule:
    """A rule with its expected cost and its risk."""

    rule: ReorderRule
    cost: float
    risk: float


class Simulation:
    """The case on `demand`, which has a row for each path. Its own arrays have a row for each period.

    *Risk* is what the target limits: the share of demand that is late, or the probability of a shortage.
    It is 0 with a shortage cost. `counted` is each period's weight in it, 1 unless given.
    """

    def __init__(
        self, case: Case, demand: Floats, weights: Floats | None = None, counted: Floats | None = None
    ) -> None:
        self.case, self.target = case, case.target
        self.counted = np.ones(case.horizon) if counted is None else counted
        self.demand = np.ascontiguousarray(demand.T)
        self.weights = np.full(len(demand), 1 / len(demand)) if weights is None else weights
        self.mean = self.average(self.demand)
        self.asked = float((self.counted * self.mean).sum()) or 1.0
        lead = min(case.lead_time, case.horizon)
        self.decisions = case.horizon - lead
        self.sold = np.vstack([np.zeros(len(demand)), self.demand.cumsum(axis=0)])
        # By period of release: the open orders that come after its lot, and the demand up to that lot.
        self.later_receipts = opening_position(case) - case.free_supply[lead:]
        self.lead_demand = self.sold[lead + 1 :] - self.sold[: self.decisions]
        self.needed = self.lead_demand + self.later_receipts[:, None]
        self.noise = QUANTITY_TOLERANCE * (float(self.sold[-1].max()) + abs(opening_position(case)))
        self.has_lot_rules = any(getattr(case, key) is not None for key in LOT_RULES)
        amounts = [self.demand, case.free_supply, case.min_lot or 0, case.lot_multiple or 0]
        amounts.append(0 if case.capacity is None else case.capacity)
        self.whole = all(np.array_equal(amount, np.rint(amount)) for amount in amounts)
        cost = risk = np.zeros(len(demand))
        for t in range(lead):
            cost, risk = self._charged(t, case.free_supply[t] - self.sold[t + 1], cost, risk)
        self.start = PathState(np.full(len(demand), opening_position(case)), cost, risk)

    def average(self, values: Floats) -> Floats:
        """The mean over the paths, which are the last axis."""
        # einsum gives the same sums however many threads the linear algebra library has.
        return np.einsum("...n,n->...", values, self.weights)

    def lots(self, t: int, wanted: Floats) -> Floats:
        """What an order for `wanted`, released in period t, brings."""
        return allowed_lots(self.case, wanted, t + self.case.lead_time) if self.has_lot_rules else wanted

    def order(self, t: int, state: PathState, wanted: Floats) -> PathState:
        """The state a period later, if `wanted` is ordered in period t."""
        case, arrival, lots = self.case, t + self.case.lead_time, self.lots(t, wanted)
        cost = state.cost + case.setup_cost[arrival] * (lots > 0)
        if case.unit_cost[arrival]:
            cost += case.unit_cost[arrival] * lots
        position = state.position + lots
        cost, risk = self._charged(arrival, position - self.needed[t], cost, state.risk)
        return PathState(position - self.demand[t], cost, risk)

    def follow(self, rule: ReorderRule, t: int, state: PathState) -> PathState:
        """The state a period later, if the rule is followed in period t."""
        point, level = rule.reorder_point[t], rule.order_up_to[t]
        if np.isnan(point):
            return self.order(t, state, np.zeros(state.position.shape))
        ordering = state.position <= min(point + self.noise, level - self.noise)
        return self.order(t, state, (level - state.position) * ordering)

    def finish(self, rule: ReorderRule, first: int, state: PathState) -> PathState:
        """The state at the horizon's end, if the rule is followed from period `first` on."""
        for t in range(first, self.decisions):
            state = self.follow(rule, t, state)
        return state

    def rated(self, rule: ReorderRule) -> RatedRule:
        """The rule with its figures over the whole horizon."""
        end = self.finish(rule, 0, self.start)
        return RatedRule(rule, float(self.average(end.cost)), float(self.average(end.risk)))

    def lasting(self, t: int) -> Floats:
        """The level in period t that lasts exactly through each period from its lot's arrival on, by path."""
        return self.sold[t + self.case.lead_time + 1 :] - self.sold[t] + self.later_receipts[t:, None]

    def safest_rule(self) -> ReorderRule:
        """Make at once all that any path may still need. No rule has less risk."""
        levels = np.full(self.case.horizon, np.nan)
        levels[: self.decisions] = (self.sold[-1] - self.sold[: self.decisions]).max(axis=1)
        levels[: self.decisions] += self.later_receipts
        return ReorderRule(levels, levels.copy())

    @cached_property
    def least_risk(self) -> float:
        """That of the safest rule."""
        limited = self.case.lead_time or self.case.capacity is not None
        return self.rated(self.safest_rule()).risk if limited else 0.0

    def allowed_risk(self) -> float:
        """What the target allows, or the least that the plant can reach if that is more."""
        case = self.case
        return max(case.risk_budget if case.fill_rate is None else 1 - case.fill_rate, self.least_risk)

    def _charged(self, t: int, stock: Floats, cost: Floats, risk: Floats) -> tuple[Floats, Floats]:
        held = np.maximum(stock, 0)
        cost = cost + self.case.holding_cost[t] * held
        if self.case.shortage_cost is not None:
            cost += self.case.shortage_cost[t] * (held - stock)
        elif self.counted[t] and self.target == "fill_rate":
            risk = risk + np.minimum(held - stock, self.demand[t]) * (self.counted[t] / self.asked)
        elif self.counted[t]:
            # Stricter than the evaluator, which must agree that a path is met.
            risk = np.maximum(risk, stock < -QUANTITY_TOLERANCE / 2 * self.sold[t + 1])
        return cost, risk


def counted_from(late: int, horizon: int) -> Floats:
    """The periods' weights in the risk, if the first `late` do not count."""
    return (np.arange(horizon) >= late).astype(float)


def idle_rule(horizon: int) -> ReorderRule:
    """The rule that never orders."""
    return ReorderRule(*np.full((2, horizon), np.nan))
