"""What a new case keeps from the one before it."""

from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case
from slscc_core.model.keys import COSTS

SERVICE_LEVEL = 0.95  # a case's own default, 100%, is a promise that no forecast can keep


def carried_values(values: Floats, same_periods: bool) -> float | list[float]:
    """Values by period, for a new case: unchanged if they fit its periods, and otherwise their average."""
    if not np.ptp(values):
        return float(values[0])
    return values.tolist() if same_periods else float(f"{values.mean():.4g}")


def carried_over(case: Case, item: str, horizon: int) -> dict[str, Any]:
    """The settings that a new case for `item` takes from `case`.

    Stock and plant rules belong to an item, and values by period to its horizon too.
    """
    same_item = case.name == item
    same_periods = same_item and horizon == case.horizon
    settings: dict[str, Any] = {
        "service_level": case.service_level if case.service_level < 1 else SERVICE_LEVEL,
        "initial_stock": case.initial_stock if same_item else 0.0,
    }
    for key in (*COSTS, *(case.rules if same_item else ())):
        value = getattr(case, key)
        if not isinstance(value, np.ndarray):
            settings[key] = value
        elif key in COSTS or same_periods or not np.ptp(value):  # an average of open orders means nothing
            settings[key] = carried_values(value, same_periods)
    return settings
