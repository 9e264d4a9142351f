"""Quick changes to a case: demand, a cost, or a shutdown."""

import math
from dataclasses import dataclass, replace

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError
from slscc_core.common.words import listed, quantity
from slscc_core.model.case import Case
from slscc_core.model.keys import COSTS, setting_name
from slscc_core.model.summary import period_name
from slscc_core.planning.working_case import WorkingCase


@dataclass(frozen=True)
class Change:
    """A what-if: demand or a cost moved by a percentage, and periods shut down.

    Periods are counted from 0, and `last` is included.
    """

    demand_percent: float = 0.0
    first: int = 0
    last: int | None = None
    cost: str = "setup_cost"
    cost_percent: float = 0.0
    shutdown: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if self.cost not in COSTS:
            raise InputError(f"cost: found {checks.shown(self.cost)}. {checks.nearest(self.cost, COSTS)}")
        if not min(self.demand_percent, self.cost_percent) >= -100:
            raise InputError("A change cannot take away more than 100%. Write -100 or more.")

    def __bool__(self) -> bool:
        return bool(self.demand_percent or self.cost_percent or self.shutdown)

    def applied(self, work: WorkingCase) -> WorkingCase:
        """The working case with the change made, its demand model scaled to match and no draft."""
        case, model = work.case, work.model
        span = self._span(case)
        if self.demand_percent:
            percents = np.where(np.isin(np.arange(case.horizon), span), self.demand_percent, 0)
            case = case.with_demand(changed(case.demand, percents))
            model = model and model.scaled(1 + percents / 100)
        if self.cost_percent:
            case = case.replace(**{self.cost: changed(getattr(case, self.cost), self.cost_percent)})
        if self.shutdown:
            capacity = (
                np.full(case.horizon, _no_limit(case)) if case.capacity is None else case.capacity.copy()
            )
            capacity[list(self.shutdown)] = 0
            case = case.replace(capacity=capacity)
        return replace(work, case=case, model=model, draft=None)

    def described(self, case: Case) -> str:
        """The change as a phrase that can follow "With", naming the case's periods."""
        parts, span = [], self._span(case)
        if self.demand_percent:
            first, last = period_name(case, span[0]), period_name(case, span[-1])
            when = f"in {first}" if len(span) == 1 else f"from {first} to {last}"
            parts.append(f"demand {_moved(self.demand_percent)} {when}")
        if self.cost_percent:
            parts.append(f"{setting_name(self.cost)} {_moved(self.cost_percent)}")
        if self.shutdown:
            parts.append(f"a shutdown in {listed([period_name(case, t) for t in sorted(self.shutdown)])}")
        return listed(parts)

    def _span(self, case: Case) -> range:
        ends = (self.first, case.horizon - 1 if self.last is None else self.last)
        if not all(0 <= t < case.horizon for t in (*ends, *self.shutdown)):
            raise InputError(f"The change names a period that the case does not have. It has {case.horizon}.")
        return range(min(ends), max(ends) + 1)


def changed(values: Floats, percent: Floats | float) -> Floats:
    """The values raised or lowered by a percentage.

    Multiplied before dividing, so that 10% more than 100 is exactly 110.
    """
    return np.where(percent == 0, values, values * (100 + percent) / 100)


def cost_change(extra: float) -> str:
    """An extra cost in words: "adds 120", "saves 120" or "changes no cost"."""
    return f"{'adds' if extra > 0 else 'saves'} {quantity(abs(extra))}" if extra else "changes no cost"


def _no_limit(case: Case) -> float:
    """A case file has no word for an unlimited period, so this is a round number far above any lot."""
    most = max(float(case.cumulative_demand.max()) + case.owed, case.min_lot or 0, case.lot_multiple or 0, 1)
    return min(10.0 ** math.ceil(math.log10(100 * most)), checks.LARGEST)


def _moved(percent: float) -> str:
    return f"{'up' if percent > 0 else 'down'} {abs(percent):g}%"


with_demand = Case.with_demand  # kept for scripts that use it
