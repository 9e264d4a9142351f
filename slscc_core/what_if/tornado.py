"""What moves the cost most: each input down and up by the same percentage, with the plan solved again."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from slscc_core.common.errors import InputError
from slscc_core.methods.base import Monitor
from slscc_core.methods.solving import solve_from
from slscc_core.model.case import Case
from slscc_core.model.keys import QUANTITIES, SETTINGS
from slscc_core.model.recovery import at_reachable_level
from slscc_core.model.result import Result
from slscc_core.model.summary import unfinished
from slscc_core.runtime.progress import UNWATCHED, Watch
from slscc_core.runtime.time_budget import TimeBudget
from slscc_core.what_if.changes import changed, cost_change

DEMAND, SPREAD = "Demand", "Demand uncertainty"


@dataclass(frozen=True)
class Effect:
    """What moving one input one way adds to the plan cost, and whether that is proven."""

    extra_cost: float | None  # None if there is no plan
    proven: bool


@dataclass(frozen=True)
class Swing:
    """The effects of lowering and of raising one input."""

    name: str
    down: Effect
    up: Effect

    @property
    def size(self) -> float:
        """The span of the lowered, present and raised cost. Losing every plan outweighs any cost."""
        extras = [np.inf if side.extra_cost is None else side.extra_cost for side in (self.down, self.up)]
        return max(0, *extras) - min(0, *extras)


def tornado(
    case: Case,
    cost: float,
    percent: float = 10,
    late: int = 0,
    *,
    time_limit: float | None = None,
    watch: Watch = UNWATCHED,
    method: str = "auto",
    gap: float = 1e-4,
    **options: Any,
) -> list[Swing]:
    """Solve again with each input `percent` lower and higher, and return the swings, largest first.

    `cost` is the case's own; inputs that are zero or absent are left out. For a recovery plan, every
    solve holds the target after the same `late` periods.
    """
    if not 0 < percent < 100:
        raise InputError(f"percent: found {percent:g}. Write a number above 0 and below 100.")
    names = [DEMAND, *[SPREAD] * bool(np.ptp(case.demand, axis=0).any())]
    names += [SETTINGS[key].label for key in QUANTITIES if np.any(getattr(case, key))]
    shares = TimeBudget(time_limit).shares(2 * len(names))

    def solved(varied: Case, seconds: float | None) -> Result | None:
        reachable = at_reachable_level(varied, late) if late < case.horizon else varied
        if reachable is None or reachable.promise != varied.promise:
            return None
        return solve_from(late, varied, method, Monitor(gap, seconds, watch.quiet()), options)

    if case.policy == "reorder" and (own := solved(case, time_limit)):
        cost = own.cost or 0.0  # the variants' rules are fitted to these scenarios, and a tuned one is not

    def effect(name: str, by: float) -> Effect:
        if (result := solved(_varied(case, name, by), next(shares))) is None:
            return Effect(None, proven=True)
        assert result.cost is not None
        extra = result.cost - cost
        return Effect(extra if abs(extra) > 1e-12 * cost else 0.0, not unfinished(result))

    swings = []
    for done, name in enumerate(names):
        watch.step(done, len(names), name.lower())
        swings.append(Swing(name, effect(name, -percent), effect(name, percent)))
    return sorted(swings, key=lambda swing: -swing.size)


def leading_sentence(swings: list[Swing], percent: float) -> str:
    """Which input matters most and what it does each way, given the swings largest first."""
    top = swings[0]
    if not top.size:
        return f"No input moves the cost when it changes by {percent:g}%."
    sides = [f"{percent:g}% {word} {_does(side)}" for word, side in (("less", top.down), ("more", top.up))]
    return f"{top.name} matters most: {sides[0]}, and {sides[1]}."


def _does(effect: Effect) -> str:
    if effect.extra_cost is None:
        return "leaves no plan for this target"
    return cost_change(effect.extra_cost)


def _varied(case: Case, name: str, percent: float) -> Case:
    if name == DEMAND:
        return case.with_demand(changed(case.demand, percent))
    if name == SPREAD:
        away = (case.demand - case.weights @ case.demand) * (np.ptp(case.demand, axis=0) > 0)
        return case.with_demand(np.maximum(case.demand + away * percent / 100, 0))
    key = next(key for key in QUANTITIES if SETTINGS[key].label == name)
    return case.replace(**{key: changed(getattr(case, key), percent).tolist()})
