"""`slscc frontier`."""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from slscc_core.cli import INFEASIBLE
from slscc_core.cli.flags import add_json_flag, add_out_flags, add_solver_flags, fraction
from slscc_core.cli.inputs import add_case_arguments, load_problem
from slscc_core.cli.interrupt import cancel_on_interrupt
from slscc_core.common.errors import InputError, MethodError

if TYPE_CHECKING:
    from slscc_core.what_if.frontier import Point


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc frontier`: the levels, the output, the solver and the case."""
    parser.add_argument(
        "--levels",
        type=lambda text: [fraction(part.strip()) for part in text.split(",")],
        metavar="P,P,...",
        help="levels of the target, as 0.9,0.95 or 90%%,95%% (about a dozen, the case's own among them)",
    )
    add_json_flag(parser)
    add_out_flags(parser, "the points: .csv or .json")
    add_solver_flags(parser)
    add_case_arguments(parser)


def run(args: argparse.Namespace) -> int:
    """Solve the case at each level of its target, print the frontier and return the exit status."""
    from slscc_core.exports.files import check_target, write_file
    from slscc_core.exports.tables import points_csv
    from slscc_core.plant.model import Plant
    from slscc_core.what_if.frontier import around_own_level, frontier
    from slscc_core.what_if.levels import level_of

    if args.out:
        check_target(args.out, args.file, (".csv", ".json"))
    work = load_problem(args)
    if isinstance(work, Plant):
        raise InputError(f"{args.file}: this is a plant file, not a case. Solve it with `slscc solve`.")
    case = work.case
    solver = {"method": args.method, "gap": args.gap, "time_limit": args.time_limit}
    try:
        with cancel_on_interrupt() as watch:
            points = frontier(work, args.levels or around_own_level(case), watch=watch, **solver)
    except MethodError as error:
        raise MethodError(f"{args.file}: {error}") from None
    data = json.dumps({case.target: level_of(case), "points": [point.to_dict() for point in points]})
    try:
        if args.out:
            as_json = Path(args.out).suffix.lower() == ".json"
            write_file(args.out, f"{data}\n".encode() if as_json else points_csv(points, args.decimal_comma))
    finally:  # neither a failed print nor a failed write loses the other
        print(data if args.json else _text(points, level_of(case)))
    if points[0].reason and args.json:
        print(f"slscc: {args.file}: {points[0].reason}", file=sys.stderr)
    return INFEASIBLE if points[0].reason else 0


def _text(points: "list[Point]", current: float) -> str:
    from slscc_core.what_if.frontier import table

    *figures, status = ([name, *cells] for name, cells in table(points).items() if any(cells))
    padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in figures]
    marks = ["", *(" (current)" * (point.level == current) for point in points)]
    rows = ["  ".join(cells) + mark for *cells, mark in zip(*padded, status, marks, strict=True)]
    return "\n".join([*rows, *[point.reason for point in points if point.reason][:1]])
