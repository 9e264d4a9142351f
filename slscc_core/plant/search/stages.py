"""The stages of a search, each of which runs only while a gap is left."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.methods import compact, lot_path
from slscc_core.methods.base import Monitor
from slscc_core.model.evaluate import Evaluation, violations
from slscc_core.plant.evaluate import PlantEvaluation
from slscc_core.plant.model import Plant
from slscc_core.plant.search.arrays import PlantArrays
from slscc_core.plant.search.bounds import PlantBounds
from slscc_core.plant.search.improvement import Improvement
from slscc_core.plant.search.incumbent import PlantIncumbent
from slscc_core.plant.search.master import Master
from slscc_core.plant.search.pricing import Pricer
from slscc_core.runtime.progress import Watch

SMALL_CELLS = 1_000  # scenarios × periods of all items, which plain Python prices soon enough
FIRST_TRIES = 3  # to make the first plan fit, before the items are priced


@dataclass(frozen=True, eq=False)
class WarmStart:
    """What an earlier solve of a like plant leaves to the next."""

    prices: Floats
    plans: Sequence[Evaluation | None]  # on the new cases, whose rules they may break
    knows_alone: bool  # so the items need not be planned by themselves again


@dataclass(frozen=True, eq=False)
class PlantSolution:
    """What a search returns: its best plan, the bounds and the prices."""

    plan: PlantEvaluation
    lower_bound: float
    least_overload: float  # above 0 only if it is proven that nothing fits
    prices: Floats | None  # None if the search was stopped before it had any
    alone: dict[int, Evaluation]  # the items that were also planned by themselves


def search(plant: Plant, monitor: Monitor, workers: int, start: WarmStart | None) -> PlantSolution:
    """Search for the best plan of a plant whose items each have a plan by themselves."""
    arrays = PlantArrays(plant)
    best = PlantIncumbent(arrays, monitor)
    master = Master(arrays, np.zeros(plant.capacity.shape) if start is None else start.prices)
    master.add(best.plans)
    with ThreadPoolExecutor(workers + 1) as threads:  # one more, for the proof
        pricer = Pricer(arrays, threads, workers, Watch(cancelled=monitor.should_stop))
        bounds = PlantBounds(best, master, pricer, workers)
        try:
            _run_stages(bounds, Improvement(bounds, threads, workers), start)
        except BaseException:
            monitor.time_limit = 0  # or the threads would first finish their round
            raise
    is_priced = np.isfinite(master.value) and not master.is_overloaded
    return PlantSolution(
        plan=best.plan,
        lower_bound=bounds.cost,
        least_overload=bounds.overload if bounds.is_infeasible else 0.0,
        prices=master.prices if is_priced else None,
        alone={i: item.plan for i, item in pricer.alone.items()},
    )


def _run_stages(bounds: PlantBounds, improvement: Improvement, start: WarmStart | None) -> None:
    best, master, monitor = bounds.best, bounds.master, bounds.monitor
    if start is not None:
        _resume(bounds, start)
    bounds.mix()
    if start is None or not best.plan.fits:  # an earlier plan that still fits changes only if it must
        best.offer(master.heaviest())
    for _ in range(FIRST_TRIES):
        if not (best.plan.fits or master.is_overloaded):
            improvement.run(tries=1)
    _wait_for_kernels(bounds.arrays, monitor)
    if not (monitor.should_stop() or (start is not None and start.knows_alone)):
        bounds.plan_alone()
        bounds.mix()
    bounds.price()
    if not (bounds.is_proven and master.prices.any()):
        best.offer(master.heaviest())
    if start is None:
        bounds.price_finely()
    improvement.run()


def _resume(bounds: PlantBounds, start: WarmStart) -> None:
    arrays, plans = bounds.arrays, []
    for i, (case, plan) in enumerate(zip(arrays.cases, start.plans, strict=True)):
        if plan is not None:
            is_valid = not violations(case, plan)
            old = arrays.first_plans[i]._replace(production=plan.production)
            plans.append(arrays.item_plan(i, plan) if is_valid else bounds.refitted(old))
    bounds.master.add(plans)
    bounds.best.offer(plans)


def _wait_for_kernels(arrays: PlantArrays, monitor: Monitor) -> None:
    """After an installation, an item's few moments in a round would all go to waiting for the compiler."""
    if sum(case.demand.size for case in arrays.cases if len(case.weights) > 1) > SMALL_CELLS:
        lot_path.COMPILER.wait_off_the_clock(monitor)
    if arrays.is_ruled.any() or arrays.is_whole.any():
        compact.COMPILER.wait_off_the_clock(monitor)
