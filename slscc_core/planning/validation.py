"""How a plan fares on demand that it was not fitted to."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, late_units, never_short, replay, service_periods
from slscc_core.model.reorder_rule import ReorderRule
from slscc_core.model.scenarios import FEWEST_SAMPLED

FRESH_PATHS = 20_000
Z_95 = 1.96
Z_CONFIRMED = 1.645  # one-sided 95%
COST_BINS = 30
COST_PERCENTILES = (5, 50, 95)


class Basis(StrEnum):
    """The kind of demand that a plan's service was measured on."""

    FRESH = "fresh_paths"
    CROSS_VALIDATION = "cross_validation"
    SAMPLE = "in_sample"  # the plan's own scenarios, which are enough to cross-validate
    HAND_MADE = "hand_made"
    FIRM = "firm"


@dataclass(frozen=True, eq=False)
class PathFigures:
    """Shortage and cost on each demand path."""

    short: Mask  # by path and period
    late: Floats  # units not delivered on time, with any that were owed at the start
    demand: Floats
    cost: Floats
    period_demand: Floats  # this and the next are by path and period, and leave out what was owed
    unfilled: Floats


@dataclass(frozen=True, eq=False)
class Validation:
    """A plan's service, shortage and cost over a set of demand paths."""

    basis: Basis
    paths: int
    service_level: float
    interval: tuple[float, float] | None  # 95% confidence, where the paths are unseen draws
    fill_rate: float
    expected_shortage: float
    risk: Floats  # of being short at the end of each period
    expected_cost: float
    cost_percentiles: dict[int, float]
    cost_edges: Floats
    cost_shares: Floats
    fill_interval: tuple[float, float] | None
    target: str  # the case's

    @property
    def delivered(self) -> float:
        """The fill rate if that is the target, and otherwise the service level."""
        return self.fill_rate if self.target == "fill_rate" else self.service_level

    @property
    def delivered_interval(self) -> tuple[float, float] | None:
        """The confidence interval of `delivered`."""
        return self.fill_interval if self.target == "fill_rate" else self.interval

    def to_dict(self) -> dict[str, Any]:
        """The figures as JSON values, under the keys of a result's `validation`."""
        return {
            "basis": self.basis.value,
            "paths": self.paths,
            "service_level": self.service_level,
            "confidence_interval": self.interval and list(self.interval),
            "fill_rate": self.fill_rate,
            "fill_rate_interval": self.fill_interval and list(self.fill_interval),
            "expected_shortage": self.expected_shortage,
            "risk_per_period": self.risk.tolist(),
            "expected_cost": self.expected_cost,
            "cost_percentiles": {str(rank): cost for rank, cost in self.cost_percentiles.items()},
            "cost_histogram": {"edges": self.cost_edges.tolist(), "shares": self.cost_shares.tolist()},
        }


def on_paths(case: Case, production: Floats | ReorderRule, demand: Floats) -> PathFigures:
    """Replay a rule or production, which may differ by path, and keep what a validation needs."""
    run = replay(case, production, demand.cumsum(axis=1))
    due = case.due(demand)
    return PathFigures(
        short=run.stock < 0,
        late=late_units(run.stock, due).sum(axis=1),
        demand=due.sum(axis=1),
        cost=run.cost,
        period_demand=demand,
        unfilled=late_units(run.stock, demand),
    )


def summarise(
    run: PathFigures,
    basis: Basis,
    weights: Floats | None = None,
    late: int = 0,
    target: str = "service_level",
) -> Validation:
    """Sum up the figures of each path as a validation. Without `weights`, paths are equally likely.

    The service level leaves out a recovery plan's `late` periods, and so does a fill rate that is the target.
    """
    weights = np.ones(len(run.cost)) if weights is None else weights
    weights = weights / weights.sum()
    missed = run.short[:, service_periods(run.short.shape[1], late)].any(axis=1)
    service = max(0.0, round(1 - float(weights[missed].sum()), 12))
    span = service_periods(run.short.shape[1], late * (target == "fill_rate"))
    fill, error = _fill_estimate(run.unfilled[:, span], run.period_demand[:, span], weights)
    unseen = basis in (Basis.FRESH, Basis.CROSS_VALIDATION)
    percentiles = np.percentile(run.cost, COST_PERCENTILES, weights=weights, method="inverted_cdf")
    low, high = float(run.cost.min()), float(run.cost.max())
    edges = np.linspace(low, high, COST_BINS + 1 if high - low > 1e-9 * high else 2)
    return Validation(
        basis=basis,
        paths=len(weights),
        service_level=service,
        interval=wilson(service, 1 / float((weights**2).sum())) if unseen else None,
        fill_rate=fill,
        expected_shortage=float((weights * run.late).sum()),
        risk=np.einsum("n,nt->t", weights, run.short).round(12),
        expected_cost=float((weights * run.cost).sum()),
        cost_percentiles=dict(zip(COST_PERCENTILES, percentiles.tolist(), strict=True)),
        cost_edges=edges,
        cost_shares=np.bincount(np.digitize(run.cost, edges[1:-1]), weights, len(edges) - 1).astype(float),
        fill_interval=(max(0.0, fill - Z_95 * error), min(1.0, fill + Z_95 * error)) if unseen else None,
        target=target,
    )


def on_fresh_paths(case: Case, plan: Evaluation, fresh: Floats) -> Validation:
    """Validate a plan or a rule on equally likely paths that it has not seen."""
    return summarise(on_paths(case, plan.decision, fresh), Basis.FRESH, None, plan.late_periods, case.target)


def assured(case: Case, stock: Floats, demand: Floats, late: int = 0) -> float:
    """The fill rate, if that is the target, else the service level, that paths show with 95% confidence."""
    if case.fill_rate is None:
        return wilson(float(never_short(stock, late).mean()), len(stock), Z_CONFIRMED)[0]
    span, weights = service_periods(case.horizon, late), np.full(len(stock), 1 / len(stock))
    fill, error = _fill_estimate(late_units(stock[:, span], demand[:, span]), demand[:, span], weights)
    return fill - Z_CONFIRMED * error


def _fill_estimate(unfilled: Floats, demand: Floats, weights: Floats) -> tuple[float, float]:
    """The fill rate and, as it is a ratio of two means, its standard error by the delta method."""
    short, asked = unfilled.sum(axis=1), demand.sum(axis=1)
    if not (mean := float((weights * asked).sum())):
        return 1.0, 0.0
    share = float((weights * short).sum()) / mean
    return round(1 - share, 12), math.sqrt(((weights * (short - share * asked)) ** 2).sum()) / mean


def on_own_scenarios(case: Case, plan: Evaluation) -> Validation:
    """Validate a plan in sample, on the scenarios that it was solved for."""
    if case.firm_periods == case.horizon:
        basis = Basis.FIRM
    else:
        basis = Basis.SAMPLE if np.count_nonzero(case.weights) >= FEWEST_SAMPLED else Basis.HAND_MADE
    run = on_paths(case, plan.decision, case.demand)
    return summarise(run, basis, case.weights, plan.late_periods, case.target)


def wilson(share: float, count: float, z: float = Z_95) -> tuple[float, float]:
    """Wilson's score interval, which stays honest near 100%."""
    pull = z * z / count
    middle = (share + pull / 2) / (1 + pull)
    half = math.sqrt(pull * share * (1 - share) + pull * pull / 4) / (1 + pull)
    return max(0.0, min(share, middle - half)), min(1.0, max(share, middle + half))
