"""`slscc plan`."""

import argparse
import json
import sys
from dataclasses import replace
from typing import TYPE_CHECKING

from slscc_core.cli import INFEASIBLE, catalogue
from slscc_core.cli.flags import add_json_flag, add_out_flags
from slscc_core.cli.interrupt import cancel_on_interrupt
from slscc_core.cli.item_table import one_item
from slscc_core.cli.routine_flags import add_routine_flags
from slscc_core.cli.series_flags import add_series_arguments, naming, plan_options, read_series

if TYPE_CHECKING:
    from slscc_core.reading import Reading


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc plan`, for one item or many."""
    add_series_arguments(parser, forecasts=True)
    add_json_flag(parser)
    add_out_flags(parser, "the plan: .csv, .xlsx, .html or .json")
    catalogue.add_arguments(parser)
    add_routine_flags(parser)
    parser.set_defaults(gap=None)  # a plant has another default


def run(args: argparse.Namespace) -> int:
    """Plan the named or only item, or else the whole catalogue, and return the exit status."""
    reading = read_series(args)
    if args.resources is not None or (args.item is None and len(reading.series) > 1):
        return catalogue.run(args, reading)
    return _plan_one(args, reading)


def _plan_one(args: argparse.Namespace, reading: "Reading") -> int:
    from slscc_core.api.previous import plan_next, previous_run
    from slscc_core.exports.files import check_target, write_plan
    from slscc_core.model.result_text import report_text
    from slscc_core.planning.service_text import remarks

    for source in (args.file, args.items) if args.out else ():
        check_target(args.out, source)
    series, settings, notes = one_item(args, reading)
    if args.firm_demand is not None:
        settings["firm_demand"] = args.firm_demand
    previous = previous_run(vars(args))
    with naming(args.file), cancel_on_interrupt() as watch:
        plan = plan_next(previous, series, args.horizon, settings, watch=watch, **plan_options(args))
    plan = replace(plan, reading_notes=notes)
    data, said = plan.to_dict(), remarks(plan)
    try:
        if args.out:
            write_plan(args.out, plan.case, plan.result, data, said, decimal_comma=args.decimal_comma)
    finally:  # neither a failed print nor a failed write loses the other
        print(json.dumps(data) if args.json else "\n".join([report_text(plan.case, plan.result), "", *said]))
    if plan.result.shortfall and args.json:
        print(f"slscc: {args.file}: {plan.result.shortfall.message}", file=sys.stderr)
    return INFEASIBLE if plan.result.shortfall else 0
