"""Why no plan fits: which resource lacks how much time, and by which period."""

from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.words import label_name, listed, quantity
from slscc_core.model.case import Case
from slscc_core.model.lots import largest_lots, smallest_lot
from slscc_core.plant.evaluate import PlantEvaluation
from slscc_core.plant.model import Plant


@dataclass(frozen=True)
class TimeShortfall:
    """The time that a resource lacks in the plan with the least overload."""

    resource: str
    period: str  # the last in which it is overloaded
    time: float  # its overload up to then
    message: str


def time_lacking(plant: Plant) -> Floats:
    """By resource, the time that every plan needs up to each period beyond all that there is.

    It counts each item's lowest level and fewest set-ups, so it needs no solver and may find too little.
    """
    levels, setups = np.array([_least_effort(case) for case in plant.cases]).transpose(1, 0, 2)
    needed = plant.unit_time.T @ levels + plant.setup_time.T @ setups
    return np.maximum(needed * (1 - 1e-9) - (plant.capacity + plant.overtime).cumsum(axis=1), 0)


def _least_effort(case: Case) -> tuple[Floats, Floats]:
    order = np.argsort(-case.requirement, axis=0)
    rank = np.minimum((case.weights[order].cumsum(axis=0) <= case.risk_budget).sum(axis=0), len(order) - 1)
    periods = np.arange(case.horizon)
    level = case.requirement[order[rank, periods], periods]
    lots = np.ceil(level / (largest_lots(case).max() or np.inf) * (1 - 1e-9))
    setups = np.maximum(lots, level > 0)
    return np.maximum(level, setups * smallest_lot(case)), setups


def find_shortfalls(plant: Plant, plan: PlantEvaluation) -> tuple[TimeShortfall, ...]:
    """What each overloaded resource lacks in a plan, the worst first."""
    found = []
    for resource, overload in zip(plant.resources, plan.overload, strict=True):
        if not (periods := np.flatnonzero(overload).tolist()):
            continue
        names, time = [label_name(plant.periods[t]) for t in periods], float(overload.sum())
        parts = listed([f"{quantity(overload[t])} in {name}" for t, name in zip(periods, names, strict=True)])
        lack = f"{resource.name} lacks {quantity(time)} hours by {names[-1]}"
        message = f"{lack}: {parts}." if len(periods) > 1 else f"{lack}."
        found.append(TimeShortfall(resource.name, plant.periods[periods[-1]], time, message))
    return tuple(sorted(found, key=lambda shortfall: -shortfall.time))
