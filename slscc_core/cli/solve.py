"""`slscc solve`."""

import argparse
import json
import sys
from pathlib import Path

from slscc_core.cli import INFEASIBLE, plant
from slscc_core.cli.flags import add_json_flag, add_out_flags, add_solver_flags, case_settings
from slscc_core.cli.inputs import add_case_arguments, load_case
from slscc_core.cli.interrupt import cancel_on_interrupt
from slscc_core.common.errors import MethodError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc solve`: the output, the solver and the case."""
    add_json_flag(parser)
    add_out_flags(parser, "the plan: .csv, .xlsx, .html or .json")
    add_solver_flags(parser)
    add_case_arguments(parser)
    parser.set_defaults(gap=None)  # a plant has another default


def run(args: argparse.Namespace) -> int:
    """Solve the case or the plant, print the plan, write it if asked and return the exit status."""
    from slscc_core.api.solving import solve
    from slscc_core.exports.files import check_target, write_plan
    from slscc_core.model.case import Case
    from slscc_core.model.summary import report_text
    from slscc_core.reading.plant_file import read_problem

    if args.out:
        check_target(args.out, args.file)
    if Path(args.file).suffix.lower() == ".json":
        case = read_problem(args.file)
        if not isinstance(case, Case):
            return plant.solve_file(args, case)
        case = case.replace(**case_settings(args))
    else:
        case = load_case(args)
    try:
        with cancel_on_interrupt() as watch:
            result = solve(case, args.method, args.gap, args.time_limit, watch=watch)
    except MethodError as error:
        raise MethodError(f"{args.file}: {error}") from None
    try:
        if args.out:
            write_plan(args.out, case, result, decimal_comma=args.decimal_comma)
    finally:  # neither a failed print nor a failed write loses the other
        print(json.dumps(result.to_dict()) if args.json else report_text(case, result))
    if result.shortfall and args.json:
        print(f"slscc: {args.file}: {result.shortfall.message}", file=sys.stderr)
    return INFEASIBLE if result.shortfall else 0
