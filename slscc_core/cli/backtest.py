"""`slscc backtest`."""

import argparse
import json
import sys
from typing import Any

from slscc_core.cli import INFEASIBLE
from slscc_core.cli.flags import add_json_flag, add_out_flags, case_settings
from slscc_core.cli.series_flags import add_series_arguments, naming, plan_options, read_series
from slscc_core.runtime.progress import UNWATCHED, Step, Watch

AGAIN = "Add --policy reorder --fill-rate 98% to plan again each period, beside MRP and a min-max rule."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc backtest`: the history, the origins and the output."""
    parser.epilog = (
        "With --policy reorder, --fill-rate or --shortage-cost, the stock carries on from plan to plan, and "
        "both policies run beside MRP and a min-max rule."
    )
    add_series_arguments(parser, forecasts=False)
    parser.add_argument(
        "--origins",
        type=int,
        metavar="N",
        help="dates to plan from, for each item (24; fewer for many fixed plans with a service level)",
    )
    add_json_flag(parser)
    add_out_flags(parser, "every replay: .csv or .json")


def run(args: argparse.Namespace) -> int:
    """Backtest the sales history, print the report and return the exit status."""
    from slscc_core.backtest.replay import backtest, plans_again
    from slscc_core.backtest.result import Backtest
    from slscc_core.exports.files import check_target, write_file
    from slscc_core.exports.tables import backtest_csv
    from slscc_core.replanning.replay import replan
    from slscc_core.replanning.report import ReplanningReport

    if args.out:
        check_target(args.out, args.file, (".csv", ".json"))
    reading, settings = read_series(args), case_settings(args)
    if reading.actual_column and args.read_kind is None:  # only the sales can be replayed
        args.read_kind, args.read_quantity_column = "history", [reading.actual_column]
        reading = read_series(args)
    watch = Watch(_show_progress) if sys.stderr.isatty() else UNWATCHED
    options: dict[str, Any] = plan_options(args) | {"origins": args.origins, "watch": watch}
    found: Backtest | ReplanningReport
    with naming(args.file):
        histories = list(reading.series.values()) if args.item is None else [reading.series_named(args.item)]
        if plans_again(settings):
            found = ReplanningReport(replan(histories, args.horizon, settings, **options))
        else:
            found = backtest(histories, args.horizon, settings, **options)
    data, planned = json.dumps(found.to_dict()), not isinstance(found, Backtest) or bool(found.windows)
    report = [found.headline()]
    if planned:
        report += ["", *_aligned(found.table()), "", *found.remarks(), *[AGAIN] * isinstance(found, Backtest)]
    try:
        if args.out:
            as_json = args.out.lower().endswith(".json")
            write_file(args.out, data.encode() if as_json else backtest_csv(found, args.decimal_comma))
    finally:  # neither a failed print nor a failed write loses the other
        print(data if args.json else "\n".join(report))
    return 0 if planned else INFEASIBLE


def _show_progress(step: Step) -> None:
    print(f"{step.text:40}", end="\r", file=sys.stderr, flush=True)


def _aligned(table: dict[str, list[str]]) -> list[str]:
    rows = zip(*([title, *cells] for title, cells in table.items()), strict=True)
    return [f"{rule:20}" + "".join(f"{cell:>15}" for cell in cells) for rule, *cells in rows]
