"""What a method is: a module with `refusal` and `run`.

`refusal(case)` returns why the method cannot take the case, or None. It spends no memory to speak of.
`run(case, monitor, **options)` returns a `Solution`. It is only given feasible cases that it has not
refused, and it returns a plan even when it is stopped at once.

A method for a fill rate, a shortage cost or the policy `reorder` is called as
`run(case, monitor, late, **options)`, and returns a `PlanOrRule`. The target counts from period `late` on,
where it is within reach, and the initial stock may be negative.
"""

import math
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from slscc_core.common import checks
from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.errors import InputError
from slscc_core.common.words import listed
from slscc_core.model.case import Case
from slscc_core.model.reorder_rule import ReorderRule
from slscc_core.model.result import Status
from slscc_core.runtime.progress import UNWATCHED, Progress, Watch

if TYPE_CHECKING:
    from slscc_core.model.tree import Tree

GAP_TOLERANCE = 1e-9  # what a gap of zero means in floating point
PAPER_SETTINGS = ("unit_cost", "setup_cost", "holding_cost", "service_level", "initial_stock")


@dataclass(frozen=True, eq=False)
class Solution:
    """What a method returns: its best plan, a lower bound on the optimum, and any recorded tree."""

    production: Floats  # exactly 0 where nothing is made
    covered: Mask  # over the rows of `Case.demand`
    lower_bound: float
    tree: "Tree | None" = None


class PlanOrRule(NamedTuple):
    """A method's production or rule, and a lower bound on the optimum if it has one."""

    decision: Floats | ReorderRule
    lower_bound: float | None = None


def relative_gap(lower_bound: float, cost: float) -> float:
    """How far the bound lies below the cost, as a share of the cost; 1 while there is no plan."""
    if math.isinf(cost):
        return 1.0
    return max(0.0, (cost - lower_bound) / cost) if cost > 0 else 0.0


def unsupported(case: Case, supported: Collection[str] = ()) -> str | None:
    """The refusal for a case that uses settings beyond the paper's and `supported`.

    Methods name what they do model, so that a new setting is refused until it is built.
    """
    unknown = [key for key in case.in_use if key not in PAPER_SETTINGS and key not in supported]
    keys = [f"{key} {value!r}" if isinstance(value := getattr(case, key), str) else key for key in unknown]
    return f"it does not model {listed(keys, 6)}" if keys else None


def checked_node_limit(limit: int | None) -> float:
    """The node limit, infinite when there is none. One below 1 is refused."""
    if limit is not None and checks.amount(limit, "node_limit") < 1:
        raise InputError(f"node_limit: found {limit}. Write 1 or more.")
    return limit or math.inf


class Monitor:
    """The clock, the stopping rules and the bounds of one solve. Bounds only ever tighten."""

    def __init__(self, gap: float = 1e-4, time_limit: float | None = None, watch: Watch = UNWATCHED) -> None:
        self.gap = gap
        self.time_limit = math.inf if time_limit is None else time_limit
        self.watch = watch
        self.lower_bound = 0.0
        self.cost = math.inf
        self.nodes = 0
        self.trace: list[Progress] = []
        self.stopped: Status | None = None
        self._start = time.perf_counter()
        self._paused: float | None = None

    @property
    def seconds(self) -> float:
        """The time since the solve began, without what was spent off the clock."""
        return (self._paused or time.perf_counter()) - self._start

    @property
    def remaining(self) -> float:
        """The seconds left of the time limit, never below 0."""
        return max(0.0, self.time_limit - self.seconds)

    def should_stop(self) -> bool:
        """Whether the solve was cancelled or has hit a limit. The first reason stays in `stopped`."""
        if self.stopped is None:
            if self.watch.cancelled():
                self.stopped = Status.CANCELLED
            elif self.remaining <= 0:
                self.stopped = Status.TIME_LIMIT
        return self.stopped is not None

    def proven(self) -> bool:
        """Whether the bounds reported so far are within the gap asked for."""
        return math.isfinite(self.cost) and relative_gap(self.lower_bound, self.cost) <= max(
            self.gap, GAP_TOLERANCE
        )

    def report(self, lower_bound: float = 0.0, cost: float = math.inf, nodes: int = 0) -> None:
        """Record a bound on the optimum, or the true cost of a plan."""
        before = (self.lower_bound, self.cost)
        self.cost = min(self.cost, float(cost))
        self.lower_bound = min(max(self.lower_bound, float(lower_bound)), self.cost)
        self.nodes = max(self.nodes, nodes)
        due = not self.trace or self.seconds - self.trace[-1].seconds > 0.5
        if due or (self.lower_bound, self.cost) != before:
            self.trace.append(Progress(self.seconds, self.lower_bound, self.cost, self.nodes))
            self.watch.report(self.trace[-1])

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """Keep the block's time out of the solve's. For imports and one-off compilation."""
        if self._paused:
            yield
            return
        paused = self._paused = time.perf_counter()
        try:
            yield
        finally:
            self._start += time.perf_counter() - paused
            self._paused = None
