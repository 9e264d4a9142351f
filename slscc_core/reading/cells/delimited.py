"""Split delimited text into cells."""

import csv
import io
from collections.abc import Iterator
from itertools import islice, zip_longest
from statistics import mode

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from slscc_core.common.arrays import Ints
from slscc_core.reading.cells.table import Table, matching, where
from slscc_core.reading.options import ReadError
from slscc_core.reading.raw import limits

LARGE = 1_000_000  # characters from which Arrow's parser pays
_BATCH = 20_000  # rows
_OPEN_QUOTE = 'a quotation mark (") is never closed. Close or remove it.'
_Part = tuple[list[pa.ChunkedArray], Ints]  # some rows as columns, and their numbers


def split_rows(text: str, mark: str) -> Iterator[list[str]]:
    """The cells of each row of text, split at the separator `mark` outside quotes."""
    count = 0
    try:
        for row in csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True):
            count += 1
            yield row
    except csv.Error:  # a cell over the module's limit
        raise ReadError(f"row {count + 1}: a cell is far too long, or {_OPEN_QUOTE}") from None


def split_cells(text: str, mark: str) -> Table:
    """The table in text whose cells are separated by `mark`, with short rows padded."""
    limits.check(text.count(mark) if mark != " " else 0, limits.MAX_CELLS, "cells")
    # Arrow cannot skip the spaces before a quoted cell.
    quick = len(text) >= LARGE and mark != " " and f'{mark} "' not in text
    parts = (_quickly(text, mark) if quick else None) or _slowly(text, mark)
    width = max(1, *(len(columns) for columns, _ in parts))
    rows = np.concatenate([numbers for _, numbers in parts])
    limits.check_shape(len(rows), width)
    padded = [
        columns + [pa.chunked_array([pa.repeat("", len(numbers))])] * (width - len(columns))
        for columns, numbers in parts
    ]
    table = Table.of(
        [[chunk for piece in pieces for chunk in piece.chunks] for pieces in zip(*padded, strict=True)], rows
    )
    if (np.diff(table.rows) < 0).any():
        table = table.with_rows(np.argsort(table.rows, kind="stable"))
    if '"' in text:
        _check_quotes(table, mark)
    return table


def _part(rows: list[list[str]], numbers: Ints) -> _Part:
    return [pa.chunked_array([column], pa.string()) for column in zip_longest(*rows, fillvalue="")], numbers


def _slowly(text: str, mark: str) -> list[_Part]:
    rows, parts, count = split_rows(text, mark), [], 0
    while batch := list(islice(rows, _BATCH)):
        limits.check_shape(count + len(batch), max(map(len, batch)))
        parts.append(_part(batch, np.arange(len(batch)) + count + 1))
        count += len(batch)
    return parts


def _quickly(text: str, mark: str) -> list[_Part] | None:
    """Arrow takes the rows of the usual width and hands over the rest. None if it cannot."""
    width = mode(len(row) or 1 for row in split_rows(text[:500_000], mark))
    limits.check_shape(text.count("\n"), width)
    names = list(map(str, range(width)))
    odd: dict[int, str] = {}

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        odd[row.number] = row.text
        return "skip" if len(odd) < _BATCH else "error"

    try:
        usual = arrow_csv.read_csv(
            pa.BufferReader(text.encode()),
            arrow_csv.ReadOptions(use_threads=False, block_size=8_000_000, column_names=names),
            arrow_csv.ParseOptions(
                delimiter=mark,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowException:
        return None
    if any(len(line) > 100_000 for line in odd.values()):  # an open quote, which the other way can place
        return None
    others = [next(split_rows(line, mark), []) for line in odd.values()]
    limits.check_shape(len(usual) + len(odd), max(map(len, others), default=0))
    numbers = np.array(list(odd), dtype=np.int64)
    rest = np.delete(np.arange(len(usual) + len(odd)) + 1, numbers - 1)
    return [(usual.columns, rest), _part(others, numbers)]


def _check_quotes(table: Table, mark: str) -> None:
    """A stray quotation mark swallows the rows after it into one cell."""
    for code in where(matching(table.texts, "\n")):
        first, *later = table.texts[code].as_py().split("\n")
        if (mark in first or len(later) > 3) and any(line.count(mark) >= table.width - 1 for line in later):
            raise ReadError(f"row {table.rows[np.argwhere(table.codes == code)[0, 0]]}: {_OPEN_QUOTE}")
