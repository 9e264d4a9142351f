"""`slscc solve`."""

import argparse
import json
import sys
from typing import TYPE_CHECKING, Any

from slscc_core.cli import INFEASIBLE, plant
from slscc_core.cli.flags import add_json_flag, add_out_flags, add_solver_flags
from slscc_core.cli.inputs import add_case_arguments, json_content, load_work
from slscc_core.cli.interrupt import cancel_on_interrupt
from slscc_core.common.errors import MethodError
from slscc_core.reading.options import reading_from

if TYPE_CHECKING:
    from slscc_core.model.case import Case
    from slscc_core.model.result import Result
    from slscc_core.planning.working_case import WorkingCase
    from slscc_core.runtime.progress import Watch

    _Answer = tuple[Case, Result, dict[str, Any], list[str]]  # with its JSON object and its remarks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc solve`: the output, the solver and the case."""
    add_json_flag(parser)
    add_out_flags(parser, "the plan: .csv, .xlsx, .html or .json")
    add_solver_flags(parser)
    add_case_arguments(parser)
    parser.set_defaults(gap=None)  # a plant has another default


def run(args: argparse.Namespace) -> int:
    """Solve the case or the plant, print the plan, write it if asked and return the exit status."""
    from slscc_core.exports.files import check_target, write_plan
    from slscc_core.model.result_text import report_text
    from slscc_core.plant.model import Plant

    if args.out:
        check_target(args.out, args.file)
    content = json_content(args)
    if isinstance(content, dict) and "items" in content:
        with reading_from(args.file):
            problem = Plant.from_dict(content)
        return plant.solve_file(args, problem)
    work = load_work(args, content)
    try:
        with cancel_on_interrupt() as watch:
            case, result, data, said = (_planned if work.model else _solved)(args, work, watch)
    except MethodError as error:
        raise MethodError(f"{args.file}: {error}") from None
    try:
        if args.out:
            write_plan(args.out, case, result, data, said, decimal_comma=args.decimal_comma, work=work)
    finally:  # neither a failed print nor a failed write loses the other
        print(
            json.dumps(data)
            if args.json
            else "\n".join([report_text(case, result), *[""] * bool(said), *said])
        )
    if result.shortfall and args.json:
        print(f"slscc: {args.file}: {result.shortfall.message}", file=sys.stderr)
    return INFEASIBLE if result.shortfall else 0


def _solved(args: argparse.Namespace, work: "WorkingCase", watch: "Watch") -> "_Answer":
    from slscc_core.api.solving import solve

    result = solve(work.case, args.method, args.gap, args.time_limit, watch=watch)
    return work.case, result, result.to_dict(), []


def _planned(args: argparse.Namespace, work: "WorkingCase", watch: "Watch") -> "_Answer":
    """With a saved demand model, the plan is calibrated and validated as it was on the page."""
    from slscc_core.planning.plan import plan_case
    from slscc_core.planning.service_text import page_sentences

    options = {"method": args.method, "time_limit": args.time_limit} | (
        {} if args.gap is None else {"gap": args.gap}
    )
    plan = plan_case(work.case, work.model, calibrate=work.calibrate, watch=watch, **options)
    return plan.case, plan.result, plan.to_dict(), page_sentences(plan)
