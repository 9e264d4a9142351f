"""Write tables for spreadsheets, with numbers as numbers and text as text."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import xlsxwriter

AMOUNT, WHOLE, PERCENT = "#,##0.00", "#,##0", "0.00%"
MAX_ROWS = 1_048_576
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def csv_cell(value: Any) -> Any:
    """A value made fit for CSV: text cannot run as a formula, NaN is blank, floats keep 15 digits."""
    if isinstance(value, str):
        return "'" + value if _FORMULA.match(value) else value
    if isinstance(value, float):
        return "" if np.isnan(value) else f"{value + 0:.15g}"
    return value


def csv_bytes(table: Any) -> bytes:
    """A data frame, or a mapping of columns, as CSV. The byte-order mark tells Excel that it is UTF-8."""
    text = io.StringIO()
    rows = [list(table), *zip(*(table[name] for name in table), strict=True)]
    csv.writer(text).writerows([csv_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, one short of what a float needs to come back the same."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self).removesuffix(".0").upper()


class Book:
    """A workbook written row by row. Use it in a `with` block."""

    def __init__(self, target: Any) -> None:
        self._book = xlsxwriter.Workbook(target, {"constant_memory": True})
        self._head = self._book.add_format({"bold": True, "bg_color": "#E4EEF6", "bottom": 1})
        self._formats: dict[str, Any] = {}

    def __enter__(self) -> "Book":
        return self

    def __exit__(self, *_: object) -> None:
        self._book.close()

    def sheet(
        self,
        name: str,
        header: Sequence[str],
        rows: Iterable[Sequence[Any]],
        formats: Mapping[int, str] | None = None,
        first_width: int = 18,
    ) -> None:
        """Add a sheet with a header and its rows.

        `formats` gives number formats by column; a cell may also be a (number, format) pair.
        """
        sheet = self._book.add_worksheet(name)
        sheet.freeze_panes(1, 1)
        for column, title in enumerate(header):
            sheet.set_column(column, column, max(len(title) + 3, 12 if column else first_width))
            _write_text(sheet, 0, column, title, self._head)
        for row, cells in enumerate(rows, 1):
            for column, cell in enumerate(cells):
                value, code = cell if isinstance(cell, tuple) else (cell, (formats or {}).get(column))
                if isinstance(value, str):
                    _write_text(sheet, row, column, value)
                elif value is not None and np.isfinite(value):
                    sheet.write_number(row, column, _Exact(value), self._format(code))

    def _format(self, code: str | None) -> Any:
        if code and code not in self._formats:
            self._formats[code] = self._book.add_format({"num_format": code})
        return self._formats.get(code or "")


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    # XlsxWriter takes a string of this shape for ready-made XML; as rich text it is escaped.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, text, style)


def amount_format(values: Any) -> str:
    """A number format with enough decimals for a column of quantities or costs."""
    values = np.abs(np.asarray(values, dtype=float))
    if (values % 1 == 0).all():
        return WHOLE
    return AMOUNT if np.nanmax(values) >= 1 else "General"
