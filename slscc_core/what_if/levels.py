"""A case's target as one number, its level, which the frontier varies."""

import numpy as np

from slscc_core.common.words import percent, quantity
from slscc_core.model.case import Case

FILL_RATES = (0.9, 0.92, 0.94, 0.95, 0.96, 0.97, 0.98, 0.985, 0.99, 0.995, 0.999)
SHORTAGE_RATIOS = (1, 2, 3, 5, 10, 20, 30, 50, 100, 200)


def level_of(case: Case) -> float:
    """The service level, the fill rate, or the mean of the shortage costs."""
    if case.shortage_cost is None:
        return getattr(case, case.target)
    return float(f"{case.shortage_cost.mean():.10g}")


def at_level(case: Case, level: float) -> Case:
    """The case with its target at `level`. Shortage costs that differ by period keep their proportions."""
    if case.shortage_cost is None or not np.ptp(case.shortage_cost):
        return case.replace(**{case.target: level})
    shape = (case.shortage_cost / case.shortage_cost.mean()).round(12)
    return case.replace(shortage_cost=level * shape)


def level_text(target: str, level: float) -> str:
    """A level of this target as a sentence gives it."""
    return quantity(level) if target == "shortage_cost" else percent(level)


def shortage_costs(case: Case) -> list[float]:
    """Round shortage costs, from the holding cost or a tenth of the unit cost upwards."""
    base = float(max(case.holding_cost.mean(), case.unit_cost.mean() / 10) or 1)
    return sorted({float(f"{base * ratio:.2g}") for ratio in SHORTAGE_RATIOS})
