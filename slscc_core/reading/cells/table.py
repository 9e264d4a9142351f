"""Cells as codes into one list of distinct texts, so that each text is stored and parsed once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from slscc_core.common import checks
from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.common.words import listed
from slscc_core.reading.options import JOINT, Head, ReadError

NUMBER = "\x00"  # before the text of a cell that the file stores as a number
UNCALCULATED = "=?"  # in place of the error of a formula that has no result
_PADDING = " \t\r\n\u00a0\u202f\u2009\u3000\u200b\u200e\u200f"


@dataclass(frozen=True, eq=False)
class Table:
    """A grid of text cells that remembers where each row and column stands in the file."""

    codes: NDArray[np.int32]  # rows × columns; 0 is a blank cell
    texts: pa.Array
    exact: Floats  # beside `texts`: the value of a workbook's number cell, else NaN
    rows: Ints  # where each row and column stands in the file, from 1
    columns: Ints
    header: tuple[str, ...] = ()
    turned: bool = False  # rows here are the file's columns
    title: str = ""  # of a single row that was a column, or that has lost its label
    errors: Mapping[tuple[int, int], str] = field(default_factory=dict)  # by the file's row and column
    percent: frozenset[int] = frozenset()  # the file's columns in which a workbook shows percentages

    @classmethod
    def of(cls, columns: Sequence[Sequence[pa.Array]], rows: Ints, places: Ints | None = None) -> Self:
        """A table from chunked text columns, less empty rows and columns.

        `NUMBER` marks a number cell. `rows` and `places` are the file's numbers of the rows and columns.
        """
        chunks = [pa.array([""]), *(chunk for column in columns for chunk in column)]
        codes, texts = encoded(pa.chunked_array(list(map(_tidy, chunks))))
        grid = codes[1:].reshape(len(columns), len(rows)).T
        exact = np.full(len(texts), np.nan)
        if (native := pc.starts_with(texts, NUMBER).to_numpy(zero_copy_only=False)).any():
            texts = pc.utf8_ltrim(texts, NUMBER)
            exact[native] = texts.filter(native).cast(pa.float64()).to_numpy()
        table = cls(grid, texts, exact, rows, np.arange(len(columns)) + 1 if places is None else places)
        return table.with_rows(np.flatnonzero(grid.any(axis=1))).with_columns(where(grid.any(axis=0)))

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.columns)

    def row(self, i: int) -> list[str]:
        """The texts of row `i`, with "" for a blank cell."""
        return self.texts.take(self.codes[i]).to_pylist()

    def column(self, j: int) -> list[str]:
        """The texts of column `j`, with "" for a blank cell."""
        return self.texts.take(self.codes[:, j]).to_pylist()

    def encoded(self, j: int) -> tuple[Ints, pa.Array]:
        """Each row's place in the column's distinct texts, which are in order of appearance."""
        index, codes = pd.factorize(self.codes[:, j])
        texts = self.texts.take(codes)
        if np.isnan(self.exact[codes]).all():
            return index, texts
        merged, texts = encoded(pa.chunked_array([texts]))  # the number 7 and the text "7" are one name
        return merged[index].astype(np.int64), texts

    def distinct(self, j: int) -> tuple[Ints, list[str]]:
        """Each row's place in the column's distinct texts, and those texts as a list."""
        index, texts = self.encoded(j)
        return index, texts.to_pylist()

    def head(self, rows: int = 30, columns: int = 30) -> Head:
        """The top left cells for a preview, by the file's row number and column letter."""
        names = [letters(column) for column in self.columns[:columns]]
        return {
            int(number): {name: text[:80] for name, text in zip(names, self.row(i), strict=False)}
            for i, number in enumerate(self.rows[:rows])
        }

    def sample(self, most: int = 200) -> Self:
        """The table cut down to at most `most` evenly spaced rows."""
        return self.with_rows(np.linspace(0, len(self) - 1, min(most, len(self)), dtype=int))

    def with_rows(self, keep: Any) -> Self:
        """The table with only the rows that a mask, a slice or a list of places picks."""
        return replace(self, codes=self.codes[keep], rows=self.rows[keep])

    def with_columns(self, keep: Sequence[int]) -> Self:
        """The table with only the columns `keep`, in that order."""
        header = tuple(self.header[j] for j in keep) if self.header else ()
        return replace(self, codes=self.codes[:, keep], columns=self.columns[list(keep)], header=header)

    def filled_down(self, j: int) -> Self:
        """The table with a column's blanks given the text above, as merged cells and pivot tables mean."""
        return self.with_cells(j, self.codes[last_marked(self.codes[:, j] > 0), j])

    def with_cells(self, j: int, cells: NDArray[np.int32]) -> Self:
        """The table with other codes in column `j`."""
        codes = self.codes.copy(order="K")
        codes[:, j] = cells
        return replace(self, codes=codes)

    def with_labels(self, j: int, heading: str, index: Ints, labels: Sequence[str]) -> Self:
        """The table with a new column at place `j`, in which each row has the label at its `index`."""
        return replace(
            self,
            codes=np.insert(self.codes, j, len(self.texts) + index, axis=1),
            texts=pa.concat_arrays([self.texts, pa.array(labels, self.texts.type)]),
            exact=np.append(self.exact, np.full(len(labels), np.nan)),
            columns=np.insert(self.columns, j, self.columns.max() + 1),
            header=(*self.header[:j], heading, *self.header[j:]),
        )

    def reworded(self, changes: Mapping[str, str]) -> Self:
        """The table with some texts replaced, wherever they stand."""
        new = pa.array(changes.values(), pa.string()).take(pc.index_in(self.texts, pa.array(changes.keys())))
        return replace(self, texts=pc.coalesce(new, self.texts))

    def error(self, i: int, j: int) -> str | None:
        """A workbook's error in a cell, such as "#REF!". The cell itself is blank."""
        return self.errors.get(self._in_file(i, j))

    def broken(self) -> Mask:
        """Which cells have an `error`."""
        found = np.zeros(self.codes.shape, dtype=bool)
        if self.errors:
            places = np.array(list(self.errors))[:, :: -1 if self.turned else 1]
            i, j = (
                pd.Index(own).get_indexer(places[:, n]) for n, own in enumerate((self.rows, self.columns))
            )
            found[i[(i >= 0) & (j >= 0)], j[(i >= 0) & (j >= 0)]] = True
        return found

    def percentages(self) -> Mask:
        """Which cells are numbers below 1 in a column that a workbook shows as percentages."""
        shown = np.isin(self.columns, list(self.percent)) & (not self.turned)
        return shown & (self.exact[self.codes] < 1)

    def _in_file(self, i: int, j: int) -> tuple[int, int]:
        row, column = int(self.rows[i]), int(self.columns[j])
        return (column, row) if self.turned else (row, column)

    def turn(self, header: Iterable[str]) -> Self:
        """The table with rows and columns swapped, under a new header."""
        title = self.header[0] if self.width == 1 else ""
        return replace(
            self,
            codes=self.codes.T,
            rows=self.columns,
            columns=self.rows,
            header=tuple(header),
            turned=True,
            title=title,
        )

    @property
    def label(self) -> str:
        """What a single row or column is called."""
        return self.title or self.header[0]

    def name(self, j: int) -> str:
        """What options and messages call a column."""
        return self.header[j] or (f"row {self.columns[j]}" if self.turned else letters(self.columns[j]))

    def names(self, columns: Iterable[int] | None = None) -> tuple[str, ...]:
        """What options and messages call these columns, or all of them."""
        return tuple(map(self.name, range(self.width) if columns is None else columns))

    def quoted(self, columns: Iterable[int]) -> str:
        """The columns' names as a quoted list for a message."""
        return listed([checks.shown(name) for name in self.names(columns)], 6)

    def find(self, wanted: str, option: str) -> int:
        """The column with this name or letter. If there is none, the error points to `option`."""
        names = self.names()
        for known in (names, [name.casefold() for name in names], [letters(n).lower() for n in self.columns]):
            for text in (wanted, wanted.strip().casefold()):
                if text in known:
                    return known.index(text)
        raise ReadError(f"there is no column {wanted!r}. Use one of: {listed(names, 20)}.", option)

    def parted(self, wanted: str) -> list[str]:
        """The names in "Tea+Buns", unless a column is called just that."""
        return [wanted] if wanted in self.header else wanted.split(JOINT)

    def place(self, i: int, j: int) -> str:
        """Where a cell stands in the file, such as "row 7, column C ('Qty')"."""
        row, column = self._in_file(i, j)
        name = f" ({checks.shown(self.header[j])})" if self.header and self.header[j] else ""
        return f"row {row}, column {letters(column)}{name}"

    def fault(self, i: int, j: int, problem: str, option: str | None = None) -> ReadError:
        """An error about one cell. `{}` in the problem stands for the cell's text."""
        text = checks.shown(self.row(i)[j])
        return ReadError(f"{self.place(i, j)}: {problem.replace('{}', text, 1)}", option)

    def row_list(self, which: Any) -> str:
        """The marked rows in words, such as "row 7 ('Total')" or "rows 7 ('Total'), 9 and 12"."""
        found = np.flatnonzero(which)
        first = checks.shown(next(filter(None, self.row(found[0])), ""))
        if len(found) == 1:
            return f"row {self.rows[found[0]]} ({first})"
        shown = [f"{self.rows[found[0]]} ({first})", *map(str, self.rows[found[1:4]])]
        return "rows " + listed(shown if len(found) <= 4 else [*shown[:3], f"{len(found) - 3:,} more"])


