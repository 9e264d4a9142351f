"""`slscc plan` without --item: every item in the file."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from slscc_core.cli import BAD_INPUT, FAILED, INFEASIBLE, INTERRUPTED
from slscc_core.cli.interrupt import cancel_on_interrupt
from slscc_core.cli.item_table import add_item_table_flags, plan_request
from slscc_core.cli.progress_line import ProgressLine
from slscc_core.cli.reader_flags import add_option_flag
from slscc_core.common.errors import InputError
from slscc_core.reading.options import RESOURCE_OPTIONS

if TYPE_CHECKING:
    from slscc_core.catalogue.request import Request
    from slscc_core.catalogue.result import Catalogue
    from slscc_core.reading import Reading


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags for planning many items: the item table, the workers and resuming."""
    group = parser.add_argument_group(
        "many items",
        "Without --item, each item is planned on its own, by default for at most 60 s. With --resources, all "
        "are then planned together, and --gap and --time-limit are the plant's.",
    )
    add_item_table_flags(group)
    group.add_argument(
        "--resources", metavar="F", help="capacity and overtime of the machines that items share"
    )
    for option in RESOURCE_OPTIONS:
        add_option_flag(group, option, of="resources")
    where = group.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="N", help="local processes (one for each core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    group.add_argument(
        "--no-resume", dest="resume", action="store_false", help="also plan what an earlier run finished"
    )


def run(args: argparse.Namespace, reading: "Reading") -> int:
    """Plan every item of the reading, hand over the results and return the exit status."""
    from slscc_core.api.previous import previous_run
    from slscc_core.catalogue.export import SUFFIXES
    from slscc_core.catalogue.next_run import NextRequest
    from slscc_core.exports.files import check_target

    if args.firm_demand is not None:
        raise InputError("--firm-demand holds one item's orders. Name that item with --item.")
    for source in (args.file, args.items, args.resources) if args.out else ():
        check_target(args.out, source, SUFFIXES)
    request = plan_request(args, reading)
    if previous := previous_run(vars(args)):
        request = NextRequest.of(request, previous)
    if args.resources is not None:
        return _plan_plant(args, request)
    catalogue = _plan_items(args, request)
    _hand_over(args, catalogue, request)
    return _exit_status(catalogue)


def _plan_items(args: argparse.Namespace, request: "Request") -> "Catalogue":
    from slscc_core.api.workers import executor_for
    from slscc_core.catalogue.runner import plan_catalogue

    workers = executor_for(args.workers, args.scheduler)
    with workers as executor, cancel_on_interrupt() as watch, ProgressLine() as line:
        shown, for_plant = replace(watch, report=line.show), args.resources is not None
        return plan_catalogue(request, executor, resume=args.resume, for_plant=for_plant, watch=shown)


def _plan_plant(args: argparse.Namespace, request: "Request") -> int:
    from slscc_core.api.plant_tables import plant_request
    from slscc_core.catalogue.plant_run import share_resources
    from slscc_core.cli import plant

    wanted = plant_request(request, args.resources, vars(args))
    catalogue = _plan_items(args, wanted.request)
    if catalogue.unfinished:
        _say_stopped(args)
        return INTERRUPTED
    result = plant.watched(
        lambda watch: share_resources(wanted, catalogue, workers=args.workers, watch=watch)
    )
    return plant.hand_over(args, result, request.reading_notes())


def _hand_over(args: argparse.Namespace, catalogue: "Catalogue", request: "Request") -> None:
    from slscc_core.catalogue import export, text
    from slscc_core.catalogue.next_run import NextRequest, change_lines, plans_of
    from slscc_core.exports.files import replacing

    reading_notes, changes = request.reading_notes(), list[str]()
    extra: dict[str, object] = {"reading_notes": reading_notes}
    if isinstance(request, NextRequest):
        extra["since_last_plan"] = records = request.since_last_plan(plans_of(catalogue))
        changes = change_lines(records)
    # The file comes first, as a reader such as `head` may close standard output.
    if args.out and not catalogue.unfinished:
        with replacing(args.out) as partial, partial.open("wb") as stream:
            export.write(catalogue, Path(args.out).suffix.lower(), stream, extra, args.decimal_comma)
    if args.json:
        sys.stdout.writelines(export.json_parts(catalogue, extra))
        print(text.brief(catalogue), file=sys.stderr)
    else:
        print("\n".join([text.report(catalogue), *changes, *reading_notes]))
    if catalogue.unfinished:
        _say_stopped(args)


def _say_stopped(args: argparse.Namespace) -> None:
    unwritten = f" {args.out} was not written." if args.out else ""
    again = "the same command" if args.resume else "it without --no-resume"
    print(f"slscc: stopped.{unwritten} Run {again} to go on from here.", file=sys.stderr)


def _exit_status(catalogue: "Catalogue") -> int:
    """With no plan at all, that of the mildest fault."""
    totals = catalogue.totals
    if catalogue.unfinished:
        return INTERRUPTED
    if totals.planned:
        return 0
    return (
        INFEASIBLE if totals.statuses["infeasible"] else BAD_INPUT if totals.statuses["invalid"] else FAILED
    )
