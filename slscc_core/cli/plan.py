"""`slscc plan`."""

import argparse
from dataclasses import replace
from typing import TYPE_CHECKING

from slscc_core.cli import catalogue
from slscc_core.cli.answer import hand_over
from slscc_core.cli.flags import add_json_flag, add_out_flags
from slscc_core.cli.interrupt import cancel_on_interrupt
from slscc_core.cli.item_table import one_item
from slscc_core.cli.routine_flags import add_routine_flags
from slscc_core.cli.series_flags import add_series_arguments, naming, plan_options, read_series

if TYPE_CHECKING:
    from slscc_core.reading import Reading


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc plan`, for one item or many."""
    add_series_arguments(parser, forecasts=True, plants=True)
    add_json_flag(parser)
    add_out_flags(parser, "the plan: .csv, .xlsx, .json or, for one item, .html")
    catalogue.add_arguments(parser)
    add_routine_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Plan the named or only item, or else the whole catalogue, and return the exit status."""
    reading = read_series(args)
    if args.resources is not None or (args.item is None and len(reading.series) > 1):
        return catalogue.run(args, reading)
    return _plan_one(args, reading)


def _plan_one(args: argparse.Namespace, reading: "Reading") -> int:
    from slscc_core.api.previous import plan_next, previous_run
    from slscc_core.exports.files import check_target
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
    return hand_over(args, plan, remarks(plan))
