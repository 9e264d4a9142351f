"""Plants against their targets, beside the same plant as one plain MIP with the same time."""

import argparse
import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import peak_megabytes, table
from benchmarks.plant_mip import SOLVERS, plain_mip
from benchmarks.plant_recipe import recipe_plant
from slscc_core import Plant, read_plant, solve
from slscc_core.methods import compact, lot_path
from slscc_core.methods.base import relative_gap
from slscc_core.plant.search import annealing

GROUPS = ("G", "proof", "X", "small", "medium", "large")
HEAD = [
    "Plant",
    "Target",
    "Status",
    "Cost",
    "Gap",
    "Above the optimum",
    "First plan, s",
    "Best plan, s",
    "All, s",
    "Peak MB",
]


class Trial(NamedTuple):
    name: str
    plant: Plant
    target: str
    gap: float
    seconds: float
    optimum: float | None = None


def trials(args: argparse.Namespace) -> Iterator[Trial]:
    if args.folder:
        expected = json.loads((args.folder / "expected.json").read_text())
        for group, pattern, target, gap, seconds in (
            ("G", "G*", "0.3% above the optimum in 30 s", 0.001, 30),
            ("proof", "G30", "proven in 60 s", 0, 60),
            ("X", "X*", "no worse than the MIP at 30 s", 0, 30),
        ):
            for path in sorted(args.folder.glob(f"trigeiro_{pattern}.json")) if group in args.groups else ():
                name = path.stem.removeprefix("trigeiro_")
                yield Trial(name, read_plant(path), target, gap, seconds, expected[path.name].get("cost"))
    for group, size, load, overtime, target, gap, seconds in (
        ("small", (20, 12, 100), 0.85, False, "gap 1% in 3 s", 0.01, 3),
        ("medium", (100, 24, 200), 0.85, True, "first plan in 5 s, gap 0.5% in 60 s", 0.005, 60),
        ("medium", (100, 24, 200), 0.95, True, "first plan in 5 s, gap 0.5% in 60 s", 0.005, 60),
        ("large", (1000, 12, 400), 0.85, False, "gap 0.5% in 300 s, under 3 GB", 0.005, 300),
    ):
        for seed in args.seeds if group in args.groups else ():
            plant = recipe_plant(*size, load, overtime, seed)
            yield Trial(f"{plant.name}, seed {seed}", plant, target, gap, seconds)


def row(trial: Trial, args: argparse.Namespace) -> list[str]:
    seconds = trial.seconds * args.scale
    result = solve(trial.plant, gap=trial.gap, time_limit=seconds, workers=args.workers)
    plans = [event for event in result.trace if math.isfinite(event.cost)]
    found = [plans[0], next(event for event in plans if event.cost == plans[-1].cost)] if plans else []
    cells = [
        trial.name,
        trial.target,
        result.status.value,
        *_figures(result.cost, result.lower_bound),
        f"{result.cost / trial.optimum - 1:.2%}" if result.cost and trial.optimum else "",
        *([f"{event.seconds:.1f}" for event in found] or ["", ""]),
        f"{result.seconds:.1f}",
        f"{peak_megabytes():,.0f}",
    ]
    return cells + [
        " at ".join(filter(None, _figures(*plain_mip(trial.plant, name, trial.gap, seconds))))
        for name in args.mip
    ]


def _figures(cost: float | None, bound: float | None) -> list[str]:
    return ["no plan", ""] if cost is None else [f"{cost:,.1f}", f"{relative_gap(bound or 0, cost):.2%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--folder", type=Path, help="with trigeiro_*.json and expected.json, for G, proof and X"
    )
    parser.add_argument("--groups", nargs="+", choices=GROUPS, default=GROUPS)
    parser.add_argument(
        "--only", nargs="+", default=[""], metavar="TEXT", help="plants whose name has one of these"
    )
    parser.add_argument(
        "--mip", nargs="*", choices=SOLVERS, default=SOLVERS, help="none leaves the plain MIP out"
    )
    parser.add_argument("--seeds", nargs="+", type=int, default=[0], help="of the synthetic plants")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every time limit")
    parser.add_argument("--workers", type=int, help="threads (one for each core)")
    args = parser.parse_args()
    for method in (lot_path, compact, annealing):
        method.COMPILER.compile()
    chosen = (trial for trial in trials(args) if any(text in trial.name for text in args.only))
    table([*HEAD, *(f"Plain MIP on {name}" for name in args.mip)], (row(trial, args) for trial in chosen))


if __name__ == "__main__":
    main()
