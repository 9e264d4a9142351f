"""What a new case keeps from the one before it."""

from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case
from slscc_core.model.keys import COSTS

SERVICE_LEVEL = 0.95  # a case's own default, 100%, is a promise that no forecast can keep
FILL_RATE = 0.98


def usual_target(target: str, holding_cost: float, unit_cost: float) -> float:
    """A value to start from. A shortage cost below the unit cost would leave the last demand unmade."""
    shortage_cost = float(f"{max(20 * holding_cost, 2 * unit_cost) or 1:.2g}")
    return {"service_level": SERVICE_LEVEL, "fill_rate": FILL_RATE, "shortage_cost": shortage_cost}[target]


def carried_values(values: Floats, same_periods: bool) -> float | list[float]:
    """Values by period, for a new case: unchanged if they fit its periods, and otherwise their average."""
    if not np.ptp(values):
        return float(values[0])
    return values.tolist() if same_periods else float(f"{values.mean():.4g}")


def carried_aims(case: Case, same_periods: bool) -> dict[str, Any]:
    """The target of `case`, and its policy unless that is the default, as settings for a new case."""
    value = getattr(case, case.target)
    target = carried_values(value, same_periods) if isinstance(value, np.ndarray) else value
    return {case.target: target} | ({"policy": case.policy} if "policy" in case.in_use else {})


def carried_over(case: Case, item: str, horizon: int) -> dict[str, Any]:
    """The settings that a new case for `item` takes from `case`.

    Stock and plant rules belong to an item, and values by period to its horizon too.
    """
    same_item = case.name == item
    same_periods = same_item and horizon == case.horizon
    settings: dict[str, Any] = {
        **carried_aims(case, same_periods),
        "initial_stock": case.initial_stock if same_item else 0.0,
    }
    if settings.get("service_level") == 1:
        settings["service_level"] = SERVICE_LEVEL
    for key in (*COSTS, *(case.rules if same_item else ())):
        value = getattr(case, key)
        if not isinstance(value, np.ndarray):
            settings[key] = value
        elif key in COSTS or same_periods or not np.ptp(value):  # an average of open orders means nothing
            settings[key] = carried_values(value, same_periods)
    return settings
