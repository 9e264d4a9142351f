"""The sheets of an OpenDocument spreadsheet.

The library for the other workbooks expands every repeated cell on opening, so a file of 1 kB could take
gigabytes. Here repeats stay counts until a sheet is chosen and its size is checked.
"""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

import numpy as np
import pyarrow as pa

from slscc_core.reading.cells.table import NUMBER, UNCALCULATED, Table
from slscc_core.reading.options import ReadError
from slscc_core.reading.raw import limits

_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


@dataclass
class OdsSheet:
    """A sheet's filled cells as blocks: first row, height, first column, width and text."""

    style: str = ""
    blocks: list[tuple[int, int, int, int, str]] = field(default_factory=list)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    percent: set[int] = field(default_factory=set)
    shape: tuple[int, int] = (0, 0)  # the last row and the last column

    def table(self) -> Table:
        """The cells, without the rows and columns that have none."""
        if sum(height * width for _, height, _, width, _ in self.blocks) > len(self.blocks):
            limits.check_shape(*self.shape)
        top, height, left, width = (np.array([block[n] for block in self.blocks]) for n in range(4))
        rows, columns = _spanned(top, height), _spanned(left, width)
        limits.check_shape(len(rows), len(columns))
        grid = np.zeros((len(columns), len(rows)), dtype=np.int32)
        i, j = np.searchsorted(rows, top), np.searchsorted(columns, left)
        grid[j, i] = np.arange(len(top)) + 1
        for n in np.flatnonzero(height * width > 1):
            grid[j[n] : j[n] + width[n], i[n] : i[n] + height[n]] = n + 1
        texts = pa.array(["", *(block[4] for block in self.blocks)], pa.string())
        size = np.dot(height * width, [len(block[4]) for block in self.blocks])
        limits.check(int(size), limits.MAX_UNPACKED, "unpacked bytes")
        return Table.of([[texts.take(column)] for column in grid], rows, columns)


def _spanned(first: np.ndarray, count: np.ndarray) -> np.ndarray:
    runs = {(int(a), int(n)) for a, n in zip(first[count > 1], count[count > 1], strict=True)}
    return np.unique(np.concatenate([first, *(np.arange(a, a + n) for a, n in runs)]))


class OdsBook:
    """The sheets in a spreadsheet's content.xml, by name, and the names of the visible ones."""

    def __init__(self, content: IO[bytes]) -> None:
        self.sheets: dict[str, OdsSheet] = {}
        self._sheet, self._style = OdsSheet(), ""
        self._hidden: set[str] = set()
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._row = self._column = self._height = 1
        self._in_text = self._in_comment = False
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._characters, self._entity
        parser.ParseFile(content)
        self.visible = [name for name, sheet in self.sheets.items() if sheet.style not in self._hidden]

    def _entity(self, *_: object) -> None:
        raise ReadError("the workbook defines XML entities, which no spreadsheet does. Save it again.")

    def _characters(self, text: str) -> None:
        if self._in_text:
            self._text.append(text)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell, self._text = attributes, []
        elif tag in ("text:p", "text:s", "text:line-break") and not self._in_comment:
            self._in_text = True
            self._text.append(" ")
        elif tag == "table:table-row":
            self._column, self._height = 1, _count(attributes.get("table:number-rows-repeated"))
        elif tag == "table:table":
            self._sheet, self._row = OdsSheet(attributes.get("table:style-name", "")), 1
            self.sheets[attributes.get("table:name", "")] = self._sheet
        elif tag == "office:annotation":
            self._in_comment = True
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false" and tag == "style:table-properties":
            self._hidden.add(self._style)

    def _end(self, tag: str) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            width = _count(self._cell.get("table:number-columns-repeated"))
            if text := self._value(width):
                sheet = self._sheet
                sheet.blocks.append((self._row, self._height, self._column, width, text))
                sheet.shape = self._row + self._height - 1, max(sheet.shape[1], self._column + width - 1)
            self._column += width
        elif tag == "text:p":
            self._in_text = False
        elif tag == "table:table-row":
            self._row += self._height
        elif tag == "office:annotation":
            self._in_comment = False

    def _value(self, width: int) -> str:
        cell, shown = self._cell, "".join(self._text).strip()
        kind, formula = cell.get("office:value-type"), "table:formula" in cell
        error = cell.get("calcext:value-type") == "error" or (formula and _ERROR.fullmatch(shown))
        if error or (formula and kind is None and not self._text):
            for n in range(min(width * self._height, limits.MAX_COLUMNS)):
                self._sheet.errors[self._row + n // width, self._column + n % width] = shown or UNCALCULATED
            return ""
        if kind == "percentage":
            self._sheet.percent.add(self._column)
        if "office:value" in cell and kind != "string":
            return f"{NUMBER}{float(cell['office:value']):.15g}"
        if kind == "date":
            return cell.get("office:date-value", shown)[:10]
        return unicodedata.normalize("NFC", shown or cell.get("office:string-value", ""))


def _count(repeats: str | None) -> int:
    return min(max(int(repeats), 1), 10**9) if repeats else 1
