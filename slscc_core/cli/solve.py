"""`slscc solve`."""

import argparse

from slscc_core.cli import plant
from slscc_core.cli.answer import hand_over
from slscc_core.cli.flags import add_json_flag, add_out_flags, add_solver_flags
from slscc_core.cli.inputs import add_case_arguments, load_problem
from slscc_core.cli.interrupt import cancel_on_interrupt
from slscc_core.common.errors import MethodError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc solve`: the output, the solver and the case."""
    add_json_flag(parser)
    add_out_flags(parser, "the plan: .csv, .xlsx, .json or, for a case, .html")
    add_solver_flags(parser, plants=True)
    add_case_arguments(parser, plants=True)


def run(args: argparse.Namespace) -> int:
    """Solve the case or the plant, print the plan, write it if asked and return the exit status."""
    from slscc_core.api.case_files import solve_work
    from slscc_core.exports.files import check_target
    from slscc_core.model.result import Result
    from slscc_core.plant.model import Plant

    if args.out:
        check_target(args.out, args.file)
    problem = load_problem(args)
    if isinstance(problem, Plant):
        return plant.solve_plant_file(args, problem)
    try:
        with cancel_on_interrupt() as watch:
            answer = solve_work(problem, args.method, args.gap, args.time_limit, watch)
    except MethodError as error:
        raise MethodError(f"{args.file}: {error}") from None
    if isinstance(answer, Result):
        return hand_over(args, answer, [], problem)
    from slscc_core.planning.service_text import page_sentences

    return hand_over(args, answer, page_sentences(answer), problem)
