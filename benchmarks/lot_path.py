"""`lot-path` against its targets, on cases unlike the recipe, and how soon it stops."""

import multiprocessing
import time
from collections.abc import Callable
from itertools import product
from statistics import median

import numpy as np

from benchmarks.measure import peak_megabytes, table
from benchmarks.recipe import recipe_case
from slscc_core import Case, Result, solve
from slscc_core.methods.lot_path import warm_up
from slscc_core.model.scenarios import Scenarios
from slscc_core.runtime.progress import Watch

SEEDS = range(5)
LIMIT = 30  # seconds for one solve
UNEQUAL_ALLOWANCE = 3
TARGETS = [  # periods, scenarios, service level, gap, seconds
    (24, 200, 0.95, 1e-4, 0.05),
    (52, 500, 0.95, 1e-4, 0.3),
    (52, 1_000, 0.9, 1e-4, 2),
    (52, 10_000, 0.95, 1e-3, 3),
]


def _intermittent(seed: int) -> Case:
    case = recipe_case(52, 500, 0.95, seed=seed)
    demand = 100.0 * np.random.default_rng(seed).poisson(0.3, case.scenarios.demand.shape)
    return case.replace(scenarios=Scenarios(demand))


def _with_setups(factor: float, seed: int) -> Case:
    case = recipe_case(52, 500, 0.95, "ar", seed=seed)
    return case.replace(setup_cost=factor * case.setup_cost)


def _speculative(seed: int) -> Case:
    prices = np.random.default_rng(seed).uniform(8, 16, 52)
    return recipe_case(52, 500, 0.95, "ar", seed=seed).replace(unit_cost=prices)


UNLIKE: dict[str, Callable[[int], Case]] = {
    "Intermittent, with many ties": _intermittent,
    "Long lots: set-up cost × 50": lambda seed: _with_setups(50, seed),
    "Short lots: set-up cost ÷ 50": lambda seed: _with_setups(1 / 50, seed),
    "No unit cost, iid": lambda seed: recipe_case(52, 500, 0.95, seed=seed).replace(unit_cost=0),
    "No unit cost, ar": lambda seed: recipe_case(52, 500, 0.95, "ar", seed=seed).replace(unit_cost=0),
    "Unit costs from 8 to 16": _speculative,
    "80% service, iid": lambda seed: recipe_case(52, 500, 0.8, seed=seed),
    "80% service, ar": lambda seed: recipe_case(52, 500, 0.8, "ar", seed=seed),
    "104 periods, iid": lambda seed: recipe_case(104, 500, 0.95, seed=seed),
    "104 periods, ar": lambda seed: recipe_case(104, 500, 0.95, "ar", seed=seed),
}


def _figures(results: list[Result]) -> list[str]:
    seconds = [result.seconds for result in results]
    proven = sum(result.status == "optimal" for result in results)
    return [f"{median(seconds):.3f} s", f"{max(seconds):.3f} s", f"{proven} of {len(results)}"]


def _target_row(target: tuple[int, int, float, float, float], demand: str, unequal: bool) -> list[str]:
    periods, scenarios, level, gap, seconds = target
    cases = (recipe_case(periods, scenarios, level, demand, unequal, seed) for seed in SEEDS)
    figures = _figures([solve(case, "lot-path", gap, LIMIT) for case in cases])
    name = f"{periods} × {scenarios:,}, {level:.0%}, {demand}{', unequal' * unequal}"
    allowed = seconds * (UNEQUAL_ALLOWANCE if unequal else 1)
    return [name, f"{100 * gap:g}%", f"{allowed:g} s", *figures, f"{peak_megabytes():.0f} MB"]


def _overrun(case: Case, after: float, cancel: bool) -> float:
    due = time.perf_counter() + after
    watch = Watch(cancelled=lambda: cancel and time.perf_counter() > due)
    solve(case, "lot-path", 0, None if cancel else after, watch=watch)
    return time.perf_counter() - due


def _stop_row(periods: int, scenarios: int, level: float) -> list[str]:
    case, moments = recipe_case(periods, scenarios, level, "ar"), (0.01, 0.1, 0.3, 1, 3)
    worst = [max(_overrun(case, after, cancel) for after in moments) for cancel in (False, True)]
    return [f"{periods} × {scenarios:,}, {level:.0%}, ar", "0.5 s", *(f"{late:.2f} s" for late in worst)]


def main() -> None:
    warm_up()
    measured = ["Median", "Slowest", "Proven"]
    rows = product(TARGETS, ("iid", "ar"), (False, True))
    # A process for each row, so that one's memory is not counted in the next.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        table(["Case", "Gap", "Target", *measured, "Memory"], (pool.apply(_target_row, row) for row in rows))
    solved = (
        (name, [solve(make(seed), time_limit=LIMIT) for seed in SEEDS]) for name, make in UNLIKE.items()
    )
    table(["Change to 52 × 500, 95%", *measured], ([name, *_figures(results)] for name, results in solved))
    sizes = [(52, 10_000, 0.95), (104, 20_000, 0.8)]
    table(["Case", "Target", "Past the time limit", "Past Cancel"], (_stop_row(*size) for size in sizes))


if __name__ == "__main__":
    main()
