"""Workbooks to tables."""

import io
import re
import unicodedata
import zipfile
import zlib
from datetime import date
from typing import Any

import numpy as np
import pyarrow as pa
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from slscc_core.reading.cells.table import NUMBER, Table
from slscc_core.reading.options import NoTable, ReadError
from slscc_core.reading.raw import limits

ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = (
    "this is not a workbook, or it is damaged. Unpack it if it is an archive, or save it again as XLSX."
)


def is_workbook(data: bytes) -> bool:
    """Whether the bytes begin like a ZIP archive, as XLSX does, or like an old Excel file."""
    return data.startswith((ZIP, _OLD_EXCEL))


class Workbook:
    """A workbook opened for reading, with the names of all its worksheets and of the visible ones."""

    def __init__(self, data: bytes) -> None:
        try:
            if data.startswith(ZIP):
                _check_size(zipfile.ZipFile(io.BytesIO(data)))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        except PasswordError:
            raise ReadError("the workbook has a password. Save a copy without one.") from None
        except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
            raise ReadError(_DAMAGED) from None
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def table(self, name: str) -> Table:
        """The cells of the named sheet, which must not be empty."""
        try:
            sheet = self._book.get_sheet_by_name(name)
        except CalamineError:
            raise ReadError(_DAMAGED) from None
        if sheet.start is None:
            raise NoTable("the sheet is empty. Choose another.", "sheet")
        limits.check_shape(sheet.height, sheet.width)
        cells = zip(*sheet.to_python(), strict=True)
        columns = [[pa.array(list(map(_text, column)), pa.string())] for column in cells]
        return Table.of(columns, np.arange(sheet.height) + sheet.start[0] + 1, sheet.start[1] + 1)


def _text(value: Any) -> str:
    if type(value) is str:
        return unicodedata.normalize("NFC", value).replace(NUMBER, "")
    if type(value) in (float, int):
        return f"{NUMBER}{value:.15g}"
    return value.isoformat()[:10] if isinstance(value, date) else str(value)


def _check_size(archive: zipfile.ZipFile) -> None:
    limits.check(sum(part.file_size for part in archive.infolist()), limits.MAX_UNPACKED, "unpacked bytes")
    for part in archive.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
            _check_corner(archive, part)


def _check_corner(archive: zipfile.ZipFile, part: str) -> None:
    """The library fills the whole rectangle, so one stray cell far out would take gigabytes."""
    with archive.open(part) as stream:
        stated = re.search(rb'dimension ref="\w+:([A-Z]{1,3})(\d{1,9})"', stream.read(4000))
    if stated and _number(stated[1]) * int(stated[2]) <= limits.MAX_CELLS:
        return
    # The stated corner also counts cells that are only formatted, so look at those with a value.
    rows, columns = 0, {b"A"}
    with archive.open(part) as stream:
        while chunk := stream.read(8_000_000) + stream.readline(200):
            if cells := re.findall(rb'c r="([A-Z]{1,3})(\d{1,9})"[^>/]*>', chunk):
                rows = max(rows, int(cells[-1][1]))
                columns.update(column for column, _ in cells)
    limits.check_shape(rows, max(map(_number, columns)))


def _number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))
