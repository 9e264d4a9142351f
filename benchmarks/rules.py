"""Time to a plan, and to a gap, under plant rules: `python -m benchmarks.rules`."""

import argparse
import math
from collections.abc import Callable, Iterator
from statistics import median
from typing import Any

import numpy as np

from benchmarks.measure import table
from benchmarks.recipe import recipe_case
from slscc_core import Case, Result, solve
from slscc_core.methods import compact, lot_path
from slscc_core.methods.base import relative_gap
from slscc_core.model.feasibility import find_shortfall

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


def without_unit_cost(case: Case) -> Case:
    """Unit costs are nearly a fixed sum, which flatters every gap."""
    return case.replace(unit_cost=0, capacity=220, min_lot=100, initial_stock=200)


UNFLATTERED = "no unit cost, capacity, minimum lot"
GAPS = (0.005, 5e-4, 1e-4)
ROWS: list[tuple[int, int, float, str, Callable[[Case], Case], tuple[bool, ...], str]] = [
    (24, 200, 0.95, "binding capacity", with_binding_capacity, (False, True), TARGET),
    (24, 200, 0.95, "tight capacity", with_tight_capacity, (False, True), TARGET),
    (24, 200, 0.95, "every rule", with_every_rule, (False,), "none"),
    (24, 1000, 0.95, "binding capacity", with_binding_capacity, (False,), "none"),
    (52, 500, 0.95, "binding capacity", with_binding_capacity, (False,), "none"),
    (24, 200, 0.95, UNFLATTERED, without_unit_cost, (False, True), "none"),
    (52, 1000, 0.9, UNFLATTERED, without_unit_cost, (False,), "ar: 0.05% in 3 s"),
]


def seconds_to(gap: float, result: Result) -> float:
    planned = (step for step in result.trace if math.isfinite(step.cost))
    return next((s.seconds for s in planned if relative_gap(s.lower_bound, s.cost) <= gap), math.inf)


def spread(seconds: list[float]) -> str:
    return " / ".join(
        f"{s:.3f}" if math.isfinite(s) else f"over {SECONDS}" for s in (median(seconds), max(seconds))
    )


def measured(only: str, seeds: int) -> Iterator[list[str]]:
    for periods, scenarios, level, rules, ruled, weightings, target in ROWS:
        for demand, unequal in ((demand, unequal) for demand in ("iid", "ar") for unequal in weightings):
            name = f"{periods} × {scenarios:,}, {level:.0%}, {demand}{', unequal' * unequal}"
            if only in f"{name} {rules}":
                cases = (recipe_case(periods, scenarios, level, demand, unequal, n) for n in range(seeds))
                results = [solve(ruled(case), time_limit=SECONDS) for case in cases]
                yield [
                    name,
                    rules,
                    target,
                    *(spread([seconds_to(g, r) for r in results]) for g in (1, *GAPS)),
                ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="the rows whose case or rules hold this text")
    parser.add_argument("--seeds", type=int, default=5)
    args = parser.parse_args()
    lot_path.warm_up()
    compact.warm_up()
    print(f"Seconds: median / worst of {args.seeds} seeds.\n")
    head = ["Case", "Rules", "Target", "First plan", *(f"Gap {100 * gap:g}%" for gap in GAPS)]
    table(head, measured(args.only, args.seeds))


if __name__ == "__main__":
    main()
