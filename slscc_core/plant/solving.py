"""The one entry point for a plant: search, and check every item and every load."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from slscc_core.common import checks
from slscc_core.common.errors import InputError, MethodError, SolverError
from slscc_core.common.words import listed, quantity
from slscc_core.methods import registry
from slscc_core.methods.base import Monitor, relative_gap, unsupported
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, covered_names, evaluate
from slscc_core.model.frozen import as_open_orders, frozen_cost, frozen_production
from slscc_core.model.recovery import deferred, late_periods
from slscc_core.model.result import Recovery, Status
from slscc_core.plant import defaults
from slscc_core.plant.evaluate import PlantEvaluation, evaluate_plant, item_violations
from slscc_core.plant.frozen import FrozenPart
from slscc_core.plant.model import Plant
from slscc_core.plant.parts import PlantItem
from slscc_core.plant.result import ItemSchedule, PlantResult, ResourceLoad
from slscc_core.plant.search.bounds import GAP_TOLERANCE
from slscc_core.plant.search.stages import PlantSolution, WarmStart, search
from slscc_core.plant.shortfall import find_shortfalls
from slscc_core.plant.whole_lots import fractional_items, with_whole_lots
from slscc_core.runtime.cores import cores
from slscc_core.runtime.progress import UNWATCHED, Progress, Watch

MODELLED = ("holding_basis", "receipts", "lead_time", "capacity", "min_lot", "lot_multiple")
_FROZEN_OVERLOAD = (
    "The lots that are frozen or already released overload the plant by themselves. "
    "Freeze fewer periods, or add time."
)
_FRACTIONAL = (
    "No plan in whole units was found that fits, so lots of {} are fractional. "
    "Add a little time to the fullest resource."
)


def solve_plant(
    plant: Plant,
    gap: float = defaults.GAP,
    time_limit: float | None = defaults.TIME_LIMIT,
    *,
    start: PlantResult | None = None,
    late: Sequence[int] | None = None,
    whole_lots: bool = False,
    workers: int | None = None,
    watch: Watch = UNWATCHED,
) -> PlantResult:
    """Find the cheapest plan that fits the plant's resources, with a bound that proves it.

    Args:
        plant: The problem.
        gap: The relative distance between cost and bound at which to stop.
        time_limit: Seconds, after which the best plan so far is returned with its bound.
        start: An earlier result for much the same plant, whose prices and plans the search starts from.
        late: For each item, the fewest periods to count as late, where its scenarios are too few to tell.
        whole_lots: Whether items whose demand, stock and rules are whole numbers are to have whole lots.
        workers: Threads; one for each core unless given.
        watch: Takes progress reports, and can cancel the solve.

    Raises:
        InputError: An argument is refused, or an item has a setting that a plant does not model.
    """
    monitor = Monitor(*checks.stopping_rule(gap, time_limit), watch)
    if workers is not None and (not isinstance(workers, int) or workers < 1):
        raise InputError(f"workers: found {checks.shown(workers)}. Write a whole number, 1 or more.")
    if start is not None and not isinstance(start, PlantResult):
        raise InputError(
            f"start: found a {type(start).__name__}. Give the result of a plant's earlier solve."
        )
    for item in plant.items:
        check_modelled(item.case)
    late = [max(late_periods(case), late[i] if late else 0) for i, case in enumerate(plant.cases)]
    frozen = FrozenPart.of(
        plant.with_cases([deferred(case, periods) for case, periods in zip(plant.cases, late, strict=True)])
    )
    monitor.watch = replace(watch, report=lambda event: watch.report(_dearer(event, frozen.cost)))
    earlier = (
        {} if start is None else {item.name: item for item in start.items if start.periods == plant.periods}
    )
    warm = None if start is None or not earlier else _warm_start(plant, frozen.rest, start, earlier)
    solution = search(frozen.rest, monitor, workers := workers or cores(), warm)
    if whole_lots:
        solution = with_whole_lots(frozen.rest, solution, monitor, workers)
    fractional = fractional_items(frozen.rest, solution.plan) if whole_lots and solution.plan.fits else []
    solution = replace(
        solution,
        lower_bound=solution.lower_bound + frozen.cost,
        least_overload=solution.least_overload + frozen.overload,
    )
    plan = _checked(plant, late, solution, frozen)

    bound = min(solution.lower_bound, plan.cost) if plan.fits else solution.lower_bound
    reached = relative_gap(bound, plan.cost) if plan.fits else None
    status = Status.INFEASIBLE if solution.least_overload else ending(reached, monitor.gap, monitor.stopped)
    items = [
        _schedule(item, own, solution.alone.get(i), earlier.get(item.name))
        for i, (item, own) in enumerate(zip(plant.items, plan.items, strict=True))
    ]
    return PlantResult(
        status=status,
        name=plant.name,
        periods=plant.periods,
        seconds=monitor.seconds,
        cost=plan.cost if plan.fits else None,
        lower_bound=None if status is Status.INFEASIBLE else bound,
        gap=reached,
        items=tuple(items),
        resources=_loads(plant, plan, solution),
        overtime_cost=plan.overtime_cost,
        shortfalls=find_shortfalls(plant, plan),
        least_overload=min(solution.least_overload, float(plan.overload.sum())),
        notes=(
            *_late_notes(items),
            *[_FROZEN_OVERLOAD] * bool(frozen.overload),
            *[_FRACTIONAL.format(listed([items[i].name for i in fractional]))] * bool(fractional),
        ),
        trace=tuple(_dearer(event, frozen.cost) for event in monitor.trace),
    )


def ending(reached: float | None, gap: float, stopped: Status | None) -> Status:
    """The status of a solve that has not proven its plant infeasible."""
    is_proven = reached is not None and reached <= max(gap, GAP_TOLERANCE)
    return Status.OPTIMAL if is_proven else stopped or Status.FEASIBLE


def check_modelled(case: Case) -> None:
    """Refuse an item with a setting or a size that a plant cannot take."""
    place = f"item {checks.shown(case.name)}"
    if reason := unsupported(as_open_orders(case), MODELLED):
        raise MethodError(
            f"{place}: a plant cannot take it, as {reason}. Give it a service level and the policy fixed, "
            "or plan it on its own: with `slscc solve` as a case, or `slscc plan` without --resources."
        )
    try:
        registry.choose(case, "auto")
    except MethodError as error:
        raise MethodError(f"{place}: {error}") from None


def _dearer(event: Any, cost: float) -> Any:
    """The search's report with the cost of the frozen lots, which it does not know of."""
    if not isinstance(event, Progress):
        return event
    return replace(event, lower_bound=event.lower_bound + cost, cost=event.cost + cost)


