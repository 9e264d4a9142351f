"""`slscc backtest`."""

import argparse
import json
import sys
from typing import TYPE_CHECKING

from slscc_core.cli import INFEASIBLE
from slscc_core.cli.flags import add_json_flag, add_out_flags, case_settings
from slscc_core.cli.series_flags import add_series_arguments, naming, plan_options, read_series
from slscc_core.runtime.progress import UNWATCHED, Step, Watch

if TYPE_CHECKING:
    from slscc_core.backtest.result import Backtest


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc backtest`: the history, the origins and the output."""
    add_series_arguments(parser, forecasts=False)
    parser.add_argument(
        "--origins", type=int, metavar="N", help="plans for each item (24; down to 2 for many items)"
    )
    add_json_flag(parser)
    add_out_flags(parser, "every replay: .csv or .json")


def run(args: argparse.Namespace) -> int:
    """Backtest the sales history, print the report and return the exit status."""
    from slscc_core.backtest.replay import backtest
    from slscc_core.exports.files import check_target, write_file
    from slscc_core.exports.tables import backtest_csv

    if args.out:
        check_target(args.out, args.file, (".csv", ".json"))
    reading = read_series(args)
    watch = Watch(_show_progress) if sys.stderr.isatty() else UNWATCHED
    with naming(args.file):
        histories = list(reading.series.values()) if args.item is None else [reading.series_named(args.item)]
        found = backtest(
            histories,
            args.horizon,
            case_settings(args),
            origins=args.origins,
            watch=watch,
            **plan_options(args),
        )
    data = json.dumps(found.to_dict())
    try:
        if args.out:
            as_json = args.out.lower().endswith(".json")
            write_file(args.out, data.encode() if as_json else backtest_csv(found, args.decimal_comma))
    finally:  # neither a failed print nor a failed write loses the other
        print(data if args.json else _report(found))
    return 0 if found.windows else INFEASIBLE


def _show_progress(step: Step) -> None:
    print(f"{step.text:40}", end="\r", file=sys.stderr, flush=True)


def _report(found: "Backtest") -> str:
    if not found.windows:
        return found.headline()
    rows = zip(*([title, *cells] for title, cells in found.table().items()), strict=True)
    table = [f"{rule:20}" + "".join(f"{cell:>14}" for cell in cells) for rule, *cells in rows]
    return "\n".join([found.headline(), "", *table, "", *found.remarks()])
