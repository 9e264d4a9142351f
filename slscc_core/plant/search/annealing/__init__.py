"""Simulated annealing on the lots. It finds set-ups that fit a tight plant far sooner than a MIP does.

As it cools, the prices react ever more stiffly to the load. That leaves plans which fit or nearly do, for a
linear program to finish.
"""

from collections.abc import Callable, Sequence

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.methods.compiler import Compiler
from slscc_core.model.case import Case
from slscc_core.plant.evaluate import load_of
from slscc_core.plant.model import Plant
from slscc_core.plant.parts import PlantItem, Resource
from slscc_core.plant.search.annealing import moves
from slscc_core.plant.search.arrays import Envelope, ItemPlan, PlantArrays, stacked
from slscc_core.plant.search.quantities import exact_plans

STAGES, QUENCH = 30, 4  # of cooling, and of a last steep rise in stiffness
MOVES_PER_CALL = 100_000  # between two looks at the clock
# Each run draws its settings from these ranges, in units of a usual lot's cost and time.
FIRST_TEMPERATURE, LAST_TEMPERATURE = (0.015, 0.07), (0.002, 0.01)
FIRST_STIFFNESS, LAST_STIFFNESS = (0.15, 1.5), (4.0, 30.0)
DRIFT = (0.01, 0.08)


def anneal(
    arrays: PlantArrays,
    plans: Sequence[ItemPlan],
    others: Sequence[Envelope],
    prices: Floats,
    steps: float,
    margin: float,
    seed: int,
    should_stop: Callable[[], bool],
) -> list[list[ItemPlan]]:
    """Plans from the later stages of one run of about so many steps, on the same envelopes or `others`.

    It aims `margin` of a usual lot's time below the capacity, as its loads end on either side of the aim.
    """
    plant, rng = arrays.plant, np.random.default_rng(seed)
    envelopes = sorted([*(plan.envelope for plan in plans), *others], key=lambda envelope: envelope.item)
    problem, lots = _problem(arrays, envelopes), np.array([plan.production for plan in plans])
    load, count = load_of(plant, lots), (lots > 0).sum(axis=1)
    chosen = problem.first_envelope[:-1].copy()
    holding = (problem.rate[chosen, 0] - problem.rate[chosen, -1]) * problem.level[chosen, -1] / plant.horizon
    lot_cost = (2 * (arrays.setup_cost * (lots > 0)).sum() or np.abs(holding).sum() or 1.0) / max(
        count.sum(), 1
    )
    lot_time = load.sum(axis=1) / np.maximum(count @ (plant.unit_time + plant.setup_time > 0), 1)
    problem = problem._replace(capacity=np.maximum(plant.capacity - margin * lot_time[:, None], 0))
    scratch = np.zeros((2, plant.horizon)), np.zeros(plant.horizon + 3, np.int64)
    walk = moves.Walk(chosen, lots, load, prices.copy(), np.ones(len(load)), *scratch, np.array([seed]))

    def drawn(ends: tuple[float, float]) -> float:
        return float(np.exp(rng.uniform(*np.log(ends))))

    temperatures = np.geomspace(drawn(FIRST_TEMPERATURE), drawn(LAST_TEMPERATURE), STAGES + QUENCH)
    stiffness = np.geomspace(drawn(FIRST_STIFFNESS), drawn(LAST_STIFFNESS), STAGES)
    stiffness = np.append(stiffness, stiffness[-1] * 4.0 ** np.arange(1, QUENCH + 1))
    drift, sweeps = drawn(DRIFT), int(steps / STAGES / lots.size) + 1
    found: list[list[ItemPlan]] = []
    calls = sweeps * lots.size // MOVES_PER_CALL + 1
    every = 3 if lots.size <= 1_000 and not arrays.is_whole.any() else STAGES
    for stage, temperature in enumerate(temperatures):
        walk.stiffness[:] = stiffness[stage] * lot_cost / np.where(lot_time > 0, lot_time, 1) ** 2
        for _ in range(calls):
            if should_stop():
                return found
            moves.sweep(problem, walk, max(1, sweeps // calls), temperature * lot_cost, drift)
        if stage == STAGES + QUENCH - 1 or (stage >= STAGES // 2 and stage % every == 0):
            found.append(exact_plans(arrays, [envelopes[k] for k in chosen], lots > 0, lots.cumsum(axis=1)))
    return found


def _rehearse() -> None:
    arrays = PlantArrays(Plant([PlantItem(Case([1, 2], name="item"))], [Resource("line", 1)]))
    anneal(arrays, arrays.first_plans, [], np.zeros((1, 2)), 1, 0, 0, lambda: False)


def _problem(arrays: PlantArrays, envelopes: Sequence[Envelope]) -> moves.Problem:
    plant = arrays.plant
    owner, level, rate, constant = stacked(envelopes)
    ends = np.arange(len(plant.items) + 1)
    item, resource = np.nonzero(plant.unit_time + plant.setup_time)
    return moves.Problem(
        first_envelope=owner.searchsorted(ends),
        level=level,
        rate=rate,
        constant=constant,
        setup_cost=arrays.setup_cost,
        largest=arrays.largest,
        smallest=arrays.smallest,
        multiple=arrays.lot_unit * arrays.is_whole,
        first_use=item.searchsorted(ends),
        resource=resource.copy(),
        unit_time=plant.unit_time[item, resource],
        setup_time=plant.setup_time[item, resource],
        capacity=plant.capacity,
        overtime=plant.overtime,
        overtime_cost=plant.overtime_cost,
    )


COMPILER = Compiler(__name__, _rehearse)