def _warm_start(
    plant: Plant, feasible: Plant, start: PlantResult, earlier: dict[str, ItemSchedule]
) -> WarmStart:
    known = {resource.name: resource.price for resource in start.resources}
    prices = np.array([known.get(resource.name, [0.0] * plant.horizon) for resource in plant.resources])
    plans: list[Evaluation | None] = []
    for item, case in zip(feasible.items, plant.cases, strict=True):
        if (old := earlier.get(item.name)) is None:
            plans.append(None)
        else:
            names = item.case.scenarios.names
            covered = np.isin(names, old.covered) if names else np.ones(1, bool)
            free = np.arange(plant.horizon) >= len(case.frozen_lots)
            plans.append(evaluate(item.case, np.array(old.production) * free, covered))
    knows_alone = all(_alone_in(earlier.get(item.name), item.case) for item in plant.items)
    return WarmStart(prices.reshape(plant.capacity.shape), plans, knows_alone)


def _alone_in(old: ItemSchedule | None, case: Case) -> tuple[list[float], float] | None:
    """The item's lots and cost by itself, if an earlier result has them for this very case."""
    if old is None or old.production_alone is None or old.cost_alone is None:
        return None
    return (old.production_alone, old.cost_alone) if old.fingerprint == case.fingerprint else None


def _checked(plant: Plant, late: list[int], solution: PlantSolution, frozen: FrozenPart) -> PlantEvaluation:
    """The plan, evaluated afresh on the demand as it really falls due."""
    found = zip(plant.cases, solution.plan.items, frozen.production, late, strict=True)
    items = [evaluate(case, own.production + kept, own.covered, t) for case, own, kept, t in found]
    plan = evaluate_plant(plant, items)
    faults = item_violations(plant, plan)
    if plan.fits and solution.lower_bound > plan.cost * (1 + 10 * GAP_TOLERANCE) + 1e-6:
        faults.append("Its lower bound is above its cost.")
    if faults:
        raise SolverError(f"The plant's plan failed the check. {faults[0]}")
    return plan


def _schedule(
    item: PlantItem, plan: Evaluation, alone: Evaluation | None, old: ItemSchedule | None
) -> ItemSchedule:
    case = item.case
    by_itself = _alone_in(old, case)
    if alone is not None:
        by_itself = (alone.production + frozen_production(case)).tolist(), alone.cost + frozen_cost(case)
    if by_itself and plan.cost <= by_itself[1] * (1 + 1e-12):  # then sharing has moved nothing that counts
        by_itself = plan.production.tolist(), plan.cost
    recovery = None
    if plan.late_periods:
        late = Recovery(Status.FEASIBLE, "", 0.0, evaluation=plan, case=case)
        recovery = {"service_from": late.service_from, "expected_shortage": late.expected_shortage}
    return ItemSchedule(
        name=item.name,
        production=plan.production.tolist(),
        covered=covered_names(case, plan),
        cost=plan.cost,
        service_level=plan.service_level,
        expected_cost=plan.expected_cost,
        lead_time=case.lead_time,
        uses=tuple(item.uses),
        fingerprint=case.fingerprint,
        production_alone=by_itself[0] if by_itself else None,
        cost_alone=by_itself[1] if by_itself else None,
        recovery=recovery,
    )


def _loads(plant: Plant, plan: PlantEvaluation, solution: PlantSolution) -> tuple[ResourceLoad, ...]:
    prices = solution.prices if plan.fits and solution.prices is not None else np.zeros(plan.load.shape)
    tables = (plant.capacity, plan.load, plan.overtime, prices, plant.overtime, plan.overload)
    return tuple(
        ResourceLoad(resource.name, *(table[r].tolist() for table in tables))
        for r, resource in enumerate(plant.resources)
    )


def _late_notes(items: Sequence[ItemSchedule]) -> tuple[str, ...]:
    late = {item.name: item.recovery for item in items if item.recovery}
    if not late:
        return ()
    shortage = quantity(sum(recovery["expected_shortage"] for recovery in late.values()))
    who = "is late by itself, and joins" if len(late) == 1 else "are late by themselves, and each joins"
    return (
        f"{listed(list(late))} {who} with its recovery plan: lead time, frozen lots or its own capacity "
        f"put the service level out of reach at first. Expect {shortage} units late.",
    )
