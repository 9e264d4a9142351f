"""Whole lots for goods that are sold whole.

By itself such an item gets whole lots, but a full resource can end a lot anywhere. A search in multiples of
one is slower, so the plant is searched without them first. Its bound holds for whole lots too.
"""

import math
from dataclasses import replace

import numpy as np

from slscc_core.demand.model import in_whole_units
from slscc_core.methods.base import Monitor, relative_gap
from slscc_core.model.case import Case
from slscc_core.model.evaluate import evaluate
from slscc_core.plant.evaluate import PlantEvaluation, evaluate_plant, item_violations, load_of
from slscc_core.plant.model import Plant
from slscc_core.plant.search.arrays import PlantArrays
from slscc_core.plant.search.bounds import GAP_TOLERANCE
from slscc_core.plant.search.highs import Program
from slscc_core.plant.search.quantities import OPTIONS, FixedSetups
from slscc_core.plant.search.stages import PlantSolution, WarmStart, search
from slscc_core.runtime.progress import Watch

ROUNDING_SECONDS = 5.0  # at most, also after the time limit
SEARCH_SHARE = 0.25  # of the time limit, which a second search gets even if less is left


def fractional_items(plant: Plant, plan: PlantEvaluation) -> list[int]:
    """The items that are sold whole and have a lot that is not."""
    lots = zip(plant.cases, plan.production, strict=True)
    return [i for i, (case, own) in enumerate(lots) if not in_whole_units(own) and _is_sold_whole(case)]


def with_whole_lots(plant: Plant, solution: PlantSolution, monitor: Monitor, workers: int) -> PlantSolution:
    """The solution in whole lots. It stays as it is if they would overload a resource that it does not."""
    if not (fractional := fractional_items(plant, solution.plan)):
        return solution
    whole = plant.with_cases([c.replace(lot_multiple=1) if _is_sold_whole(c) else c for c in plant.cases])
    arrays, clock = PlantArrays(whole), Monitor(time_limit=ROUNDING_SECONDS)
    plan = _rounded(arrays, solution.plan, fractional, clock) or _rounded(
        arrays, solution.plan, list(range(len(plant.items))), clock
    )
    if not solution.plan.fits:  # whole or not, no plan has less overload than was proven
        return replace(solution, plan=plan or solution.plan)

    def is_proven(cost: float) -> bool:
        gap = max(monitor.gap, GAP_TOLERANCE)
        return math.isfinite(cost) and relative_gap(solution.lower_bound, cost) <= gap

    if plan and (is_proven(plan.cost) or monitor.should_stop()):
        return replace(solution, plan=plan)
    second: Monitor = Monitor(
        monitor.gap,
        max(monitor.remaining, SEARCH_SHARE * monitor.time_limit),
        Watch(cancelled=lambda: monitor.watch.cancelled() or is_proven(second.cost)),
    )
    prices = np.zeros(plant.capacity.shape) if solution.prices is None else solution.prices
    found = search(whole, second, workers, WarmStart(prices, (plan or solution.plan).items, knows_alone=True))
    monitor.should_stop()  # records the reason, if the time is up by now
    if not (fitting := [own for own in (plan, found.plan) if own and own.fits]):
        return solution
    best = min(fitting, key=lambda own: own.cost)
    return replace(solution, plan=best, lower_bound=max(solution.lower_bound, found.lower_bound))


def _is_sold_whole(case: Case) -> bool:
    """With whole rules as well, a lot multiple of one takes no plan's service out of reach."""
    figures = case.demand, case.free_supply, case.capacity, case.min_lot
    return not case.lot_multiple and all(in_whole_units(np.asarray(f)) for f in figures if f is not None)


def _rounded(
    arrays: PlantArrays, plan: PlantEvaluation, items: list[int], clock: Monitor
) -> PlantEvaluation | None:
    """The cheapest quantities for these items on the same set-ups, in the time that the others leave.

    None if they break a rule, or overload a resource that the plan did not.
    """
    plant, program, others = arrays.plant, Program(), plan.production.copy()
    others[items] = 0
    taken = load_of(plant, others) + plant.setup_time[items].T @ (plan.production[items] > 0)
    rows = arrays.load_rows(program, taken, arrays.penalty)
    fixed = FixedSetups(arrays, program, rows, [arrays.item_plan(i, plan.items[i]) for i in items])
    if (values := program.solve(clock.should_stop, None, **OPTIONS).values) is None:
        return None
    plans = list(plan.items)
    for i, own in zip(items, fixed.read(values), strict=True):
        plans[i] = evaluate(plant.cases[i], own.production, own.envelope.covered)
    rounded = evaluate_plant(plant, plans)
    newly_overloaded = rounded.overload.any(axis=1) & ~plan.overload.any(axis=1)
    return None if newly_overloaded.any() or item_violations(plant, rounded) else rounded
