"""How a plan fares on demand that it was not fitted to."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, late_units, replay, service_periods
from slscc_core.model.reorder_rule import ReorderRule

FRESH_PATHS = 20_000
FEWEST_SAMPLED = 30  # fewer scenarios than this are taken for hand-made cases
Z_95 = 1.96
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
    late: Floats  # units not delivered on time
    demand: Floats
    cost: Floats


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

    def to_dict(self) -> dict[str, Any]:
        """The figures as JSON values, under the keys of a result's `validation`."""
        return {
            "basis": self.basis.value,
            "paths": self.paths,
            "service_level": self.service_level,
            "confidence_interval": self.interval and list(self.interval),
            "fill_rate": self.fill_rate,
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
    )


def summarise(run: PathFigures, basis: Basis, weights: Floats | None = None, late: int = 0) -> Validation:
    """Sum up the figures of each path as a validation. Without `weights`, paths are equally likely.

    Only the service level leaves out a recovery plan's `late` periods.
    """
    weights = np.ones(len(run.cost)) if weights is None else weights
    weights = weights / weights.sum()
    missed = run.short[:, service_periods(run.short.shape[1], late)].any(axis=1)
    service = max(0.0, round(1 - float(weights[missed].sum()), 12))
    shortage, demand = float((weights * run.late).sum()), float((weights * run.demand).sum())
    unseen = basis in (Basis.FRESH, Basis.CROSS_VALIDATION)
    percentiles = np.percentile(run.cost, COST_PERCENTILES, weights=weights, method="inverted_cdf")
    low, high = float(run.cost.min()), float(run.cost.max())
    edges = np.linspace(low, high, COST_BINS + 1 if high - low > 1e-9 * high else 2)
    return Validation(
        basis=basis,
        paths=len(weights),
        service_level=service,
        interval=wilson(service, 1 / float((weights**2).sum())) if unseen else None,
        fill_rate=1 - shortage / demand if demand else 1.0,
        expected_shortage=shortage,
        risk=np.einsum("n,nt->t", weights, run.short).round(12),
        expected_cost=float((weights * run.cost).sum()),
        cost_percentiles=dict(zip(COST_PERCENTILES, percentiles.tolist(), strict=True)),
        cost_edges=edges,
        cost_shares=np.bincount(np.digitize(run.cost, edges[1:-1]), weights, len(edges) - 1).astype(float),
    )


def on_own_scenarios(case: Case, plan: Evaluation) -> Validation:
    """Validate a plan in sample, on the scenarios that it was solved for."""
    if case.firm_periods == case.horizon:
        basis = Basis.FIRM
    else:
        basis = Basis.SAMPLE if np.count_nonzero(case.weights) >= FEWEST_SAMPLED else Basis.HAND_MADE
    return summarise(on_paths(case, plan.decision, case.demand), basis, case.weights, plan.late_periods)


def wilson(share: float, count: float, z: float = Z_95) -> tuple[float, float]:
    """Wilson's score interval, which stays honest near 100%."""
    pull = z * z / count
    middle = (share + pull / 2) / (1 + pull)
    half = math.sqrt(pull * share * (1 - share) + pull * pull / 4) / (1 + pull)
    return max(0.0, min(share, middle - half)), min(1.0, max(share, middle + half))
