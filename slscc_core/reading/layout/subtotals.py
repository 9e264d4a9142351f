"""Subtotals that no word marks, as in a pivot table's outline: the figures show them."""

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.reading.cells.table import Table
from slscc_core.reading.values.numbers import rough

_LONGEST = 2000  # rows of one group
_FEWEST = 4  # periods


def subtotal_rows(cells: Table) -> Mask:
    """The rows that each add up the rows under them, or over them, if that explains every row.

    One such row proves nothing: a lid is needed as often as all the jars.
    """
    found = np.zeros(len(cells), dtype=bool)
    while cells.width >= _FEWEST and len(left := np.flatnonzero(~found)) > 4:
        level = next(filter(None, (_heads(cells, rows) for rows in (left, left[::-1]))), None)
        if level is None:
            break
        found[level] = True
    return found


def _heads(cells: Table, rows: np.ndarray) -> list[int]:
    """The first row of each group; none unless all `rows` fall into two or more groups."""

    def figures(part: np.ndarray) -> Floats:
        return np.nan_to_num(rough(cells.with_rows(part).with_columns(range(min(cells.width, 24)))))

    if not _group_size(figures(rows[:_LONGEST])):  # spares reading an ordinary table twice
        return []
    values, heads, at, proven = figures(rows), [], 0, 0
    while at < len(rows):
        if not (size := _group_size(values[at : at + _LONGEST])):
            return []
        proven += bool(size > 1 and np.count_nonzero(values[at]) >= _FEWEST)
        heads.append(int(rows[at]))
        at += 1 + size
    return heads if proven and len(heads) > 1 else []


def _group_size(values: Floats) -> int:
    """How many rows add up to the first, with the rows of zeros after them; 0 if none do."""
    equal = np.flatnonzero((np.abs(np.cumsum(values[1:], axis=0) - values[0]) < 0.01).all(axis=1))
    return int(equal[-1]) + 1 if len(equal) else 0
