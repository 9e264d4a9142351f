"""From a command's FILE and flags to a case."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from slscc_core.cli.flags import add_case_flags, case_settings
from slscc_core.cli.reader_flags import add_reader_flags, read_options

if TYPE_CHECKING:
    from slscc_core.model.case import Case


def add_case_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the file that holds a case, and the flags that override it or say how to read it."""
    parser.add_argument("file", metavar="FILE", help="a case file, a scenario table or an exported workbook")
    add_case_flags(parser)
    add_reader_flags(parser)


def load_case(args: argparse.Namespace) -> "Case":
    """The case in the file with the flags applied. The reader's notes go to standard error."""
    if Path(args.file).suffix.lower() == ".json":  # spared the table reader's imports
        from slscc_core.reading.case_file import read_case

        return read_case(args.file).replace(**case_settings(args))
    from slscc_core.reading import read_file

    reading = read_file(args.file, read_options(args, prefer="scenarios"))
    case = reading.to_case(**case_settings(args))
    for note in reading.notes:
        print(f"note: {note}", file=sys.stderr)
    return case
