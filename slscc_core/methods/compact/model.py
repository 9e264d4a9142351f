"""The compact model: levels, set-ups, scenarios given up, and one ladder per period for the envelope."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy import sparse

from slscc_core.common.arrays import Floats
from slscc_core.methods.compact.domain import Domain
from slscc_core.methods.compact.instance import Instance

TOP_LEVEL = 1e3  # quantities are scaled to this, whatever their unit
LONGEST_ROW = 12  # periods in a Wagner-Whitin row; longer ones seldom bind
SCIP_PARAMS = {"numerics/feastol": 1e-7, "separating/maxroundsroot": 15, "presolving/maxrestarts": 1}


@dataclass(frozen=True, eq=False)
class CompactModel:
    """The variables of a domain's MIP, with what it takes to read a plan from their values."""

    instance: Instance
    domain: Domain
    scale: float  # instance levels in one unit of `level`
    level: cp.Variable
    setup: cp.Variable
    given_up: cp.Variable


def build(instance: Instance, domain: Domain, money: float) -> tuple[CompactModel, cp.Problem]:
    """The model of a tightened domain, with its objective in units of `money`."""
    scale = (float(domain.high[-1]) or 1.0) / TOP_LEVEL
    level = cp.Variable(instance.case.horizon, bounds=[domain.low / scale, domain.high / scale])
    setup = cp.Variable(instance.case.horizon, boolean=True)
    given_up = cp.Variable(len(instance.need), boolean=True)
    model = CompactModel(instance, domain, scale, level, setup, given_up)
    holding, holding_rows = (_holding_in_all if instance.holds_all else _holding_in_covered)(model, money)
    cost = (
        instance.case.setup_cost @ setup + scale * instance.rate @ level + instance.constant
    ) / money + holding
    rows = [*_lot_sizes(model), *_service_level(model), *_ladders(model), *_wagner_whitin(model)]
    return model, cp.Problem(cp.Minimize(cost), rows + holding_rows)


def _lot_sizes(model: CompactModel) -> list[cp.Constraint]:
    """Nothing is made without a set-up; with one, between the minimum lot and the capacity."""
    instance, domain, horizon = model.instance, model.domain, model.level.size
    lot = (sparse.eye_array(horizon) - sparse.eye_array(horizon, k=-1)) @ model.level
    largest = np.minimum(domain.largest(instance), domain.high - np.append(0, domain.low[:-1]))
    return [
        lot <= cp.multiply(largest / model.scale, model.setup),
        lot >= instance.smallest / model.scale * model.setup,
        model.setup <= (domain.largest(instance) > 0),
        model.setup >= domain.forced_setups,
    ]


def _service_level(model: CompactModel) -> list[cp.Constraint]:
    """The chance constraint. Giving up one more scenario never costs more, so equal ones fill the budget."""
    instance, domain, weights = model.instance, model.domain, model.instance.case.weights
    if instance.equally_likely:
        row = cp.sum(model.given_up) == round(instance.budget / weights[0])
    else:
        row = weights / weights.max() @ model.given_up <= instance.budget / weights.max()
    return [row, model.given_up >= domain.given_up, model.given_up <= ~domain.covered]


def _ladders(model: CompactModel) -> list[cp.Constraint]:
    """A period's level comes down one scenario at a time, largest first, and only if that is given up."""
    need, domain = model.instance.need, model.domain
    period, scenario = np.nonzero((domain.undecided[:, None] & (need > domain.low)).T)
    if not len(period):
        return []
    order = np.lexsort((-need[scenario, period], period))
    period, scenario = period[order], scenario[order]
    height = need[scenario, period]
    has_next = np.append(period[1:] == period[:-1], False)
    drop = (height - np.where(has_next, np.roll(height, -1), domain.low[period])) / model.scale
    passed = cp.Variable(len(period), bounds=[0, 1])
    drops = sparse.csr_array((drop, (period, np.arange(len(period)))), (need.shape[1], len(period)))
    rows = [model.level >= domain.low / model.scale + drops @ (1 - passed)]
    rows.append(passed <= model.given_up[scenario])
    if has_next.any():
        rows.append(passed[np.flatnonzero(has_next) + 1] <= passed[np.flatnonzero(has_next)])
    return rows


def _wagner_whitin(model: CompactModel) -> list[cp.Constraint]:
    """The level before period a lasts through e, less what each set-up in a..e could add towards that."""
    horizon, low = model.level.size, model.domain.low / model.scale
    largest, before = model.domain.largest(model.instance) / model.scale, np.append(0, low[:-1])
    first, last = np.nonzero(np.triu(np.tril(np.ones((horizon, horizon)), LONGEST_ROW - 1)))
    periods = np.arange(horizon)
    inside = (first[:, None] <= periods) & (periods <= last[:, None])
    adds = sparse.csr_array(inside * np.clip(low[last, None] - before, 0, largest))
    return [cp.hstack([np.zeros(1), model.level])[first] + adds @ model.setup >= low[last]]


def _holding_in_covered(model: CompactModel, money: float) -> tuple[cp.Expression, list[cp.Constraint]]:
    """Σ p_j (1 − z_j)(W − H_j), where W is the holding cost of the levels and H_j that of demand.

    W is counted from its least value. Unequal probabilities may leave some of the budget unspent,
    and McCormick rows on z_j·W price that exactly.
    """
    instance, domain, weights = model.instance, model.domain, model.instance.case.weights
    least = (domain.low - instance.net_demand) @ instance.holding / money
    extra = instance.holding / money @ (model.scale * model.level - domain.low)
    cost = (weights * least) @ (1 - model.given_up) + (1 - instance.budget) * extra
    if instance.equally_likely:
        return cost, []
    most = float(instance.holding @ (domain.high - domain.low)) / money
    saved, unspent = cp.Variable(len(weights), nonneg=True), cp.Variable(nonneg=True)
    rows = [
        saved <= extra,
        saved <= most * model.given_up,
        unspent >= instance.budget * extra - weights @ saved,
    ]
    return cost + unspent, rows


def _holding_in_all(model: CompactModel, money: float) -> tuple[cp.Expression, list[cp.Constraint]]:
    """Each period's expected holding cost is convex in its level: one row for each piece in range."""
    pieces = [_pieces(model, t) for t in range(model.level.size)]
    period = np.repeat(np.arange(len(pieces)), [len(slope) for slope, _ in pieces])
    slope, offset = np.hstack(pieces) / money
    cost = cp.Variable(len(pieces), nonneg=True)
    return cp.sum(cost), [cost[period] >= cp.multiply(slope * model.scale, model.level[period]) - offset]


def _pieces(model: CompactModel, period: int) -> tuple[Floats, Floats]:
    at, rise = model.instance.kinks(period)
    low, high = model.domain.low[period], model.domain.high[period]
    passed = np.unique(
        np.searchsorted(at, np.append(low, at[(at > low) & (at < high) & (rise > 0)]), "right")
    )
    return np.append(0, rise.cumsum())[passed], np.append(0, (rise * at).cumsum())[passed]
