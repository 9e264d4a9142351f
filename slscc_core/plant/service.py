"""Keep each item's promise on fresh demand after capacity has moved its lots.

An item joins with the case that calibration settled on for it alone. Other lots meet other paths, so the
plant is solved again, giving up fewer scenarios of each item that the tuning paths no longer confirm. The
figures that are reported come from a third set of paths.
"""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from slscc_core.common import checks
from slscc_core.demand.model import DemandModel
from slscc_core.model.case import Case
from slscc_core.model.evaluate import never_short, replay
from slscc_core.model.recovery import late_periods
from slscc_core.model.result import Status
from slscc_core.planning.calibration import REPORTING, TUNING, Z_CONFIRMED, Verdict
from slscc_core.planning.plan import Plan
from slscc_core.planning.validation import FRESH_PATHS, Basis, on_paths, summarise, wilson
from slscc_core.plant import defaults
from slscc_core.plant.model import Plant
from slscc_core.plant.result import ItemSchedule, PlantResult
from slscc_core.plant.solving import ending, solve_plant
from slscc_core.runtime.cores import cores
from slscc_core.runtime.progress import UNWATCHED, Watch
from slscc_core.runtime.time_budget import TimeBudget

MOST_SOLVES = 8
FIRST_SHARE, LATER_SHARE = 0.7, 0.4  # of the time that is left
FIRST_GAP = 0.7  # of the gap asked for, which leaves the corrections room to keep the plan
MARGIN = 0.05  # of the promised risk, so that one correction is usually enough


@dataclass(frozen=True, eq=False)
class PlanAlone:
    """What a plant needs of an item's own calibrated plan."""

    case: Case
    model: DemandModel
    promised: float
    late: int  # periods
    production: list[float]
    covered: list[str]
    cost: float
    validation: dict[str, Any]
    calibration: dict[str, Any] | None

    @classmethod
    def of(cls, plan: Plan) -> "PlanAlone":
        """From a plan that has a demand model. For a late item, that is its recovery."""
        shown, result = plan.shown, plan.shown.result
        assert (
            plan.promised
            and plan.model
            and shown.validation
            and result.evaluation
            and result.covered is not None
        )
        return cls(
            shown.case,
            plan.model,
            plan.promised,
            result.evaluation.late_periods,
            result.evaluation.production.tolist(),
            result.covered,
            result.evaluation.cost,
            shown.validation.to_dict(),
            shown.calibration.to_dict() if shown.calibration else None,
        )

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON values."""
        return vars(self) | {"case": self.case.to_dict(), "model": self.model.to_dict()}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "PlanAlone":
        """Back from what `to_dict` gave."""
        parts: dict[str, Any] = {
            "case": Case.from_dict(data["case"]),
            "model": DemandModel.from_dict(data["model"]),
        }
        return cls(**data | parts)


def plan_plant(
    plant: Plant,
    alone: Sequence[PlanAlone],
    gap: float = defaults.GAP,
    time_limit: float | None = defaults.TIME_LIMIT,
    *,
    seed: int = 0,
    start: PlantResult | None = None,
    workers: int | None = None,
    watch: Watch = UNWATCHED,
) -> PlantResult:
    """Solve a plant of the cases in `alone`, keep the items calibrated, and validate them on fresh demand.

    `time_limit` is for all solves together. `seed` is that of the items' own plans.
    """
    gap, time_limit = checks.stopping_rule(gap, time_limit)
    budget, promises = TimeBudget(time_limit), [_Promise(own, seed) for own in alone]
    is_calibrated = any(own.calibration for own in alone)
    options: dict[str, Any] = {"late": [own.late for own in alone], "workers": workers, "watch": watch}
    seconds = 0.0

    def solved(plant: Plant, earlier: PlantResult | None, gap: float, share: float) -> PlantResult:
        nonlocal seconds
        start = _start(plant, alone, earlier)
        result = solve_plant(plant, gap, budget.remaining * share, start=start, whole_lots=True, **options)
        budget.spend(result.seconds)
        seconds += result.seconds
        return result

    result = solved(plant, start, *((FIRST_GAP * gap, FIRST_SHARE) if is_calibrated else (gap, 1)))
    unconfirmed = Verdict.STOPPED
    with ThreadPoolExecutor(workers or cores()) as threads:
        for _ in range(MOST_SOLVES - 1):
            if not result.fits or result.status is Status.CANCELLED or budget.remaining <= 0:
                break
            cases = list(threads.map(_Promise.tightened, promises, plant.cases, result.items))
            if all(new is old for new, old in zip(cases, plant.cases, strict=True)):
                unconfirmed = Verdict.OUT_OF_REACH
                break
            tighter = plant.with_cases(cases)
            again = solved(tighter, result, max(gap, min(1.2 * (result.gap or 0), 0.5)), LATER_SHARE)
            if not again.fits:
                unconfirmed = Verdict.OUT_OF_REACH if again.status is Status.INFEASIBLE else unconfirmed
                break
            plant, result = tighter, again
        if result.status is Status.INFEASIBLE:
            unconfirmed = Verdict.OUT_OF_REACH
        verdicts = [unconfirmed] * len(alone)
        items = tuple(threads.map(_Promise.validated, promises, plant.cases, result.items, verdicts))
    return replace(result, items=items, seconds=seconds, status=_status(result, gap, watch))


def _status(result: PlantResult, gap: float, watch: Watch) -> Status:
    """By the gap asked for, which the last solve may not have had."""
    if result.status is Status.INFEASIBLE:
        return result.status
    if watch.cancelled():
        return Status.CANCELLED
    return ending(result.gap, gap, Status.TIME_LIMIT if result.status is Status.OPTIMAL else result.status)


def _start(plant: Plant, alone: Sequence[PlanAlone], earlier: PlantResult | None) -> PlantResult:
    """The earlier result, or else the items' own plans. Either way it has those to compare with."""
    earlier = earlier if earlier is not None and earlier.periods == plant.periods else None
    known = {item.name: item for item in earlier.items} if earlier else {}
    items = []
    for item, own in zip(plant.items, alone, strict=True):
        schedule = known.get(item.name) or ItemSchedule(
            item.name, own.production, own.covered, 0, 0, 0, 0, (), ""
        )
        by_itself: dict[str, Any] = {"production_alone": own.production, "cost_alone": own.cost}
        items.append(replace(schedule, fingerprint=item.case.fingerprint, **by_itself))
    resources = earlier.resources if earlier else ()
    return PlantResult(Status.FEASIBLE, None, plant.periods, 0, None, None, None, tuple(items), resources)


