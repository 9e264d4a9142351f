"""The one place where a plant's loads, overtime and cost are computed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.model.evaluate import Evaluation, violations
from slscc_core.plant.model import Plant
from slscc_core.plant.parts import Use

LOAD_TOLERANCE = 1e-9  # relative: rounding in sums, and nothing more


@dataclass(frozen=True, eq=False)
class PlantEvaluation:
    """What the items' plans do together. Times are by resource and period."""

    items: tuple[Evaluation, ...]
    production: Floats  # by item and period
    load: Floats
    overtime: Floats
    overload: Floats  # the load beyond capacity and all overtime
    overtime_cost: float
    cost: float  # the items' costs plus overtime

    @property
    def fits(self) -> bool:
        """Whether no resource is overloaded."""
        return not self.overload.any()


def evaluate_plant(plant: Plant, items: Sequence[Evaluation]) -> PlantEvaluation:
    """Add up the items' plans."""
    production = np.array([item.production for item in items])
    load = load_of(plant, production)
    overtime = np.minimum(above(load, plant.capacity), plant.overtime)
    overtime_cost = float((overtime * plant.overtime_cost).sum())
    return PlantEvaluation(
        items=tuple(items),
        production=production,
        load=load,
        overtime=overtime,
        overload=above(load, plant.capacity + plant.overtime),
        overtime_cost=overtime_cost,
        cost=sum(item.cost for item in items) + overtime_cost,
    )


def load_of(plant: Plant, production: Floats) -> Floats:
    """The time that production, by item and period, takes of each resource in each period."""
    running = np.einsum("ir,it->rt", plant.unit_time, production)
    return running + np.einsum("ir,it->rt", plant.setup_time, production > 0)


def time_taken(use: Use, production: Floats) -> Floats:
    """One item's part of one resource's load."""
    return use.unit_time * production + use.setup_time * (production > 0)


def item_violations(plant: Plant, plan: PlantEvaluation) -> list[str]:
    """Each rule or service level that an item's plan breaks, as a sentence."""
    return [
        f"Item {checks.shown(item.name)}: {fault}"
        for item, own in zip(plant.items, plan.items, strict=True)
        for fault in violations(item.case, own)
    ]


def above(load: Floats, limit: Floats) -> Floats:
    """The load beyond a limit, without rounding error."""
    return np.where(load > limit * (1 + LOAD_TOLERANCE), load - limit, 0.0)
