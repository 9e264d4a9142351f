"""The targets of the paper's methods, and every method side by side, with big-M on HiGHS among them."""

import argparse
import math
import time
import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from statistics import median
from typing import Any, NamedTuple

import cvxpy as cp

from benchmarks.measure import table
from benchmarks.recipe import recipe_case
from slscc_core import Case, solve
from slscc_core.common.errors import MethodError
from slscc_core.methods import lot_path, textbook
from slscc_core.methods.base import relative_gap
from slscc_core.methods.paper.scaled import scale
from slscc_core.methods.registry import FOR_SERVICE_LEVEL
from slscc_core.methods.wagner_whitin import first_plan

GAP = 1e-4
SIZES = [(8, 12, 0.75, 5), (12, 50, 0.9, 5), (24, 200, 0.95, 1)]  # periods, scenarios, service level, seeds
Run = tuple[float, float, float]  # seconds, lower bound, cost
FASTER = 10  # times, than `textbook`


class Target(NamedTuple):
    """The most that a method's median solve may take on cases of one size."""

    method: str
    periods: int
    scenarios: int
    level: float
    gap: float
    seconds: float
    against_textbook: bool = False  # then `seconds` only sets the time limit


TARGETS = [
    Target("n-slscc", 12, 50, 0.9, GAP, 10, against_textbook=True),
    Target("n-slscc", 24, 200, 0.95, GAP, 5),
    Target("n-slscc", 52, 500, 0.95, 0.005, 60),
    Target("branch-and-bound", 12, 50, 0.9, GAP, 10),
]


def _own(method: str, case: Case, limit: float, gap: float = GAP, **options: Any) -> Run:
    result = solve(case, method, gap, limit, **options)
    assert result.cost is not None and result.lower_bound is not None
    return result.seconds, result.lower_bound, result.cost


def _highs(case: Case, limit: float) -> Run:
    started = time.perf_counter()
    big_m = textbook.formulate(scale(case, first_plan(case)))
    with warnings.catch_warnings(action="ignore"):  # CVXPY warns of each time limit
        cost = big_m.problem.solve(cp.HIGHS, mip_rel_gap=GAP, time_limit=limit)
    stats = big_m.problem.solver_stats.extra_stats
    bound = cost - (stats.objective_function_value - stats.mip_dual_bound)
    return time.perf_counter() - started, bound * big_m.data.money, cost * big_m.data.money


SOLVERS = {f"`{name}`": partial(_own, name) for name in FOR_SERVICE_LEVEL} | {
    "`n-slscc`, repaired": partial(_own, "n-slscc", formulation="repaired"),
    "Big-M on HiGHS": partial(_highs),
}


def _check(*runs: list[Run]) -> None:
    for answers in zip(*runs, strict=True):
        if max(run[1] for run in answers) > min(run[2] for run in answers) * (1 + 1e-6):
            raise SystemExit(f"One method's bound is above another's plan: {answers}")


def _cell(runs: list[Run]) -> str:
    gap, seconds = median(relative_gap(*run[1:]) for run in runs), median(run[0] for run in runs)
    return f"{seconds:.3g} s" if gap <= 1.01 * GAP else f"gap {gap:.2%}"


def _rows(limit: float, most_seeds: int, horizons: Sequence[int]) -> Iterator[list[str]]:
    for periods, scenarios, level, usual_seeds in SIZES:
        if periods not in horizons:
            continue
        seeds = min(usual_seeds, most_seeds)
        for demand in ("iid", "ar"):
            cases = [recipe_case(periods, scenarios, level, demand, seed=seed) for seed in range(seeds)]
            runs = {}
            for name, solver in SOLVERS.items():
                try:
                    runs[name] = [solver(case, limit) for case in cases]
                except MethodError:
                    continue
            _check(*runs.values())
            slow, fast = (median(run[0] for run in runs[name]) for name in ("`textbook`", "`lot-path`"))
            cells = [_cell(runs[name]) if name in runs else "refused" for name in SOLVERS]
            at_least = "over " * (slow >= limit)
            yield [
                f"{periods} × {scenarios}, {level:.0%}, {demand}",
                str(seeds),
                *cells,
                f"{at_least}{slow / fast:,.0f}",
            ]


def _target_rows(seeds: int, periods: Sequence[int]) -> Iterator[list[str]]:
    for target, demand, unequal in product(TARGETS, ("iid", "ar"), (False, True)):
        if target.periods not in periods:
            continue
        size = (target.periods, target.scenarios, target.level)
        cases = [recipe_case(*size, demand, unequal, seed) for seed in range(seeds)]
        runs = [_own(target.method, case, 2 * target.seconds, target.gap) for case in cases]
        _check(runs, [_own("lot-path", case, math.inf) for case in cases])
        seconds = median(run[0] for run in runs)
        proven = sum(relative_gap(*run[1:]) <= 1.01 * target.gap for run in runs)
        wanted, met = f"{target.seconds:g} s", seconds <= target.seconds
        if target.against_textbook:
            # Stopping the baseline early can only understate the ratio.
            limit = 2 * FASTER * seconds
            slow = median(_own("textbook", case, limit)[0] for case in cases)
            wanted = f"`textbook` ÷ {FASTER}; it takes {'over ' * (slow >= limit)}{slow:.3g} s"
            met = slow >= FASTER * seconds
        yield [
            f"`{target.method}`",
            f"{size[0]} × {size[1]}, {size[2]:.0%}, {demand}{', unequal' * unequal}",
            f"{target.gap:.2%}",
            wanted,
            f"{seconds:.3g} s",
            f"{max(run[0] for run in runs):.3g} s",
            f"{proven} of {seeds}",
            "yes" if met and 2 * proven > seeds else "NO",
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("targets", "all-methods"), help="print one of the two tables")
    parser.add_argument("--periods", type=int, nargs="+", default=[8, 12, 24, 52], help="only these horizons")
    parser.add_argument("--seeds", type=int, default=5, metavar="N", help="at most so many for a row (5)")
    parser.add_argument(
        "--limit", type=float, default=10, metavar="S", help="for all methods, a solve's (10)"
    )
    args = parser.parse_args()
    lot_path.warm_up()
    for solver in SOLVERS.values():
        solver(recipe_case(6, 10, 0.8), 10)  # imports and compilation are not timed
    if args.only != "all-methods":
        head = ["Method", "Case", "Gap", "Target", "Median", "Slowest", "Proven", "Met"]
        table(head, _target_rows(args.seeds, args.periods))
    if args.only != "targets":
        head = ["Case", "Seeds", *SOLVERS, "`textbook` ÷ `lot-path`"]
        table(head, _rows(args.limit, args.seeds, args.periods))


if __name__ == "__main__":
    main()
