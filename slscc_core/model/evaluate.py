"""The one place where a plan's stock, cost and service are computed."""

from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.model.case import PROBABILITY_TOLERANCE, Case
from slscc_core.model.reorder_rule import ReorderRule

QUANTITY_TOLERANCE = 1e-12  # relative: rounding in sums, and nothing more
LOT_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Replay:
    """What production does on each demand path. Demand that is not met on time waits for the next lot."""

    production: Floats  # one plan, or a row for each path
    supply: Floats  # cumulative, with initial stock and receipts; shaped like the production
    stock: Floats  # by path, at the end of each period; negative when short
    unit_cost: Floats  # this and the next are single numbers if all paths share the production
    setup_cost: Floats
    firm_holding: Floats  # by path
    later_holding: Floats
    shortage_cost: Floats

    @property
    def cost(self) -> Floats:
        """Each path's whole cost."""
        return self.unit_cost + self.setup_cost + self.firm_holding + self.later_holding + self.shortage_cost


@dataclass(frozen=True, eq=False)
class Evaluation:
    """What a plan does. Rows are those of `Case.demand`. With a `rule`, production and supply are means."""

    production: Floats
    covered: Mask
    supply: Floats  # cumulative, with initial stock and receipts
    stock: Floats  # at the end of each period; negative when short
    unit_cost: float
    setup_cost: float
    holding_cost: float  # on the case's holding basis
    expected_holding_cost: float  # in all scenarios
    service_level: float
    fill_rate: float
    shortage_cost: float
    setups: Floats  # the probability of a lot in each period
    rule: ReorderRule | None = None
    late_periods: int = 0  # of a recovery plan: those that pass before the target holds
    forecast: Floats | None = None  # each period's mean demand, where the scenarios are only a sample

    @property
    def decision(self) -> Floats | ReorderRule:
        """What to replay on other demand: the rule if there is one, else the production."""
        return self.rule or self.production

    @property
    def catches_up(self) -> bool:
        """Whether the late periods, if there are any, end within the horizon."""
        return self.late_periods < len(self.production)

    @property
    def met(self) -> Mask:
        """The scenarios that never run short after the late periods, covered or not."""
        return never_short(self.stock, self.late_periods)

    @property
    def cost(self) -> float:
        """The objective."""
        return self.unit_cost + self.setup_cost + self.holding_cost + self.shortage_cost

    @property
    def expected_cost(self) -> float:
        """The cost with holding in all scenarios."""
        return self.unit_cost + self.setup_cost + self.expected_holding_cost + self.shortage_cost


def expected_demand(case: Case, plan: Evaluation | None = None) -> Floats:
    """Each period's mean demand: that of the plan's forecast if it has one, else that of the scenarios."""
    return case.weights @ case.demand if plan is None or plan.forecast is None else plan.forecast


def covered_names(case: Case, plan: Evaluation) -> list[str]:
    """The names of the scenarios that a plan covers; none if all demand is firm."""
    return [name for name, kept in zip(case.scenarios.names, plan.covered, strict=False) if kept]


def stock_levels(supply: Floats, cumulative_demand: Floats, owed: float = 0.0) -> Floats:
    """Stock on each demand path, with rounding error set to exactly zero."""
    stock = supply - cumulative_demand
    stock[np.abs(stock) <= QUANTITY_TOLERANCE * (cumulative_demand + owed)] = 0
    return stock


def service_periods(horizon: int, late: int) -> slice:
    """The periods on which service is judged: those after the late ones, or all if none is left."""
    return slice(late if late < horizon else 0, None)


def never_short(stock: Floats, late: int = 0) -> Mask:
    """The paths on which stock is never negative in the `service_periods`."""
    return np.asarray(stock[:, service_periods(stock.shape[1], late)].min(axis=1) >= 0)


def late_units(stock: Floats, due: Floats) -> Floats:
    """By path and period, how much of what falls due is not delivered on time."""
    return np.clip(-stock, 0, due)


def fill_rate(stock: Floats, demand: Floats, weights: Floats | None = None, late: int = 0) -> float:
    """The share of the demand of the `service_periods` that is met from stock in its own period.

    What was owed at the start is made up first, and is no part of that demand.
    """
    span = service_periods(stock.shape[1], late)
    short, asked = (
        np.average(units.sum(axis=1), weights=weights)
        for units in (late_units(stock[:, span], demand[:, span]), demand[:, span])
    )
    return round(1 - float(short / asked), 12) if asked else 1.0


