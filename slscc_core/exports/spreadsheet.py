"""Write tables for spreadsheets, with numbers as numbers and text as text."""

import codecs
import csv
import io
import re
import traceback
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from tempfile import TemporaryDirectory
from typing import IO, Any

import numpy as np
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from slscc_core.common.errors import InputError

AMOUNT, WHOLE, PERCENT = "#,##0.00", "#,##0", "0.00%"
MAX_ROWS = 1_048_576
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def csv_cell(value: Any, decimal_comma: bool = False) -> Any:
    """A value made fit for CSV: text cannot run as a formula, NaN is blank, floats keep 15 digits."""
    if isinstance(value, str):
        return "'" + value if _FORMULA.match(value) else value
    if isinstance(value, float):
        return "" if np.isnan(value) else f"{value + 0:.15g}".replace(".", "," if decimal_comma else ".")
    return value


def write_csv(stream: IO[bytes], rows: Iterable[Sequence[Any]], decimal_comma: bool = False) -> None:
    """Write rows as CSV, with semicolons between the cells if numbers have a decimal comma."""
    writer = csv.writer(codecs.getwriter("utf-8-sig")(stream), delimiter=";" if decimal_comma else ",")
    writer.writerows([csv_cell(value, decimal_comma) for value in row] for row in rows)


def csv_bytes(table: Any, decimal_comma: bool = False) -> bytes:
    """A data frame, or a mapping of columns, as CSV. The byte-order mark tells Excel that it is UTF-8."""
    rows = [list(table), *zip(*(table[name] for name in table), strict=True)]
    write_csv(stream := io.BytesIO(), rows, decimal_comma)
    return stream.getvalue()


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, one short of what a float needs to come back the same."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self).removesuffix(".0").upper()


class Book:
    """A workbook written row by row. Use it in a `with` block.

    Rows wait in a temporary folder, which goes whatever happens. Only the finished file reaches `target`.
    """

    def __init__(self, target: IO[bytes]) -> None:
        try:
            self._folder = TemporaryDirectory(prefix="slscc-", ignore_cleanup_errors=True)
        except OSError as error:
            raise _no_room(error) from None
        self._target, self._packed = target, io.BytesIO()
        self._book = xlsxwriter.Workbook(self._packed, {"constant_memory": True, "tmpdir": self._folder.name})
        self._head = self._book.add_format({"bold": True, "bg_color": "#E4EEF6", "bottom": 1})
        self._formats: dict[str, Any] = {}

    def __enter__(self) -> "Book":
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        try:
            if error is None:
                self._book.close()
        except FileCreateError as wrapped:
            error = wrapped.args[0]
            traceback.clear_frames(wrapped.args[0].__traceback__)  # closes the half-made archive now
        finally:
            for sheet in self._book.worksheets():
                for handle in filter(None, [sheet.row_data_fh, sheet.fh]):
                    with suppress(OSError):
                        handle.close()
            self._folder.cleanup()
        if isinstance(error, OSError):
            raise _no_room(error) from None
        if error is None:
            self._target.write(self._packed.getbuffer())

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

    def hide(self, name: str) -> None:
        """Hide a sheet other than the first."""
        self._book.get_worksheet_by_name(name).hide()

    def _format(self, code: str | None) -> Any:
        if code and code not in self._formats:
            self._formats[code] = self._book.add_format({"num_format": code})
        return self._formats.get(code or "")


def _no_room(error: OSError) -> InputError:
    return InputError(
        f"The workbook cannot be built in the folder for temporary files ({error.strerror}). "
        "Free some space there, name another folder in TMPDIR, or write CSV."
    )


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    # XlsxWriter takes a string of this shape for ready-made XML; as rich text it is escaped.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, text, style)


def amount_format(values: Any) -> str:
    """A number format with enough decimals for a column of quantities or costs."""
    values = np.abs(np.asarray(values, dtype=float))
    if not (values % 1 > 0).any():  # also with blanks
        return WHOLE
    return AMOUNT if np.nanmax(values) >= 1 else "General"
