"""`slscc read`: show what a file is read as."""

import argparse
import json
from itertools import islice
from typing import TYPE_CHECKING

from slscc_core.cli.flags import add_json_flag
from slscc_core.cli.reader_flags import add_reader_flags, read_options
from slscc_core.common.words import quantity
from slscc_core.reading.options import flag

if TYPE_CHECKING:
    from slscc_core.reading import Reading

_MOST = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc read`: the file, --json and the reader's flags."""
    parser.add_argument("file", metavar="FILE", help="a table as CSV, Excel or Parquet, or a case file")
    add_json_flag(parser)
    add_reader_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Read the file and print what it holds and how it was read."""
    from slscc_core.reading import read_file

    reading = read_file(args.file, read_options(args))
    print(json.dumps(reading.to_dict()) if args.json else _report(reading))
    return 0


def _report(reading: "Reading") -> str:
    sections = {
        "Totals": {name: quantity(total) for name, total in reading.totals.items()},
        "Per period": {key: ", ".join(map(quantity, row)) for key, row in reading.period_settings.items()},
        "Per item": {
            item: ", ".join(f"{key} {value}" for key, value in settings.items())
            for item, settings in reading.item_settings.items()
        },
    }
    lines = [reading.summary()]
    for title, rows in sections.items():
        lines += _section(title, dict(islice(rows.items(), _MOST)))
        lines += [f"  and {len(rows) - _MOST:,} more (--json lists all)"] if len(rows) > _MOST else []
    chosen = {flag(option): choice.text for option, choice in reading.choices.items() if choice.text}
    lines += _section("Read with (give a flag to correct it)", chosen)
    lines += ["", "Notes", *(f"  {note}" for note in reading.notes)] if reading.notes else []
    return "\n".join(lines)


def _section(title: str, rows: dict[str, str]) -> list[str]:
    width = max(map(len, rows), default=0)
    return ["", title, *(f"  {name:<{width}}  {value}" for name, value in rows.items())] if rows else []