def replay(case: Case, production: Floats | ReorderRule, cumulative_demand: Floats) -> Replay:
    """Stock and cost on each demand path. `production` is one plan, a row for each path, or a rule."""
    if isinstance(production, ReorderRule):
        production = production.lots(case, cumulative_demand)
    supply = case.free_supply + production.cumsum(axis=-1)
    stock = stock_levels(supply, cumulative_demand, case.owed)
    held, firm = np.maximum(stock, 0), case.firm_periods
    short = case.shortage_cost
    return Replay(
        production=production,
        supply=supply,
        stock=stock,
        unit_cost=_priced(production, case.unit_cost),
        setup_cost=_priced(production > 0, case.setup_cost),
        firm_holding=_priced(held[:, :firm], case.holding_cost[:firm]),
        later_holding=_priced(held[:, firm:], case.holding_cost[firm:]),
        shortage_cost=np.zeros(len(stock)) if short is None else _priced(held - stock, short),
    )


def _priced(amounts: Floats | Mask, prices: Floats) -> Floats:
    # einsum gives the same sums however many threads the linear algebra library has.
    return np.einsum("...t,t->...", amounts, prices)


def evaluate(
    case: Case, production: Floats | ReorderRule, covered: Mask | None = None, late: int = 0
) -> Evaluation:
    """What a plan or a rule does in the case's scenarios. Without `covered`, all that it meets count.

    A shortage in the first `late` periods counts against neither the service level nor the fill rate.
    """
    rule = production if isinstance(production, ReorderRule) else None
    run = replay(case, rule or np.asarray(production, dtype=float), case.cumulative_demand)

    def mean(values: Floats) -> Floats:
        if rule is None:
            return values
        # What is the same on every path, such as the order to place now, stays exact.
        return np.where(
            np.ptp(values, axis=0) == 0, values[0], np.einsum("n,n...->...", case.weights, values)
        )

    met = never_short(run.stock, late)
    covered = met if covered is None else covered
    firm_holding, holding = float(run.firm_holding[0]), case.weights * run.later_holding
    charged = holding[covered] if case.covers_scenarios and case.holding_basis == "covered" else holding
    return Evaluation(
        production=mean(run.production),
        covered=covered,
        supply=mean(run.supply),
        stock=run.stock,
        unit_cost=float(mean(run.unit_cost)),
        setup_cost=float(mean(run.setup_cost)),
        holding_cost=firm_holding + float(charged.sum()),
        expected_holding_cost=firm_holding + float(holding.sum()),
        service_level=1.0 if met.all() else min(1.0, round(float(case.weights[met].sum()), 12)),
        fill_rate=fill_rate(run.stock, case.demand, case.weights, late),
        shortage_cost=float((case.weights * run.shortage_cost).sum()),
        setups=mean((run.production > 0).astype(float)),
        rule=rule,
        late_periods=late,
    )


def broken_rules(case: Case, production: Floats) -> list[str]:
    """Each plant rule that a plan breaks, as a sentence."""
    frozen = len(case.frozen_lots)
    found = [
        f"Period {case.periods[t]}: its lot is frozen at {case.frozen_lots[t]:,.10g}."
        for t in np.flatnonzero(production[:frozen] != case.frozen_lots)
    ]
    for t in frozen + np.flatnonzero(production[frozen:]):
        lot, where = float(production[t]), f"Period {case.periods[t]}"
        slack = LOT_TOLERANCE * abs(lot)
        if not lot > 0:
            found.append(f"{where}: {lot:g} is not a quantity that can be made.")
            continue
        if t < case.lead_time:
            found.append(f"{where}: nothing new can arrive within the lead time.")
        if case.capacity is not None and lot > case.capacity[t] + slack:
            found.append(f"{where}: {lot:,.10g} is above the capacity of {case.capacity[t]:,.10g}.")
        if case.min_lot and lot < case.min_lot - slack:
            found.append(f"{where}: {lot:,.10g} is below the minimum lot of {case.min_lot:,.10g}.")
        if case.lot_multiple and abs(lot - round(lot / case.lot_multiple) * case.lot_multiple) > slack:
            found.append(f"{where}: {lot:,.10g} is not a multiple of {case.lot_multiple:,.10g}.")
    return found


def violations(case: Case, plan: Evaluation) -> list[str]:
    """Why a plan is no solution of the case; empty when it is one."""
    found = [] if plan.rule else broken_rules(case, plan.production)  # a rule's lots are rounded to fit
    if case.fill_rate is not None and plan.fill_rate < case.fill_rate - PROBABILITY_TOLERANCE:
        found.append("It falls short of the fill rate.")
    if case.target != "service_level":
        return found
    if (plan.covered & ~plan.met).any():
        found.append("A covered scenario runs short.")
    if case.weights[~plan.covered].sum() > case.risk_budget + 1e-12 or not plan.covered.any():
        found.append("The covered scenarios fall short of the service level.")
    return found
