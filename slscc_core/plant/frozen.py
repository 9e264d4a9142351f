"""A plant with frozen lots, as one without that the search can solve."""

from dataclasses import dataclass, replace

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.frozen import as_open_orders, frozen_cost, frozen_production
from slscc_core.plant.evaluate import LOAD_TOLERANCE, above, load_of
from slscc_core.plant.model import Plant
from slscc_core.plant.parts import Resource


@dataclass(frozen=True, eq=False)
class FrozenPart:
    """What the frozen lots add to every plan of the `rest`."""

    rest: Plant  # in which they are open orders, and the time that they take is gone
    production: Floats  # by item and period
    cost: float  # with the overtime that they need by themselves
    overload: float

    @classmethod
    def of(cls, plant: Plant) -> "FrozenPart":
        """Take the frozen lots out of a plant."""
        production = np.array([frozen_production(case) for case in plant.cases])
        if not any(len(case.frozen_lots) for case in plant.cases):
            return cls(plant, production, 0.0, 0.0)
        load = load_of(plant, production)
        extra = above(load, plant.capacity)
        noise = LOAD_TOLERANCE * load
        capacity, overtime = (
            np.where(left > noise, left, 0.0) for left in (plant.capacity - load, plant.overtime - extra)
        )
        rest = Plant(
            [replace(item, case=as_open_orders(item.case)) for item in plant.items],
            [
                Resource(resource.name, capacity[r], overtime[r], resource.overtime_cost)
                for r, resource in enumerate(plant.resources)
            ],
        )
        overtime_cost = float((np.minimum(extra, plant.overtime) * plant.overtime_cost).sum())
        overload = float(above(load, plant.capacity + plant.overtime).sum())
        return cls(rest, production, sum(map(frozen_cost, plant.cases)) + overtime_cost, overload)