class _Promise:
    """One item's risk on the tuning paths, and its service on the reporting paths."""

    def __init__(self, alone: PlanAlone, seed: int) -> None:
        self.alone, self.seed = alone, seed
        self.is_sampled = alone.case.firm_periods < alone.case.horizon
        self.allowed = wilson(1 - alone.promised, FRESH_PATHS, Z_CONFIRMED)[0]
        self._risks: dict[tuple[float, ...], float] = {}

    def excess(self, production: list[float]) -> float:
        """The risk above what confirms the promise or, where the item cannot keep it, above its own."""
        alone = self.alone
        if not (alone.calibration and self.is_sampled) or production == alone.production:
            return 0.0
        if tuple(production) not in self._risks:
            demand = alone.model.paths(alone.case, FRESH_PATHS, (self.seed, TUNING)).cumsum(axis=1)
            for lots in {tuple(production), tuple(alone.production)} - self._risks.keys():
                stock = replay(alone.case, np.array(lots), demand).stock
                self._risks[lots] = 1 - float(never_short(stock, alone.late).mean())
        return self._risks[tuple(production)] - max(self.allowed, self._risks[tuple(alone.production)])

    def tightened(self, case: Case, item: ItemSchedule) -> Case:
        """The case with fewer scenarios to give up; itself if it needs no fewer, or can have none."""
        count, excess = len(case.weights), self.excess(item.production)
        missed = min(int(case.risk_budget * count), round((1 - item.service_level) * count))
        if excess <= 0 or missed == 0:
            return case
        fewer = math.ceil((excess + MARGIN * (1 - self.alone.promised)) * count)
        tighter = case.replace(service_level=round(1 - max(missed - fewer, 0) / count, 12))
        return tighter if late_periods(tighter) <= self.alone.late else case

    def validated(self, case: Case, item: ItemSchedule, unconfirmed: Verdict) -> ItemSchedule:
        """The item with what it delivers on fresh demand, and how calibration ended."""
        alone, validation = self.alone, self.alone.validation
        if self.is_sampled and item.production != alone.production:
            fresh = alone.model.paths(case, FRESH_PATHS, (self.seed, REPORTING))
            validation = summarise(
                on_paths(case, np.array(item.production), fresh), Basis.FRESH, late=alone.late
            ).to_dict()
        calibration = alone.calibration and alone.calibration | {"solved_for": case.service_level}
        if calibration and self.excess(item.production) > 0:
            calibration["verdict"] = unconfirmed.value
        elif calibration and calibration["verdict"] == Verdict.NOT_NEEDED and case is not alone.case:
            calibration["verdict"] = Verdict.CONFIRMED.value
        return replace(
            item, promised_service_level=alone.promised, validation=validation, calibration=calibration
        )
