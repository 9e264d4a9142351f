"""Fixed plans for a fill rate or a shortage cost: `python -m benchmarks.backlog [--seeds N]`."""

import argparse
import time
from collections.abc import Iterator
from itertools import product
from statistics import median
from typing import Any

from benchmarks.measure import table
from benchmarks.recipe import recipe_case
from slscc_core import solve

SIZES = ((12, 200), (24, 1000), (52, 1000))
TARGETS: dict[str, dict[str, Any]] = {
    "Shortage cost 20": {"shortage_cost": 20},
    "Fill rate 98%": {"fill_rate": 0.98},
    "98%, capacity 180, minimum lot 60": {"fill_rate": 0.98, "capacity": 180, "min_lot": 60},
    "98%, multiples of 25": {"fill_rate": 0.98, "lot_multiple": 25},
}


def _rows(seeds: int) -> Iterator[list[str]]:
    for name, settings in TARGETS.items():
        cells, gaps = [], []
        for periods, scenarios in SIZES:
            seconds = []
            for demand, seed in product(("iid", "ar"), range(seeds)):
                case = recipe_case(periods, scenarios, 1, demand, seed=seed).replace(**settings)
                started = time.process_time()
                gaps.append(solve(case).shown.gap or 0.0)
                seconds.append(time.process_time() - started)
            cells.append(f"{median(seconds):.2f} / {max(seconds):.2f}")
        yield [name, *cells, f"{sum(gap <= 1.0001e-4 for gap in gaps)} of {len(gaps)}", f"{max(gaps):.3%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="for each of two kinds of demand")
    print("CPU seconds to a gap of 0.01%: median / worst.\n")
    sizes = [f"{periods} x {scenarios:,}" for periods, scenarios in SIZES]
    table(["Target", *sizes, "Proven", "Worst gap"], _rows(parser.parse_args().seeds))


if __name__ == "__main__":
    main()
