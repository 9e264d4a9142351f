"""Exact plans from a choice of set-ups and scenarios. No solver's quantity ever reaches a plan."""

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.methods.base import GAP_TOLERANCE, Monitor
from slscc_core.methods.compact.instance import ROUNDING, Instance
from slscc_core.methods.priced_journal import PricedJournal
from slscc_core.methods.wagner_whitin import first_plan, greedy_cover
from slscc_core.model.evaluate import Evaluation, evaluate, violations
from slscc_core.model.tree import Found


class Incumbent:
    """The best plan so far, with the solve's monitor and any journal. There is always a plan."""

    def __init__(self, instance: Instance, monitor: Monitor, journal: PricedJournal | None = None) -> None:
        self.instance, self.monitor, self.journal = instance, monitor, journal
        self._tried: set[int] = set()
        unruled = first_plan(instance.case)
        self._keep(plan_with(instance, unruled.production > 0, unruled.covered))

    @property
    def cutoff(self) -> float:
        """What a plan must cost to be better by more than rounding."""
        return self.plan.cost * (1 - GAP_TOLERANCE / 2)

    def settled_by(self, bound: float) -> bool:
        """Whether nothing that costs at least `bound` can beat the plan by more than the gap."""
        return bound >= min(self.cutoff, self.plan.cost * (1 - 0.999 * self.monitor.gap))

    def offer(self, plan: Evaluation) -> None:
        """Keep and report a plan if it is cheaper than the best and breaks no rule of the case."""
        if plan.cost < self.plan.cost and not violations(self.instance.case, plan):
            self._keep(plan)

    def try_choice(self, setups: Mask, covered: Mask) -> None:
        """Offer the plan for a choice, then let it give up the scenarios that suit it best."""
        choice = hash((setups.tobytes(), covered.tobytes()))
        if choice in self._tried:
            return
        self._tried.add(choice)
        plan = plan_with(self.instance, setups, covered)
        self.offer(plan)
        case = self.instance.case
        held = np.maximum(plan.stock, 0) @ self.instance.holding
        self.offer(evaluate(case, plan.production, greedy_cover(case, np.where(plan.met, held, np.inf))))

    def _keep(self, plan: Evaluation) -> None:
        self.plan = plan
        self.monitor.report(cost=plan.cost)
        if self.journal:
            self.journal.found(Found(plan.production, plan.covered, plan.cost))


def first_short_period(instance: Instance, setups: Mask, envelope: Floats) -> int | None:
    """Where even the largest lots at these set-ups fall below the envelope."""
    slack = ROUNDING * (envelope + instance.case.free_supply / instance.unit)
    short = (instance.largest * setups).cumsum() < envelope - slack
    return int(short.argmax()) if short.any() else None


def plan_with(instance: Instance, setups: Mask, covered: Mask) -> Evaluation:
    """The cheapest plan with these set-ups, and with later ones added if they cannot cover the scenarios."""
    envelope = instance.need[covered].max(axis=0)
    usable = instance.largest > 0
    setups = setups & usable
    while (period := first_short_period(instance, setups, envelope)) is not None:
        setups[np.flatnonzero((usable & ~setups)[: period + 1])[-1]] = True
    lots = _cheapest_lots(instance, setups, envelope, float(instance.case.weights[covered].sum()))
    return evaluate(instance.case, lots * instance.unit, covered)


def _cheapest_lots(instance: Instance, setups: Mask, envelope: Floats, covered_share: float) -> Floats:
    """The cost so far is convex in the level, so each period's best level is enough to walk back by."""
    starts = np.flatnonzero(setups)
    ends = np.append(starts, len(setups))[1:]
    # The cost's slope is slopes[k] from knots[k] to knots[k + 1].
    knots, slopes = np.zeros(1), np.zeros(0)
    best = [0.0]
    for start, end in zip(starts, ends, strict=True):
        turn = int(np.searchsorted(slopes, 0))
        knots = np.concatenate(
            [knots[: turn + 1] + instance.smallest, knots[turn:] + instance.largest[start]]
        )
        slopes = np.concatenate([slopes[:turn], [0.0], slopes[turn:]])
        floor = min(max(envelope[end - 1], knots[0]), knots[-1])
        at, rise = _kinks(instance, range(start, end), covered_share)
        inner = np.concatenate([knots, at])
        merged = np.unique(np.concatenate([[floor], inner[(inner > floor) & (inner <= knots[-1])]]))
        slopes = slopes[np.searchsorted(knots, merged[:-1], "right") - 1] + instance.rate[start:end].sum()
        slopes += np.append(0, rise.cumsum())[np.searchsorted(at, merged[:-1], "right")]
        knots = merged
        best.append(knots[np.searchsorted(slopes, 0)])
    lots, level = np.zeros(len(setups)), best.pop()
    for start in starts[::-1]:
        before = best.pop()
        lots[start] = min(max(level - before, instance.smallest), instance.largest[start])
        level = before if lots[start] == level - before else level - lots[start]
    return lots


def _kinks(instance: Instance, periods: range, covered_share: float) -> tuple[Floats, Floats]:
    """Where the holding cost of a lot that lasts these periods gets steeper, and by how much."""
    if not instance.holds_all:
        return np.zeros(1), np.array([covered_share * instance.holding[periods].sum()])
    at, rise = np.hstack([instance.kinks(t) for t in periods])
    order = np.argsort(at)
    return at[order], rise[order]
