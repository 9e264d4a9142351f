"""Time to a plan, and to a gap, under plant rules: `python -m benchmarks.rules`."""

import math
from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np

from benchmarks.recipe import recipe_case
from slscc_core import Case, Result, solve
from slscc_core.methods.base import relative_gap
from slscc_core.model.feasibility import find_shortfall

SEEDS = range(5)
SECONDS = 10
TARGET = "plan in 1 s; 0.5% in 10 s"


def with_binding_capacity(case: Case) -> Case:
    """Two thirds of the largest lot that the case would choose, raised until some plan exists."""
    capacity = round(2 / 3 * max(solve(case).production or []))
    while find_shortfall(case.replace(capacity=capacity)):
        capacity += 5
    return case.replace(capacity=capacity)


def with_tight_capacity(case: Case) -> Case:
    """5% above the least with which a plan exists."""
    least = next(c for c in range(50, 1000) if not find_shortfall(case.replace(capacity=c)))
    return case.replace(capacity=round(1.05 * least))


def with_every_rule(case: Case) -> Case:
    rules: dict[str, Any] = {"capacity": 260, "min_lot": 150, "lot_multiple": 10, "holding_basis": "all"}
    receipts = 120 * (np.arange(case.horizon) == 1)
    return case.replace(lead_time=2, initial_stock=200, receipts=receipts, **rules)


ROWS: list[tuple[int, int, str, Callable[[Case], Case], tuple[bool, ...], str]] = [
    (24, 200, "binding capacity", with_binding_capacity, (False, True), TARGET),
    (24, 200, "tight capacity", with_tight_capacity, (False, True), TARGET),
    (24, 200, "every rule", with_every_rule, (False,), "none"),
    (24, 1000, "binding capacity", with_binding_capacity, (False,), "none"),
    (52, 500, "binding capacity", with_binding_capacity, (False,), "none"),
]


def seconds_to(gap: float, result: Result) -> float:
    planned = (step for step in result.trace if math.isfinite(step.cost))
    return next((s.seconds for s in planned if relative_gap(s.lower_bound, s.cost) <= gap), math.inf)


def spread(seconds: list[float]) -> str:
    return " / ".join(
        f"{s:.3f}" if math.isfinite(s) else f"over {SECONDS}" for s in (median(seconds), max(seconds))
    )


def main() -> None:
    print(f"Service level 95%. Seconds: median / worst of {len(SEEDS)} seeds.\n")
    print("| Case | Rules | Target | First plan | Gap 0.5% | Gap 0.01% |\n|---|---|---|---|---|---|")
    for periods, scenarios, rules, ruled, weightings, target in ROWS:
        for demand, unequal in ((demand, unequal) for demand in ("iid", "ar") for unequal in weightings):
            cases = [ruled(recipe_case(periods, scenarios, 0.95, demand, unequal, seed)) for seed in SEEDS]
            results = [solve(case, time_limit=SECONDS) for case in cases]
            times = " | ".join(spread([seconds_to(gap, r) for r in results]) for gap in (1, 0.005, 1e-4))
            name = f"{periods} x {scenarios:,} {demand}{', unequal' * unequal}"
            print(f"| {name} | {rules} | {target} | {times} |", flush=True)


if __name__ == "__main__":
    main()
