"""Twelve points of cost against service level: `python -m benchmarks.frontier`."""

import time
from itertools import product
from statistics import median

from benchmarks.recipe import recipe_case
from slscc_core import solve
from slscc_core.planning.working_case import WorkingCase
from slscc_core.what_if.frontier import around_own_level, frontier

SEEDS = range(5)


def main() -> None:
    solve(recipe_case(6, 10, 0.8))  # compilation is not timed
    print(
        f"Levels from 80% to 100%, each to a gap of 0.01%. Seconds: median / worst of {len(SEEDS)} seeds.\n"
    )
    print("| Case | Target | Measured | Points proven |\n|---|---|---|---|")
    for demand, unequal in product(("iid", "ar"), (False, True)):
        seconds, points = [], []
        for seed in SEEDS:
            case = recipe_case(24, 200, 0.95, demand, unequal, seed)
            started = time.perf_counter()
            points += frontier(WorkingCase(case), around_own_level(case), time_limit=60)
            seconds.append(time.perf_counter() - started)
        proven = f"{sum(point.status == 'optimal' for point in points)} of {len(points)}"
        name = f"24 x 200 {demand}{', unequal' * unequal}"
        print(f"| {name} | 2 | {median(seconds):.2f} / {max(seconds):.2f} | {proven} |", flush=True)


if __name__ == "__main__":
    main()