def letters(column: Any) -> str:
    """A spreadsheet's name for column 1, 2, …"""
    return "" if column == 0 else letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26)


def column_number(name: bytes) -> int:
    """The number of a spreadsheet's column A, B, …"""
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(name)))


def _tidy(cells: pa.Array) -> pa.Array:
    cells = pc.utf8_trim(cells, _PADDING)
    # ="007" is how exports make Excel keep leading zeros.
    guarded = pc.any(pc.starts_with(cells, '="')).as_py()
    return pc.replace_substring_regex(cells, '^="([^"]*)"$', r"\1") if guarded else cells


def encoded(cells: pa.ChunkedArray) -> tuple[NDArray[np.int32], pa.Array]:
    """Each cell's place among the distinct texts, and those texts."""
    chunks = pc.dictionary_encode(cells).chunks
    if not chunks:
        return np.zeros(0, np.int32), pa.array([], pa.string())
    return np.concatenate([chunk.indices.to_numpy() for chunk in chunks]), chunks[-1].dictionary


def matching(texts: pa.Array, pattern: str) -> Mask:
    """For each text, whether the regular expression is found in it."""
    return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)


def where(which: Any) -> list[int]:
    """The places at which a mask is true."""
    return np.flatnonzero(which).tolist()


def first_true(which: Mask) -> tuple[int, int]:
    """The row and column of a mask's first true cell, going row by row."""
    i, j = divmod(int(which.argmax()), which.shape[1])
    return i, j


def last_marked(which: Mask) -> Ints:
    """For each row, the nearest marked row at or above it; 0 if there is none."""
    return np.maximum.accumulate(np.arange(len(which)) * which)
