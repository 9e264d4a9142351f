"""The reorder rule: its speed, and its distance from the exact dynamic program on independent demand."""

import argparse
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.stats import poisson

from benchmarks.measure import table
from benchmarks.recipe import recipe_case
from slscc_core import Case, solve
from tests.reorder_oracle import exact_cost

TARGETS = ({"service_level": 0.95}, {"fill_rate": 0.98}, {"shortage_cost": 20})
RULES: dict[str, dict[str, Any]] = {
    "none": {},
    "lead time 2": {"lead_time": 2, "initial_stock": 50},
    "capacity": {"capacity": 40},
    "minimum lot": {"min_lot": 80},
    "multiples": {"lot_multiple": 25},
}
PLANT = {"lead_time": 1, "initial_stock": 200, "capacity": 400, "min_lot": 100, "lot_multiple": 10}


def speeds(seeds: int) -> Iterator[list[str]]:
    """The slowest of the seeds at 24 × 1,000, for each demand and target."""
    for demand, rules in (("iid", {}), ("ar", {}), ("ar", PLANT)):
        cells = []
        for target in TARGETS:
            seconds = []
            for seed in range(seeds):
                case = recipe_case(24, 1000, 0.95, demand, seed=seed).replace(
                    policy="reorder", **target | rules
                )
                start = time.process_time()
                solve(case)
                seconds.append(time.process_time() - start)
            cells.append(f"{max(seconds):.2f} s")
        yield [demand + (", all plant rules" if rules else ""), *cells]


def distances(seeds: int) -> Iterator[list[str]]:
    """A rule from 1,000 scenarios against the best policy of any form, both at their exact expected cost."""
    for name, rules in RULES.items():
        gaps = []
        for seed in range(seeds):
            rng = np.random.default_rng(seed)
            means = rng.integers(2, 40, 12)
            masses = [poisson.pmf(np.arange(int(mean + 7 * mean**0.5 + 3)), mean) for mean in means]
            data: dict[str, Any] = {"setup_cost": int(rng.integers(50, 200)), "holding_cost": 1, **rules}
            data["shortage_cost"] = 10
            found = solve(Case([], rng.poisson(means, (1000, 12)), policy="reorder", **data)).to_dict()
            rule = found["reorder_point"], found["order_up_to"]
            gaps.append(exact_cost(data, masses, rule) / exact_cost(data, masses) - 1)
        yield [name, f"{np.mean(gaps):.2%}", f"{max(gaps):.2%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, metavar="N", help="cases for each figure (5)")
    args = parser.parse_args()
    print("Targets: 24 x 1,000 in 0.3 s of processor time, and within 0.5% of the dynamic program.\n")
    solve(recipe_case(6, 30, 0.9).replace(policy="reorder"))  # imports
    table(("Demand", "Service level", "Fill rate", "Shortage cost"), speeds(args.seeds))
    table(("Plant rule", "Mean distance", "Worst"), distances(args.seeds))


if __name__ == "__main__":
    main()
