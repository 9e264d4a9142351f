"""Cost against the level of the target."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

import numpy as np

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.common.words import percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.feasibility import within_reach
from slscc_core.model.keys import SETTINGS, TARGETS, setting_name
from slscc_core.model.result import Status
from slscc_core.model.summary import unfinished
from slscc_core.planning.plan import Plan, plan_case
from slscc_core.planning.service_text import falls_short
from slscc_core.planning.working_case import WorkingCase
from slscc_core.runtime.progress import UNWATCHED, Step, Watch
from slscc_core.runtime.time_budget import TimeBudget
from slscc_core.what_if.changes import cost_change
from slscc_core.what_if.levels import FILL_RATES, at_level, level_of, level_text, shortage_costs

LEVELS = (0.8, 0.825, 0.85, 0.875, 0.9, 0.925, 0.95, 0.96, 0.97, 0.98, 0.99, 1.0)
FORECAST_LEVELS = (0.8, 0.825, 0.85, 0.875, 0.9, 0.92, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99)
MAX_POINTS = 200


@dataclass(frozen=True)
class Point:
    """The plan for one promised level. An infeasible level has a reason and its recovery's figures only."""

    service_level: float | None  # of this, `fill_rate` and `shortage_cost`, the case's target is given
    status: Status
    cost: float | None = None
    lower_bound: float | None = None
    gap: float | None = None
    expected_cost: float | None = None
    reached_service_level: float | None = None  # on fresh demand where the generator is known
    price_per_point: float | None = None  # of one more percentage point, up to the next level with a plan
    production: list[float] | None = None
    reason: str | None = None
    falls_short: bool = False  # even when calibrated, so its cost is not the price of this level
    recovery_cost: float | None = None
    service_from: str | None = None  # of the recovery plan, if it catches up
    covers: float = 0.0  # the probability of the covered scenarios: the plan stays optimal up to this level
    fill_rate: float | None = None
    shortage_cost: float | None = None
    reached_fill_rate: float | None = None
    stopped: bool = False  # before the solve had ended by itself

    @classmethod
    def of(cls, plan: Plan) -> Self:
        """A plan's place on the frontier, at the level that it promises."""
        result, validation, shown = plan.result, plan.validation, plan.shown
        assert shown.result.evaluation
        level: dict[str, Any] = {
            "service_level": None,
            plan.case.target: plan.promised or level_of(plan.case),
        }
        return cls(
            **level,
            status=result.status,
            cost=result.cost,
            lower_bound=result.lower_bound,
            gap=result.gap,
            expected_cost=result.expected_cost,
            reached_service_level=validation.service_level if validation else None,
            production=result.production,
            reason=result.shortfall.message if result.shortfall else None,
            falls_short=bool(plan.calibration and validation and falls_short(plan, validation)),
            recovery_cost=result.recovery.cost if result.recovery else None,
            service_from=result.recovery.service_from if result.recovery else None,
            covers=float(shown.case.weights[shown.result.evaluation.covered].sum()),
            reached_fill_rate=validation.fill_rate if validation else None,
            stopped=unfinished(shown.result),
        )

    @property
    def target(self) -> str:
        """The key of the target that the frontier varies."""
        return next(key for key in TARGETS if getattr(self, key) is not None)

    @property
    def level(self) -> float:
        """The target's value at this point."""
        return getattr(self, self.target)

    @property
    def reached(self) -> float | None:
        """The service level that is reached if that is the target, and otherwise the fill rate."""
        return self.reached_service_level if self.target == "service_level" else self.reached_fill_rate

    @property
    def shown_cost(self) -> float:
        """The cost of the plan to follow, on time or late."""
        return self.cost or self.recovery_cost or 0.0

    @property
    def remark(self) -> str:
        """The point's status in a few words, such as "Proven optimal" or "Not delivered"."""
        if self.status is Status.INFEASIBLE:
            return f"Late: service from {self.service_from}" if self.service_from else "Never catches up"
        if self.status is not Status.OPTIMAL and self.gap is not None:
            return f"Not proven: {percent(self.gap, 2)} gap"
        return "Not delivered" if self.falls_short else "Replayed" if self.gap is None else "Proven optimal"

    def to_dict(self) -> dict[str, Any]:
        """The point as JSON values, without the other targets and what is only for drawing."""
        data = asdict(self) | {"status": self.status.value}
        unused = {*TARGETS, "falls_short", "covers", "stopped"} - {self.target}
        if self.target == "service_level":
            unused.add("reached_fill_rate")
        return {self.target: self.level} | {key: value for key, value in data.items() if key not in unused}


def default_levels(work: WorkingCase) -> list[float]:
    """About a dozen levels, whatever the case's own."""
    case = work.case
    if case.target != "service_level":
        return list(FILL_RATES) if case.target == "fill_rate" else shortage_costs(case)
    if not len(case.scenarios):
        return [1.0]
    if work.model is None and (steps := _steps(case)):
        return steps
    levels = list(FORECAST_LEVELS if work.model else LEVELS)
    reach = _shown(float(case.weights[within_reach(case)].sum()))
    if not 0 < reach < levels[-1]:
        return levels
    if reach < levels[3]:
        levels = [*(_shown(level) for level in np.linspace(0.75 * reach, reach, 8)), *levels[2::3]]
    return sorted({*levels, reach} - {0.0})


