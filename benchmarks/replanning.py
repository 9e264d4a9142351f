"""Plan again each period on public sales histories, which are not part of this repository."""

import argparse
from dataclasses import replace
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import numpy as np

from benchmarks.backtest import HORIZON, SETUP_PERIODS
from benchmarks.measure import table
from slscc_core.demand.forecast import forecast_for
from slscc_core.demand.series import Series
from slscc_core.model.case import Case
from slscc_core.reading import read_file
from slscc_core.replanning.replay import USUAL_PERIODS, contenders, replay_item, replayed_span
from slscc_core.replanning.result import NAMES, ItemReplay, Replanning

FILES = {
    "Hospital": "hospital_monthly.csv",
    "PBS": "pbs_scripts_monthly.csv",
    "Stallion": "stallion_beverage_monthly.csv",
    "RAF": "raf_spares_monthly.csv",
    "Manufacturer": "manufacturer_weekly.csv",
    "SupplyGraph": "supplygraph_orders_daily.csv",
}
LEAD_COVER = 1.5  # the opening stock, in lead times of past mean demand
RIVALS = ("fixed", "mrp", "min_max")
HEAD = ("Set", "Items", "Delivered", "Average item", "Cost", *(f"Against {NAMES[key]}" for key in RIVALS))


def past_mean(series: Series) -> float:
    """The mean demand from the launch to the replay; 0 if there was none, or the history is too short."""
    span = replayed_span(series, None, 0)
    past = np.trim_zeros(np.nan_to_num(series.values[: span.start]), "f")
    return float(past.mean()) if len(past) and len(span) == USUAL_PERIODS else 0.0


def chosen(histories: list[Series], count: int) -> list[Series]:
    """Evenly spaced items. One that never sold before the replay gives its place to the next."""
    taken: list[int] = []
    for place in np.linspace(0, len(histories) - 1, min(count, len(histories))).round().astype(int):
        onwards = np.roll(np.arange(len(histories)), -place).tolist()
        taken += [next((n for n in onwards if n not in taken and past_mean(histories[n])), -1)]
    return [histories[n] for n in taken if n >= 0]


def replayed(series: Series, settings: dict[str, float]) -> ItemReplay:
    """One item from just the stock for its lead time, weighted so that its past mean counts as one unit."""
    usual = past_mean(series)
    costs = {"setup_cost": SETUP_PERIODS * usual, "holding_cost": 1}
    stock = {"initial_stock": round(LEAD_COVER * settings["lead_time"] * usual)}
    item = replay_item(
        series,
        replayed_span(series, None, 0),
        costs | stock | settings | {"policy": "reorder"},
        contenders("reorder", swept=False),
        partial(forecast_for, horizon=HORIZON),
    )
    return replace(item, weight=1 / usual)


def row(name: str, items: list[ItemReplay]) -> list[str]:
    """The fill rate delivered, and the cost against each rival at that fill rate."""
    found = Replanning(Case([0] * HORIZON, policy="reorder"), tuple(items))
    cost = found.standing("reorder").cost
    against = [
        f"{cost / rival.cost - 1:+.1%}"
        + (f" (at its best, {rival.fill_rate:.1%})" if rival.saving is None else "")
        for rival in map(found.standing, RIVALS)
    ]
    runs = [item.runs["reorder"] for item in items]
    average = np.mean([1 - run.late[0] / run.asked for run in runs if run.asked])
    return [name, str(len(items)), f"{found.delivered:.1%}", f"{average:.1%}", f"{cost:,.2f}", *against]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds " + ", ".join(FILES.values()))
    parser.add_argument("--sets", nargs="+", choices=FILES, default=list(FILES))
    parser.add_argument("--items", type=int, default=100, metavar="N", help="of each set (100)")
    parser.add_argument("--fill-rate", type=float, default=0.98, metavar="P", help="promised (0.98)")
    parser.add_argument(
        "--shortage-cost", type=float, metavar="X", help="the target instead; holding costs 1"
    )
    parser.add_argument("--lead-time", type=int, default=0, metavar="N", help="in periods (0)")
    parser.add_argument("--workers", type=int, metavar="N", help="processes (one for each core)")
    args = parser.parse_args()
    target = {"shortage_cost": args.shortage_cost} if args.shortage_cost else {"fill_rate": args.fill_rate}
    print("Targets: 98% delivers 97 to 99%, for 20% less than the fixed plan and 5% less than MRP.\n")
    sets: dict[str, list[ItemReplay]] = {}

    def measured(name: str) -> list[str]:
        histories = chosen(list(read_file(args.folder / FILES[name]).series.values()), args.items)
        sets[name] = pool.map(partial(replayed, settings=target | {"lead_time": args.lead_time}), histories)
        return row(name, sets[name])

    with Pool(args.workers) as pool:
        print("Each item in units of its past mean:\n")
        table(HEAD, map(measured, args.sets))
    print("Units as sold, so that large items count for more:\n")
    table(HEAD, (row(name, [replace(item, weight=1) for item in items]) for name, items in sets.items()))


if __name__ == "__main__":
    main()
