"""Every method side by side, with the big-M model on HiGHS among them."""

import argparse
import time
import warnings
from collections.abc import Iterator
from functools import partial
from statistics import median

import cvxpy as cp

from benchmarks.measure import table
from benchmarks.recipe import recipe_case
from slscc_core import Case, solve
from slscc_core.common.errors import MethodError
from slscc_core.methods import lot_path, textbook
from slscc_core.methods.base import relative_gap
from slscc_core.methods.paper.scaled import scale
from slscc_core.methods.registry import MODULES
from slscc_core.methods.wagner_whitin import first_plan

GAP = 1e-4
SIZES = [(8, 12, 0.75, 5), (12, 50, 0.9, 5), (24, 200, 0.95, 1)]  # periods, scenarios, service level, seeds
Run = tuple[float, float, float]  # seconds, lower bound, cost


def _own(method: str, case: Case, limit: float) -> Run:
    result = solve(case, method, GAP, limit)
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


SOLVERS = {f"`{name}`": partial(_own, name) for name in MODULES} | {"Big-M on HiGHS": partial(_highs)}


def _cell(runs: list[Run]) -> str:
    gap, seconds = median(relative_gap(*run[1:]) for run in runs), median(run[0] for run in runs)
    return f"{seconds:.3g} s" if gap <= 1.01 * GAP else f"gap {gap:.2%}"


def _rows(limit: float) -> Iterator[list[str]]:
    for periods, scenarios, level, seeds in SIZES:
        for demand in ("iid", "ar"):
            cases = [recipe_case(periods, scenarios, level, demand, seed=seed) for seed in range(seeds)]
            runs = {}
            for name, solver in SOLVERS.items():
                try:
                    runs[name] = [solver(case, limit) for case in cases]
                except MethodError:
                    continue
            for answers in zip(*runs.values(), strict=True):
                if max(run[1] for run in answers) > min(run[2] for run in answers) * (1 + 1e-6):
                    raise SystemExit(f"One method's bound is above another's plan: {answers}")
            slow, fast = (median(run[0] for run in runs[name]) for name in ("`textbook`", "`lot-path`"))
            cells = [_cell(runs[name]) if name in runs else "refused" for name in SOLVERS]
            at_least = "over " * (slow >= limit)
            yield [
                f"{periods} × {scenarios}, {level:.0%}, {demand}",
                str(seeds),
                *cells,
                f"{at_least}{slow / fast:,.0f}",
            ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=10, metavar="S", help="seconds for one solve (10)")
    limit = parser.parse_args().limit
    lot_path.warm_up()
    for solver in SOLVERS.values():
        solver(recipe_case(6, 10, 0.8), limit)  # imports and compilation are not timed
    table(["Case", "Seeds", *SOLVERS, "`textbook` ÷ `lot-path`"], _rows(limit))


if __name__ == "__main__":
    main()
