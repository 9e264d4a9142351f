"""Synthetic plants, the same for the same seed."""

import numpy as np

from benchmarks.recipe import recipe_case
from slscc_core.model.scenarios import Scenarios
from slscc_core.plant.model import Plant
from slscc_core.plant.parts import PlantItem, Resource, Use

FIRM = 2


def recipe_plant(
    items: int, periods: int, scenarios: int, load: float, overtime: bool = False, seed: int = 0
) -> Plant:
    """Items of the project's recipe on one line. Mean demand and a set-up every second period make `load`.

    Overtime is up to 20% of the capacity, at 5 for each unit of time.
    """
    rng = np.random.default_rng(seed)
    made, time = [], 0.0
    for n in range(items):
        drawn = recipe_case(periods, scenarios, 0.95, ("iid", "ar")[n % 2], seed=10_000 * seed + n)
        # The recipe has more firm periods; those beyond two take each scenario's last values.
        spare = drawn.scenarios.demand[:, drawn.scenarios.demand.shape[1] - (drawn.firm_periods - FIRM) :]
        case = drawn.replace(
            name=f"item {n + 1}",
            firm_demand=drawn.firm_demand[:FIRM],
            scenarios=Scenarios(np.hstack([drawn.scenarios.demand, spare])),
            unit_cost=0,
            initial_stock=int(rng.integers(200)),
        )
        use = Use("line", round(rng.uniform(0.5, 1.5), 2), int(rng.integers(10, 51)))
        made.append(PlantItem(case, [use]))
        time += use.unit_time * case.demand.mean() + use.setup_time / 2
    capacity = round(time / load)
    line = Resource("line", capacity, round(0.2 * capacity) * overtime, 5 * overtime)
    return Plant(made, [line], f"{items} × {periods} × {scenarios}, {load:.0%}{', overtime' * overtime}")
