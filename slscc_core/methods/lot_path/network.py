"""A case as a network: a plan is a path of lots, and each lot stands on one rung of a ladder of levels.

Costs are measured from the lowest level that the service level allows, so that no large terms cancel.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.lot_path.ladders import Ladders, build_ladders, watched
from slscc_core.methods.risk import Risk
from slscc_core.model.case import Case
from slscc_core.model.holding import rates_to_end

ROUNDING = 2e-15  # a bound is lowered by this share of the terms that cancel in it
CLEARLY = 1e-12  # a lot is dropped only if it loses by more than rounding


class Network(NamedTuple):
    """The lots that a plan may use and their costs on each rung, with the scenarios' weights and savings.

    Lots are in order of their first period. Scenarios are numbered as in `Risk`.
    """

    ranked: Ints  # these three are the `Ladders`
    level: Floats
    depth: Ints
    start: Ints  # [lot]
    end: Ints  # [lot]: the last period it serves
    cost: Floats  # [lot, rank], when the whole budget is given up
    holding: Floats  # [period]: cost of a unit of stock for each unit of weight covered
    carried: Floats  # [lot]: the same for the lot's stock at its lowest level
    carried_rate: Floats  # [lot]: and for each unit above that level
    weight: Floats  # [scenario]
    saving: Floats  # [scenario]: holding saved for each unit of weight given up, at the lowest levels
    by_saving: Ints  # scenarios, largest saving first
    budget: float
    grain: float
    constant: float
    largest_credit: float  # the most that a path's lots can take off each other's unit costs


def build_network(case: Case, risk: Risk, should_stop: Callable[[], bool]) -> Network:
    """Rank the scenarios and cost every lot that an optimal plan may need. Raises `Stopped` if told to."""
    requirement = case.requirement[risk.scenarios]
    requirement[:, : case.lead_time] = 0
    ladders = build_ladders(requirement, risk, should_stop)
    lowest = ladders.level[:, -1]
    uncertain = np.arange(case.horizon) >= case.firm_periods
    stock = lowest + case.free_supply - case.cumulative_demand
    if case.holding_basis == "all":
        holding = np.zeros(case.horizon)
        constant = float(case.weights @ np.maximum(stock, 0) @ case.holding_cost)
        extra_stock = _expected_extra_stock(stock, case.weights)
    else:
        holding = case.holding_cost * uncertain * risk.unit
        constant = float(stock[0] @ (case.holding_cost * ~uncertain))
        extra_stock = _covered_extra_stock(np.where(uncertain, risk.least_covered, 1.0))
    saving = (stock @ holding)[risk.scenarios]
    reach = _reach(case, risk, requirement, ladders, should_stop)
    start, end, cost = _lots(case, risk, ladders.level, reach, extra_stock, should_stop)
    carried, carried_rate = _carried(holding, lowest)
    return Network(
        *ladders,
        start,
        end,
        cost,
        holding,
        carried[start, end],
        carried_rate[start, end],
        risk.weight,
        saving,
        np.argsort(-saving, kind="stable"),
        risk.budget,
        risk.grain,
        constant,
        float(case.unit_cost[1:] @ (ladders.level[:-1, 0] - lowest[:-1])),
    )


def _reach(
    case: Case, risk: Risk, requirement: Floats, ladders: Ladders, should_stop: Callable[[], bool]
) -> Ints:
    """For each period, the first that its lot need not serve: a second set-up would be cheaper for sure."""
    ranked, lowest = ladders.ranked, ladders.level[:, -1]
    rate = rates_to_end(case, risk.least_covered)
    gain = rate[None, :] * (1 - CLEARLY) - rate[:, None]  # [split, start]
    worthwhile = np.divide(case.setup_cost[:, None], gain, out=np.full(gain.shape, np.inf), where=gain > 0)
    reach = np.full(case.horizon, case.horizon)
    for split in watched(range(case.lead_time + 1, case.horizon), should_stop):
        # One of these sets the level before the split, and then its own demand must be met after it.
        setters = np.maximum(requirement[ranked[split - 1], split - 1 :], lowest[split - 1 :])
        growth = np.minimum((setters[:, 1:] - setters[:, :1]).min(axis=0), lowest[split:] - lowest[split - 1])
        first = split + growth.searchsorted(worthwhile[split, :split], "right")
        np.minimum(reach[:split], first, out=reach[:split])
    return reach


ExtraStock = Callable[[int, Floats], Floats]  # period, supply above the lowest level -> stock paid for


def _covered_extra_stock(share: Floats) -> ExtraStock:
    return lambda period, supply: share[period] * supply


def _expected_extra_stock(stock: Floats, probability: Floats) -> ExtraStock:
    """A scenario that is short at the lowest level holds nothing until its shortage is made good."""

    def extra(period: int, supply: Floats) -> Floats:
        short = np.flatnonzero(stock[:, period] < 0)
        short = short[np.argsort(-stock[short, period])]
        kinks = np.concatenate([[0.0], -stock[short, period]])
        slope = 1 - np.concatenate([probability[short][::-1].cumsum()[::-1], [0.0]])
        height = np.concatenate([[0.0], (slope[:-1] * np.diff(kinks)).cumsum()])
        return np.interp(supply, kinks, height) + np.maximum(supply - kinks[-1], 0)

    return extra


def _lots(
    case: Case,
    risk: Risk,
    level: Floats,
    reach: Ints,
    extra_stock: ExtraStock,
    should_stop: Callable[[], bool],
) -> tuple[Ints, Ints, Floats]:
    """Every lot that an optimal plan may need, with its cost on each rung."""
    periods, lowest = np.arange(case.horizon), level[:, -1]
    rate = rates_to_end(case, 1.0 if case.holding_basis == "all" else risk.most_covered)
    # A lot that is followed by a dearer one had better make that one's quantity too.
    useful = rate[:, None] >= np.append(rate[1:], 0) * (1 - CLEARLY)
    useful &= (periods[:, None] <= periods) & (periods < reach[:, None])
    useful[: case.lead_time] = False
    from_stock = np.flatnonzero(lowest == 0)  # these lots make nothing and need no set-up
    start, end = np.nonzero(useful)
    start, end = np.concatenate([0 * from_stock, start]), np.concatenate([from_stock, end])

    cost = np.empty((len(start), level.shape[1]))
    cost[: len(from_stock)] = np.where(level[from_stock] == 0, 0, np.inf)
    first_lot = np.maximum(start.searchsorted(np.arange(case.horizon + 1)), len(from_stock))
    # What a lot makes above the lowest level, the next lot need not make.
    running = -(1 + ROUNDING) * np.append(case.unit_cost[1:], 0)[:, None] * (level - lowest[:, None])
    horizon = np.maximum.accumulate(reach)
    for t in watched(range(case.horizon - 1, case.lead_time - 1, -1), should_stop):
        served, lots = slice(t, horizon[t]), slice(first_lot[t], first_lot[t + 1])
        running[served] += case.holding_cost[t] * extra_stock(t, level[served] - lowest[t])
        made = level[end[lots]] - (lowest[t - 1] if t else 0)
        cost[lots] = running[end[lots]] + case.unit_cost[t] * made + case.setup_cost[t]
    return start, end, cost


def _carried(holding: Floats, lowest: Floats) -> tuple[Floats, Floats]:
    """By first and last period: holding on the way to the last period's lowest level, and for a unit more."""
    rate = np.triu(np.broadcast_to(holding[:, None], (len(holding), len(holding))))
    stock = rate * (lowest - lowest[:, None])
    return stock[::-1].cumsum(axis=0)[::-1], rate[::-1].cumsum(axis=0)[::-1]
