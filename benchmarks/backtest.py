"""Backtest 90% plans on five public sales histories, which are not part of this repository."""

import argparse
from dataclasses import replace
from multiprocessing import Pool
from pathlib import Path

import numpy as np

from slscc_core.backtest.replay import backtest, rolling_origins
from slscc_core.backtest.result import RULES, Backtest, Window
from slscc_core.demand.series import Series
from slscc_core.reading import read_file

FILES = {  # with the number of origins for each item
    "Champagne": ("champagne_monthly_footer.csv", 24),
    "Wine": ("australian_wines_wide.csv", 24),
    "Gasoline": ("us_gasoline_weekly.csv", 60),
    "UCI": ("uci_weekly_sku_wide.csv", 2),
    "Car parts": ("carparts_intermittent_wide.csv", 2),
}
HORIZON = 12
SERVICE_LEVEL = 0.9
SETUP_PERIODS = 4.5  # a set-up costs this many periods' demand held for one period: lots last about three


def _windows(task: tuple[Series, int]) -> tuple[Window, ...]:
    series, origins = task
    starts = rolling_origins(series, HORIZON, origins)
    if not starts:
        return ()
    usual = float(np.nanmean(series.values[: starts[0]]))
    settings = {"setup_cost": SETUP_PERIODS * usual, "holding_cost": 1, "service_level": SERVICE_LEVEL}
    return backtest([series], HORIZON, settings, origins=origins).windows


def _row(name: str, found: Backtest, costs: bool = True) -> str:
    services = " | ".join(f"{found.score(rule).service_level:.1%}" for rule in RULES)
    match = found.match() if costs else None
    ratio = found.score("slscc").cost / found.score("safety_stock").cost - 1
    plain = f"{ratio:+.1%}" if costs else ""
    equal = f"{-match.saving:+.1%} (z = {match.z:.2f})" if match else ""
    return f"| {name} | {len(found.windows):,} | {services} | {plain} | {equal} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds " + ", ".join(file for file, _ in FILES.values()))
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth of many items")
    parser.add_argument("--workers", type=int, metavar="N", help="processes (one for each core)")
    args = parser.parse_args()
    print("Target: pooled, 90% plans deliver 85 to 95%. Costs are SLSCC's against the safety-stock rule's.\n")
    print(f"| File | Plans | {' | '.join(RULES.values())} | Cost | Cost at equal service |")
    print("|---|---|---|---|---|---|---|")
    pooled, services = Backtest(HORIZON, ()), []
    with Pool(args.workers) as pool:
        for name, (file, origins) in FILES.items():
            items = list(read_file(args.folder / file).series.values())
            tasks = [(series, origins) for series in items[:: args.every if len(items) > 100 else 1]]
            found = Backtest(HORIZON, tuple(window for part in pool.map(_windows, tasks) for window in part))
            pooled = replace(pooled, windows=pooled.windows + found.windows)
            services.append([found.score(rule).service_level for rule in RULES])
            print(_row(name, found), flush=True)
    print(_row("Pooled, by plan", pooled, costs=False))
    print(f"| Pooled, by file | | {' | '.join(f'{share:.1%}' for share in np.mean(services, axis=0))} | | |")


if __name__ == "__main__":
    main()
