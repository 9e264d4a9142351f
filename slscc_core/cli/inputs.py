"""From a command's FILE and flags to a case."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from slscc_core.cli.flags import add_case_flags, case_settings
from slscc_core.cli.reader_flags import add_reader_flags, read_options
from slscc_core.reading.options import reading_from

if TYPE_CHECKING:
    from slscc_core.planning.working_case import WorkingCase


def add_case_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the file that holds a case, and the flags that override it or say how to read it."""
    parser.add_argument("file", metavar="FILE", help="a case file, a scenario table or an exported workbook")
    parser.add_argument(
        "--no-calibrate",
        dest="calibrate",
        action="store_false",
        help="do not correct a plan by the file's saved forecast",
    )
    add_case_flags(parser)
    add_reader_flags(parser)


def json_content(args: argparse.Namespace) -> Any:
    """The value in the file if that is JSON, else None. Reading it so spares the table reader's imports."""
    if Path(args.file).suffix.lower() != ".json":
        return None
    from slscc_core.reading.case_file import json_in, text_of
    from slscc_core.reading.raw import limits

    with reading_from(args.file):
        return json_in(text_of(limits.file_bytes(args.file)))


def load_work(args: argparse.Namespace, content: Any) -> "WorkingCase":
    """The file's case and saved forecast, with the flags applied. `content` is from `json_content`.

    The reader's notes go to standard error.
    """
    from slscc_core.planning.working_case import WorkingCase
    from slscc_core.reading.case_file import work_in

    if content is None:
        from slscc_core.reading import read_file

        reading = read_file(args.file, read_options(args, prefer="scenarios"))
        work, notes = reading.work or WorkingCase(reading.to_case()), reading.notes
    else:
        with reading_from(args.file):
            work, notes = work_in(content)
    case = work.case.replace(**case_settings(args))
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
    return replace(work, case=case, calibrate=work.calibrate and args.calibrate)
