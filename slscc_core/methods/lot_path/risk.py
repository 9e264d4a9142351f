"""Which scenarios are open to choice, and how much of them may be given up."""

from dataclasses import dataclass

import numpy as np

from slscc_core.arrays import Floats, Ints
from slscc_core.case import Case
from slscc_core.feasibility import within_reach

FINEST_GRID = 200  # the smallest probability may be this many units


@dataclass(frozen=True, eq=False)
class Risk:
    """Probabilities as weights: whole numbers where they share a unit, which rounds the budget down."""

    scenarios: Ints  # rows of `Case.demand`; the others are out of reach or have no probability
    weight: Floats
    unit: float  # the probability of a weight of one
    budget: float
    grain: float  # 1 for whole weights, else 0

    @property
    def least_covered(self) -> float:
        return float(self.weight.sum() - self.budget) * self.unit

    @property
    def most_covered(self) -> float:
        """Giving up one more never costs more, so some optimum leaves no room for another."""
        return self.least_covered + min(self.budget, float(self.weight.max()) - self.grain) * self.unit


def risk_of(case: Case) -> Risk:
    is_open = case.weights > 0
    if case.lead_time:
        is_open &= within_reach(case)
    probability = case.weights[is_open]
    budget = max(0.0, case.risk_budget - float(case.weights[~is_open].sum()))
    whole = _whole_weights(probability)
    if whole is None:
        budget = min(budget, float(probability.sum() - probability.min() / 2))
        return Risk(np.flatnonzero(is_open), probability, 1.0, budget, 0.0)
    unit = float(probability.sum() / whole.sum())
    return Risk(np.flatnonzero(is_open), whole, unit, float(min(budget // unit, whole.sum() - 1)), 1.0)


def _whole_weights(probability: Floats) -> Floats | None:
    if probability.min() < 1e-9:
        return None
    ratio = probability / probability.min()
    for multiple in 1 + np.flatnonzero(_whole(np.outer(np.arange(1, FINEST_GRID + 1), ratio[:16]))):
        if _whole(multiple * ratio):
            return np.asarray(np.round(multiple * ratio))
    return None


def _whole(values: Floats) -> np.ndarray:
    return np.asarray((np.abs(values - values.round()) <= 1e-13 * values).all(axis=-1))
