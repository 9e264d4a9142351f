"""From a command's FILE and flags to a case or a plant."""

import argparse
import sys
from typing import TYPE_CHECKING

from slscc_core.cli.flags import add_case_flags, case_settings
from slscc_core.cli.reader_flags import add_reader_flags, read_options

if TYPE_CHECKING:
    from slscc_core.planning.working_case import WorkingCase
    from slscc_core.plant.model import Plant


def add_case_arguments(parser: argparse.ArgumentParser, *, plants: bool = False) -> None:
    """Add the file that holds a case, and the flags that override it or say how to read it."""
    kinds = f"a case file, {'a plant file, ' * plants}a scenario table or an exported workbook"
    parser.add_argument("file", metavar="FILE", help=kinds)
    parser.add_argument(
        "--no-calibrate",
        dest="calibrate",
        action="store_false",
        help="do not correct a plan by the file's saved forecast",
    )
    add_case_flags(parser)
    add_reader_flags(parser)


def load_problem(args: argparse.Namespace) -> "WorkingCase | Plant":
    """What the file holds, with the flags applied. The reader's notes go to standard error."""
    from slscc_core.api.case_files import read_problem

    options = read_options(args, prefer="scenarios")
    problem, notes = read_problem(args.file, case_settings(args), options, args.calibrate)
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
    return problem
