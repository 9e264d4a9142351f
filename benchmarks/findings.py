"""Hits and false alarms of the findings, on synthetic histories whose true demand is known."""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.demand.finding import KINDS
from slscc_core.demand.history import from_history
from slscc_core.demand.series import Frequency, Series

# The periods in a year, the shortest and longest history, and the horizon.
CALENDARS: dict[Frequency, tuple[int, int, int, int]] = {
    "month": (12, 18, 60, 6),
    "week": (52, 60, 200, 13),
    "day": (365, 90, 300, 28),
}
SHAPES = ("flat", "flat", "trend", "season")
PATHS = 2_000


@dataclass(frozen=True, eq=False)
class Trial:
    """A history, and paths of the demand that truly follows it."""

    series: Series
    future: Floats
    about: str


def trial(kind: str, frequency: Frequency, rng: np.random.Generator) -> Trial:
    """A level of 10 to 10,000 with noise of 3 to 20%, and one event of `kind` at a random place."""
    year, shortest, longest, horizon = CALENDARS[frequency]
    unit = {"month": 1, "week": 2, "day": 4}[frequency]  # events last more periods where those are short
    count = int(rng.integers(shortest, longest))
    if kind == "yearly_peak":
        count = int(year * rng.integers(2, 4) + rng.integers(2, year // 2))
    t, shape = np.arange(count + horizon), str(rng.choice(SHAPES))
    level, noise = 10 ** rng.uniform(1, 4), rng.uniform(0.03, 0.2)
    mean = level * np.where(t % 7 > 4, 0.5 if frequency == "day" else 1, 1.0)
    if shape == "trend":
        mean *= np.exp(rng.uniform(-0.7, 0.7) * t / count)
    elif shape == "season":
        mean *= 1 + rng.uniform(0.1, 0.4) * np.sin(2 * np.pi * (t / year + rng.random()))
    past, chance = np.ones(count), 0.0
    size = rng.uniform(4, 12)
    if kind == "launch_fill":
        count = int(rng.integers(6, 18)) * unit
        past, mean = np.append(size, np.ones(count - 1)), mean[: count + horizon]
    elif kind == "one_off":
        past[rng.choice(np.arange(1, count), rng.integers(1, 3), replace=False)] = size
    elif kind == "recurring_spikes":
        past[rng.choice(np.arange(1, count), max(4, count // 12), replace=False)] = size
        chance = float(np.mean(past > 1))
    elif kind == "stock_out":
        end = count if rng.random() < 0.7 else rng.integers(count // 2, count)
        past[end - rng.integers(1, 3 * unit + 1) : end] = 0
    elif kind == "dead_item":
        mean[count - rng.integers(6 * unit + 20 * (unit > 2), int(0.65 * count) + 1) :] = 0
    elif kind == "step":
        mean[count - rng.integers(4 * unit, count // 2) :] *= rng.uniform(2, 6) ** rng.choice([-1, 1])
    elif kind == "yearly_peak":
        mean[(t - count - rng.integers(horizon)) % year == 0] *= size
    elif kind == "intermittent":
        mean = np.full(len(t), level)
    draws = mean * rng.lognormal(0, noise, (PATHS + 1, len(mean)))
    if kind == "intermittent":
        draws *= rng.poisson(rng.uniform(0.1, 1.5), draws.shape)
    draws[1:] *= np.where(rng.random(draws[1:].shape) < chance, size, 1)
    values, future = (draws[0, :count] * past).round(), draws[1:, count:].round()
    series = Series(kind, tuple(map(str, range(count))), values, frequency)
    return Trial(series, future, f"{frequency}, {shape}, noise {noise:.0%}")


def trials(kind: str, count: int, seed: int) -> Iterator[Trial]:
    """Half of them by month, a third by week and a sixth by day."""
    frequencies: list[Frequency] = ["month", "week", "month", "week", "month", "day"]
    for n in range(count):
        yield trial(kind, frequencies[n % 6], np.random.default_rng([seed, n, len(kind)]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=120, metavar="N", help="histories of each kind (120)")
    parser.add_argument("--seed", type=int, default=1, help="the thresholds were set on seed 0")
    args = parser.parse_args()
    print("Supply is the model's 95% quantile of total demand, over the true one.\n")
    print("| History | Found | Another finding | Supply: median | 5th to 95th percentile | Delivered |")
    print("|---|--:|--:|--:|--:|--:|")
    for kind in ("clean", "intermittent", *KINDS):
        rows = []
        for made in trials(kind, args.count, args.seed):
            model, need = from_history(made.series, made.future.shape[1]), made.future.sum(axis=1)
            kinds, supply = (
                {f.kind for f in model.findings},
                np.quantile(model.sample(PATHS).sum(axis=1), 0.95),
            )
            ratio = (supply + 1) / (np.quantile(need, 0.95) + 1)
            rows.append((kind in kinds, bool(kinds - {kind}), np.mean(need <= supply), ratio))
        found, other, delivered, _ = np.mean(rows, axis=0)
        low, middle, high = np.percentile([row[-1] for row in rows], [5, 50, 95])
        print(
            f"| {KINDS.get(kind, kind.capitalize())} | {f'{found:.0%}' * (kind in KINDS)} | {other:.0%} | "
            f"{middle:.2f} | {low:.2f} to {high:.2f} | {delivered:.0%} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
