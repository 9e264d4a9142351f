"""Synthetic benchmark cases, the same for the same seed."""

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case
from slscc_core.model.scenarios import Scenarios


def recipe_case(
    periods: int,
    scenarios: int,
    service_level: float,
    demand: str = "iid",
    unequal: bool = False,
    seed: int = 0,
) -> Case:
    """`demand` is "iid" or "ar". A sixth of the periods are firm, and at least three where there is room."""
    rng = np.random.default_rng(seed)
    firm = min(max(3, periods // 6), periods - 1)
    firm_demand = rng.integers(50, 151, firm)
    paths = {"iid": _independent, "ar": _correlated}[demand](rng, scenarios, periods - firm)
    holding, setup = rng.uniform(1, 2, periods).round(1), rng.integers(150, 451, periods)
    unit = rng.uniform(10, 10.7, periods).round(1)
    weights = rng.integers(1, 10, scenarios)
    return Case(
        firm_demand,
        Scenarios(paths, probability=weights / weights.sum() if unequal else None),
        name=f"Synthetic {periods} x {scenarios} {demand}",
        unit_cost=unit,
        setup_cost=setup,
        holding_cost=holding,
        service_level=service_level,
    )


def _independent(rng: np.random.Generator, scenarios: int, periods: int) -> Floats:
    return rng.integers(50, 151, (scenarios, periods)).astype(float)


def _correlated(rng: np.random.Generator, scenarios: int, periods: int) -> Floats:
    """A twelve-period season times log-normal errors that carry over from period to period."""
    error = rng.normal(0, 0.2, scenarios)
    paths = np.empty((scenarios, periods))
    for t in range(periods):
        error = 0.7 * error + rng.normal(0, 0.15, scenarios)
        paths[:, t] = 100 * (1 + 0.3 * np.sin(np.pi * t / 6)) * np.exp(error)
    return paths.round()
