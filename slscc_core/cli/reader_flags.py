"""The flags that correct how a file is read."""

import argparse
from typing import Any

from slscc_core.cli.flags import fraction
from slscc_core.reading.options import COUNT_ROWS, NO_COLUMN, VALUES, ReadOptions, flag

_COLUMN: dict[str, Any] = {"metavar": "COL"}
_COLUMNS = _COLUMN | {"action": "append"}
_FLAGS: dict[str, tuple[str, dict[str, Any]]] = {
    "kind": ("what the file holds", {}),
    "sheet": ("the workbook's sheet, by name or number", {"metavar": "NAME"}),
    "encoding": ("the text encoding, such as utf-8 or cp1252", {"metavar": "NAME"}),
    "separator": ("what stands between cells", {}),
    "decimal": ("the decimal mark", {}),
    "date_order": ("the order of day, month and year in 03/04/25", {}),
    "header_row": ("the row of column names; 0 for none", {"type": int, "metavar": "N"}),
    "layout": ("the way periods run", {}),
    "period_column": ("dates or periods; repeat for year and month", _COLUMNS),
    "item_column": (f"item or scenario names; '{NO_COLUMN}' to add all up", _COLUMN),
    "quantity_column": (f"demand; repeat for several; '{COUNT_ROWS}' to count rows", _COLUMNS),
    "probability_column": ("scenario probabilities or weights", _COLUMN),
    "lower_column": ("a forecast's lower bound", _COLUMN),
    "upper_column": ("a forecast's upper bound", _COLUMN),
    "spread_column": ("a forecast's standard deviation", _COLUMN),
    "where": ("keep only these rows; may be repeated", {"action": "append", "metavar": "COL=VALUE"}),
    "measure": ("which of the repeated headings, such as Units, is the demand", {"metavar": "NAME"}),
    "frequency": ("the periods to add dates up into", {}),
    "first_period": ("leave out earlier periods", {"metavar": "LABEL"}),
    "last_period": ("leave out later periods", {"metavar": "LABEL"}),
    "missing": ("what blank cells and absent periods count as", {}),
    "returns": ("subtract negative sales, or leave them out", {}),
    "sign": ("negative figures: keep them as returns, take only them as issues, or turn all", {}),
    "probabilities": ("scale the probabilities to add up to 1, or make them equal", {}),
    "interval": (
        "probability between a forecast's bounds, as 0.8 or 80%%",
        {"type": fraction, "metavar": "P"},
    ),
    "firm_periods": ("how many leading periods of a scenario table are firm", {"type": int, "metavar": "N"}),
    "holding_unit": (
        "the unit of a holding cost; a share is yearly unless its heading says otherwise",
        {},
    ),
    "lead_time_unit": ("the unit of a lead time", {}),
}


def add_reader_flags(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each of the reader's choices that the user can correct."""
    group = parser.add_argument_group(
        "reading the file",
        "Each is worked out from the file unless given: see `slscc read`. COL is a heading or a letter.",
    )
    for option in _FLAGS:
        add_option_flag(group, option)


def add_option_flag(group: argparse._ArgumentGroup, option: str, of: str = "") -> None:
    """Add the flag of one option. It is for the command's FILE, or else for the file of the flag `of`."""
    meaning, form = _FLAGS[option]
    group.add_argument(
        flag(f"{of}_{option}" if of else option),
        dest=f"{of or 'read'}_{option}",
        choices=list(VALUES[option]) if option in VALUES else None,
        help=f"as {flag(option)}, for {flag(of)}" if of else meaning,
        **form,
    )


def read_options(args: argparse.Namespace, prefer: str | None = None) -> ReadOptions:
    """The reader's options that were given as flags.

    `prefer` is the kind to take when the file does not show its own.
    """
    given = {option: getattr(args, f"read_{option}") for option in _FLAGS}
    values: dict[str, Any] = {
        o: tuple(v) if isinstance(v, list) else v for o, v in given.items() if v is not None
    }
    return ReadOptions(**values, prefer=prefer)
