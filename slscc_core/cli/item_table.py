"""The flags that name an item table, and the settings that it gives."""

import argparse
import sys
from typing import TYPE_CHECKING, Any

from slscc_core.cli.flags import case_settings
from slscc_core.cli.series_flags import plan_options
from slscc_core.common.errors import InputError
from slscc_core.reading.options import VALUES, ReadError, ReadOptions, flag

if TYPE_CHECKING:
    from slscc_core.catalogue.request import Request
    from slscc_core.reading import Reading

_TABLE_OPTIONS = ("sheet", "decimal")


def add_item_table_flags(group: argparse._ArgumentGroup) -> None:
    """Add `--items`, and the flags that correct how it is read."""
    group.add_argument("--items", metavar="F", help="costs, stock and rules by item; they override the flags")
    group.add_argument("--items-sheet", metavar="NAME", help="the item table's sheet, by name or number")
    group.add_argument("--items-decimal", choices=list(VALUES["decimal"]), help="its decimal mark")


def item_settings(args: argparse.Namespace, reading: "Reading", item: str) -> dict[str, Any]:
    """One item's case keys, as the whole catalogue would have them."""
    if args.items is None and not any(getattr(args, f"items_{option}") for option in _TABLE_OPTIONS):
        return case_settings(args)
    request = plan_request(args, reading)
    if item in request.without_row():
        print(f"note: {args.items} has no row for {item!r}, so the flags apply.", file=sys.stderr)
    return request.settings(item)


def plan_request(args: argparse.Namespace, reading: "Reading") -> "Request":
    """What the flags ask to be planned."""
    from slscc_core.catalogue.request import Request

    return Request(reading, args.horizon, case_settings(args), _item_table(args), plan_options(args))


def _item_table(args: argparse.Namespace) -> "Reading | None":
    from slscc_core.reading import read_file

    options = {option: getattr(args, f"items_{option}") for option in _TABLE_OPTIONS}
    if args.items is None:
        if any(options.values()):
            raise InputError(
                "--items-sheet and --items-decimal describe an item table. Name it with --items."
            )
        return None
    try:
        return read_file(args.items, ReadOptions(kind="costs", **options))
    except ReadError as error:  # the flags that the reader names would go to the demand file
        if error.option is None or error.option not in _TABLE_OPTIONS:
            raise InputError(f"{error.source}: {error.problem}") from None
        raise InputError(str(error).replace(flag(error.option), f"--items-{error.option}")) from None
