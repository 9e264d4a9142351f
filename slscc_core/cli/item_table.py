"""The flags that name an item table, and the settings that it gives."""

import argparse
from typing import TYPE_CHECKING

from slscc_core.cli.flags import case_settings
from slscc_core.cli.reader_flags import add_option_flag
from slscc_core.cli.series_flags import plan_options
from slscc_core.reading.options import TABLE_OPTIONS

if TYPE_CHECKING:
    from slscc_core.api.item_table import ItemInputs
    from slscc_core.catalogue.request import Request
    from slscc_core.reading import Reading


def add_item_table_flags(group: argparse._ArgumentGroup) -> None:
    """Add `--items`, and the flags that correct how it is read."""
    group.add_argument("--items", metavar="F", help="costs, stock and rules by item; they override the flags")
    for option in TABLE_OPTIONS:
        add_option_flag(group, option, of="items")


def one_item(args: argparse.Namespace, reading: "Reading") -> "ItemInputs":
    """The series, case keys and reading notes of the named or only item."""
    from slscc_core.api.item_table import item_inputs, read_item_table

    table = read_item_table(args.items, vars(args))
    return item_inputs(reading, args.item, args.horizon, case_settings(args), table, plan_options(args))


def plan_request(args: argparse.Namespace, reading: "Reading") -> "Request":
    """What the flags ask to be planned."""
    from slscc_core.api.item_table import read_item_table, request_for

    table = read_item_table(args.items, vars(args))
    return request_for(reading, args.horizon, case_settings(args), table, plan_options(args))