def around_own_level(case: Case) -> list[float]:
    """The default levels, with the case's own among them."""
    levels = default_levels(WorkingCase(case))
    if len(levels) >= len(LEVELS):
        levels.remove(min(levels, key=lambda level: abs(level - level_of(case))))
    return sorted({*levels, level_of(case)})


def frontier(
    work: WorkingCase,
    levels: Sequence[float],
    *,
    time_limit: float | None = None,
    watch: Watch = UNWATCHED,
    **solver: Any,
) -> list[Point]:
    """One point for each level, lowest first. The time limit is shared; a cancel keeps the points so far."""
    if not 0 < len(levels) <= MAX_POINTS:
        raise InputError(f"levels: found {len(levels)}. Give 1 to {MAX_POINTS}, such as 0.9,0.95,0.99.")
    target = work.case.target
    if target == "shortage_cost":
        checks.amounts(levels, "levels")
    elif (bad := next((level for level in levels if not 0 < level <= 1), None)) is not None:
        raise InputError(f"levels: found {bad:g}. Write each above 0 and at most 1, such as 0.95 or 95%.")
    # High levels solve fastest, so they go first and leave their time to the rest.
    levels = sorted(set(levels), reverse=True)
    points: list[Point] = []
    for level, seconds in zip(levels, TimeBudget(time_limit).shares(len(levels)), strict=True):
        if points and watch.cancelled():
            break
        watch.report(Step(len(points), len(levels), f"{setting_name(target)} {level_text(target, level)}"))
        case = at_level(work.case, level)
        plan = plan_case(
            case, work.model, calibrate=work.calibrate, time_limit=seconds, watch=watch.quiet(), **solver
        )
        points.append(Point.of(plan))
    return priced(points)


def priced(points: Sequence[Point]) -> list[Point]:
    """The points in order of level, each with the price of a further point of service.

    Of two points at one level the later counts.
    """
    ordered = sorted({point.level: point for point in points}.values(), key=lambda p: -p.level)
    done: list[Point] = []
    above = None
    for point in ordered:
        price = None
        if point.cost is not None and not point.falls_short and point.shortage_cost is None:
            if above is not None:
                price = (above[1] - point.cost) / (100 * (above[0] - point.level))
            above = (point.level, point.cost)
        done.append(replace(point, price_per_point=price))
    return done[::-1]


def next_step(points: Sequence[Point], level: float) -> str:
    """What the nearest levels with another cost would change, in a sentence or two."""
    here = next(point for point in points if point.level == level)
    if here.target == "shortage_cost":
        return f"A shortage cost of {quantity(level)} gives a fill rate of {percent(here.reached or 0)}."
    costs = {point.level: point.cost for point in points if point.cost is not None and not point.falls_short}
    if here.cost is None or here.falls_short:
        late = "No level here can be reached on time: these are late plans." * (here.cost is None)
        return f"The highest level here that can be reached is {percent(max(costs))}." if costs else late
    sentences, same = [], {other for other, cost in costs.items() if math.isclose(cost, here.cost)}
    if above := min((other for other in costs.keys() - same if other > level), default=None):
        sentences.append(
            f"Going from {percent(level)} to {percent(above)} {cost_change(costs[above] - here.cost)}."
        )
    elif points[-1].level not in costs:
        sentences.append(f"No level here above {percent(max(costs))} can be reached.")
    if below := max((other for other in costs.keys() - same if other < level), default=None):
        sentences.append(f"Settling for {percent(below)} {cost_change(costs[below] - here.cost)}.")
    return " ".join(sentences)


def table(points: Sequence[Point]) -> dict[str, list[str]]:
    """The points as text, by column."""

    def column(key: str, shown: Any) -> list[str]:
        return ["" if (value := getattr(point, key)) is None else shown(value) for point in points]

    target = points[0].target
    digits = 1 if target == "service_level" else 2
    return {
        SETTINGS[target].label: column("level", lambda level: level_text(target, level)),
        "Plan cost": column("shown_cost", quantity),
        "Next point costs": column(
            "price_per_point", lambda price: quantity(round(price) if price >= 100 else price)
        ),
        "Expected cost": column("expected_cost", quantity),
        "Fill rate" if target == "shortage_cost" else "Reached": column(
            "reached", lambda x: percent(x, digits)
        ),
        "Status": [point.remark for point in points],
    }


def _steps(case: Case) -> list[float] | None:
    """The probabilities, from a half up, that sets of scenarios have, if they are few.

    The cost changes at no other level.
    """
    sums = {0.0}
    for weight in case.weights.tolist():
        sums |= {round(total + weight, 12) for total in sums}
        if len(sums) > 4 * len(LEVELS):
            return None
    levels = sorted({_shown(total) for total in sums if total > 0.5 - 1e-9})
    return levels if len(levels) <= len(LEVELS) else None


def _shown(level: float) -> float:
    """Rounded down to the digits that a page shows."""
    return math.floor(level * 1e4 + 1e-6) / 1e4
