"""Backtest 90% plans on public sales histories, which are not part of this repository.

To compare with another version, run this file with that checkout on PYTHONPATH and `--save`, and then
here with `--before`.
"""

import argparse
import json
from dataclasses import dataclass, replace
from multiprocessing import Pool
from pathlib import Path

import numpy as np

try:
    from slscc_core.backtest.replay import backtest, rolling_origins
    from slscc_core.backtest.result import Backtest, Window
    from slscc_core.demand.series import Series
    from slscc_core.reading import read_file
except ImportError:  # the first release's names
    from slscc_core.analysis.backtest import backtest, rolling_origins  # type: ignore
    from slscc_core.analysis.backtest_result import Backtest, Window  # type: ignore
    from slscc_core.files.reader import read_file  # type: ignore
    from slscc_core.series import Series  # type: ignore
from slscc_core.demand.history import from_history


@dataclass(frozen=True)
class DataSet:
    """A file, and how it is sampled. The findings were tuned on the items that an even step skips."""

    file: str
    origins: int
    every: int = 1  # item, for the plans
    every_for_loss: int = 1


SETS = {
    "Champagne": DataSet("champagne_monthly_footer.csv", 24),
    "Wine": DataSet("australian_wines_wide.csv", 12),
    "Gasoline": DataSet("us_gasoline_weekly.csv", 60),
    "UCI": DataSet("uci_weekly_sku_wide.csv", 2, 8, 8),
    "Car parts": DataSet("carparts_intermittent_wide.csv", 2, 16),
    "Hospital": DataSet("hospital_monthly.csv", 2, 4),
    "Stallion": DataSet("stallion_beverage_monthly.csv", 2, 2),
    "PBS": DataSet("pbs_scripts_monthly.csv", 6, 2),
    "RAF spares": DataSet("raf_spares_monthly.csv", 2, 20, 20),
    "Manufacturer": DataSet("manufacturer_weekly.csv", 2, 6, 6),
}
HORIZON = 12
SERVICE_LEVEL = 0.9
SETUP_PERIODS = 4.5  # a set-up costs this many periods' demand held for one period: lots last about three
QUANTILES = np.arange(1, 10)[:, None] / 10
QUANTILE_PATHS = 4_000
Figures = dict[str, float | None]


def _windows(task: tuple[Series, int]) -> list[tuple[Window, bool]]:
    """Each origin's window, and whether the item had sold anything by then."""
    series, origins = task
    starts = rolling_origins(series, HORIZON, origins)
    if not starts:
        return []
    usual = float(np.nanmean(series.values[: starts[0]]))
    settings = {"setup_cost": SETUP_PERIODS * usual, "holding_cost": 1, "service_level": SERVICE_LEVEL}
    windows = backtest([series], HORIZON, settings, origins=origins).windows
    return [(w, bool(np.nansum(series.values[:t]))) for w, t in zip(windows, starts, strict=True)]


def _loss(series: Series) -> tuple[float, float]:
    """The quantile loss over the last periods, and their demand. Both are 0 if those have a blank."""
    past, real = slice(-HORIZON), series.values[-HORIZON:]
    if np.isnan(real).any():
        return 0.0, 0.0
    dates = series.dates and series.dates[past]
    known = replace(series, periods=series.periods[past], values=series.values[past], dates=dates)
    paths = from_history(known, HORIZON).sample(QUANTILE_PATHS)
    errors = real - np.quantile(paths, QUANTILES[:, 0], axis=0)
    return 2 * np.maximum(QUANTILES * errors, (QUANTILES - 1) * errors).mean(axis=0).sum(), real.sum()


def _measure(path: Path, data: DataSet, every: int | None, workers: int | None) -> Figures:
    items = list(read_file(path).series.values())
    step = every if every and len(items) > 50 else None
    with Pool(workers) as pool:
        tasks = [(series, data.origins) for series in items[:: step or data.every]]
        windows = [pair for part in pool.map(_windows, tasks) for pair in part]
        loss, demand = np.sum(pool.map(_loss, items[:: step or data.every_for_loss]), axis=0)
    found = Backtest(HORIZON, tuple(window for window, _ in windows))
    match = found.match()
    return {
        "plans": len(windows),
        "service": found.score("slscc").service_level,
        "launched": float(np.mean([window.outcomes["slscc"].met for window, sold in windows if sold])),
        "cost": found.score("slscc").cost,
        "loss": float(loss / demand),
        "textbook": found.score("safety_stock").service_level,
        "at_equal_service": -match.saving if match else None,
    }


def _row(name: str, now: Figures, before: Figures | None) -> str:
    def shown(key: str, form: str) -> str:
        return format(now[key], form) + (f" ({before[key]:{form}})" if before else "")

    cells = [
        f"{now['plans']:,}",
        shown("service", ".1%"),
        shown("launched", ".1%"),
        f"{(now['cost'] or 0) / (before['cost'] or 1) - 1:+.1%}" if before else "",
        shown("loss", ".4f"),
        f"{now['textbook']:.1%}",
        "" if now["at_equal_service"] is None else f"{now['at_equal_service']:+.1%}",
    ]
    return f"| {name} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folders", type=Path, nargs="+", help="with " + ", ".join(s.file for s in SETS.values())
    )
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS, help="all that are in the folders")
    parser.add_argument("--every", type=int, metavar="N", help="take every Nth of many items; 1 for all")
    parser.add_argument("--workers", type=int, metavar="N", help="processes (one for each core)")
    parser.add_argument("--save", type=Path, metavar="F", help="write the figures as JSON")
    parser.add_argument("--before", type=Path, metavar="F", help="saved figures, to show in brackets")
    args = parser.parse_args()
    before, figures = json.loads(args.before.read_text()) if args.before else {}, {}
    print("Target: 87 to 95% service, with at most 2% more cost and 1% more loss than before.\n")
    print(
        "| Set | Plans | Service | After the first sale | Cost | Quantile loss | Textbook | Equal service |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for name in args.sets:
        paths = (folder / SETS[name].file for folder in args.folders)
        if path := next(filter(Path.exists, paths), None):
            figures[name] = _measure(path, SETS[name], args.every, args.workers)
            print(_row(name, figures[name], before.get(name)), flush=True)
            if args.save:
                args.save.write_text(json.dumps(figures))


if __name__ == "__main__":
    main()
