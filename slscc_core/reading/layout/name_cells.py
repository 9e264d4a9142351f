"""The cells of a column of names, which may be merged, blank or spelt in several ways."""

import numpy as np
import pandas as pd

from slscc_core.common import checks
from slscc_core.common.arrays import Ints
from slscc_core.common.words import listed
from slscc_core.reading.cells.table import Table
from slscc_core.reading.options import Log
from slscc_core.reading.values.numbers import numeric_columns
from slscc_core.reading.values.roles import TIMES, role


def is_merged(table: Table, j: int) -> bool:
    """Whether the column's blanks stand for the text above: each is written once, or at even steps."""
    written = np.flatnonzero(table.codes[:, j])
    if not len(written) or written[0] > 2 or len(written) > 0.7 * len(table):
        return False
    steps = np.diff(written)
    if len(steps) > 1 and steps.min() == steps.max() > 1:
        return True
    return bool(written[0] == 0 and len(written) <= 1.2 * len(np.unique(table.codes[written, j])))


def unmerged(table: Table, last: int, log: Log) -> Table:
    """The table with merged names filled down, as they must be before rows are dropped.

    They are the labels up to column `last`, and the items wherever they stand.
    """
    for j in range(min(table.width, max(last + 1, 12))):
        meaning = role(table.header[j]).name
        if (j > last and meaning != "item") or not is_merged(table, j):
            continue
        column = table.with_columns([j])
        label = j == 0 or meaning in ("item", "name", "code", *TIMES) or not numeric_columns(column)[0]
        if label and (j != last or np.count_nonzero(np.unique(column.codes)) > 1):
            table = _filled_down(table, j, log)
    return table


def _filled_down(table: Table, j: int, log: Log) -> Table:
    log.note(f"Blank cells in column {table.quoted([j])} repeat the name above them.")
    return table.filled_down(j)


def names_in(table: Table, j: int, log: Log) -> tuple[list[str], Ints]:
    """The distinct names in a column, and each row's place among them."""
    blank = table.codes[:, j] == 0
    if is_merged(table, j):
        table = _filled_down(table, j, log)
    elif blank.any():
        log.note(
            f"Named '(blank)' for having nothing in column {table.quoted([j])}: {table.row_list(blank)}."
        )
    index, names = table.distinct(j)
    spelling: dict[str, str] = {}  # names that differ only in their spaces look the same
    merged, kept = pd.factorize(
        np.array([spelling.setdefault(" ".join(n.split()), n) for n in names], dtype=object)
    )
    index, names = merged[index], list(kept)
    if (alike := checks.repeated(name.casefold() for name in names)) is not None:
        spellings = listed([checks.shown(name) for name in names if name.casefold() == alike])
        log.note(f"Names that differ only in capitals are kept apart, such as {spellings}.")
    return [name or "(blank)" for name in names], index[:, None]
