"""Which scenarios are open to choice, and how much of them may be given up."""

from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.model.case import Case
from slscc_core.model.feasibility import within_reach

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
        """The probability that stays covered when the whole budget is spent."""
        return float(self.weight.sum() - self.budget) * self.unit

    @property
    def most_covered(self) -> float:
        """The most probability that an optimal plan needs to cover.

        Giving up one more never costs more, so some optimum leaves no room for another.
        """
        return self.least_covered + min(self.budget, float(self.weight.max()) - self.grain) * self.unit


def risk_of(case: Case) -> Risk:
    """The weights and budget of the scenarios in play. Those that a lead time loses are paid for first."""
    is_open = case.weights > 0
    if case.lead_time:
        is_open &= within_reach(case)
    probability = case.weights[is_open]
    budget = max(0.0, case.risk_budget - float(case.weights[~is_open].sum()))
    if (whole := _whole_weights(probability)) is None:
        budget = min(budget, _most_spent(probability, budget) * (1 + 1e-13))
        return Risk(np.flatnonzero(is_open), probability, 1.0, budget, 0.0)
    unit = float(probability.sum() / whole.sum())
    budget = min(budget // unit, _most_spent(whole, budget // unit))
    return Risk(np.flatnonzero(is_open), whole, unit, budget, 1.0)


def most_given_up(weight: Floats, budget: float) -> int:
    """How many scenarios fit the budget. One is always covered."""
    return min(int(np.searchsorted(np.sort(weight).cumsum(), budget, "right")), len(weight) - 1)


def _most_spent(weight: Floats, budget: float) -> float:
    """When only so many scenarios fit, the heaviest so many are all that can be spent."""
    return float(np.sort(weight)[::-1][: most_given_up(weight, budget)].sum())


def _whole_weights(probability: Floats) -> Floats | None:
    if probability.min() < 1e-9:
        return None
    ratio = probability / probability.min()
    for multiple in 1 + np.flatnonzero(_whole(np.outer(np.arange(1, FINEST_GRID + 1), ratio[:16]))):
        if _whole(multiple * ratio):
            return np.asarray(np.round(multiple * ratio))
    return None


def _whole(values: Floats) -> Mask:
    return np.asarray((np.abs(values - values.round()) <= 1e-13 * values).all(axis=-1))
