"""Workbooks to tables."""

import io
import unicodedata
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pyarrow as pa
from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from slscc_core.common.arrays import Ints
from slscc_core.reading.cells.ods import OdsBook
from slscc_core.reading.cells.table import NUMBER, Table
from slscc_core.reading.cells.xlsx import Package, Survey
from slscc_core.reading.options import NoTable, ReadError
from slscc_core.reading.raw import limits
from slscc_core.reading.raw.archives import OLD_EXCEL, ZIP

if TYPE_CHECKING:
    from slscc_core.reading.cells.xls import XlsBook

_DAMAGED = "this is not a workbook, or it is damaged. Save it again as XLSX."


class _Sheet(NamedTuple):
    """A sheet's values by row, with the file's numbers of its rows and columns. An error is blank."""

    values: list[list[Any]]
    rows: Ints
    columns: Ints
    survey: Survey


def is_workbook(data: bytes) -> bool:
    """Whether the bytes begin like a ZIP archive, as XLSX does, or like an old Excel file."""
    return data.startswith((ZIP, OLD_EXCEL))


class Workbook:
    """A workbook opened for reading, with the names of all its worksheets and of the visible ones."""

    names: list[str]
    visible: list[str]

    def __init__(self, data: bytes) -> None:
        self._ods: OdsBook | None = None
        self._package: Package | None = None
        self._xls: XlsBook | None = None
        with _guarded():
            if data.startswith(OLD_EXCEL):
                from slscc_core.reading.cells import xls  # seldom needed

                self._xls = xls.XlsBook(data)
                self.names, self.visible = self._xls.names, self._xls.visible
                return
            self._look_into(zipfile.ZipFile(io.BytesIO(data)))
            if self._ods:
                self.names, self.visible = list(self._ods.sheets), self._ods.visible
                return
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    @property
    def hides_errors(self) -> bool:
        """Whether error cells look blank, as the library gives them for XLSB."""
        return not (self._ods or self._package or self._xls)

    def _look_into(self, archive: zipfile.ZipFile) -> None:
        limits.check(
            sum(part.file_size for part in archive.infolist()), limits.MAX_UNPACKED, "unpacked bytes"
        )
        parts = archive.namelist()
        if "content.xml" in parts:
            with archive.open("content.xml") as content:
                self._ods = OdsBook(content)
        elif "xl/workbook.bin" not in parts:
            self._package = Package(archive)

    def table(self, name: str) -> Table:
        """The cells of the named sheet, which must not be empty. They may lie far apart, past the limits."""
        if self._ods and (ods := self._ods.sheets[name]).blocks:
            return replace(ods.table(), errors=ods.errors, percent=frozenset(ods.percent))
        if self._ods or not (sheet := self._sheet(name)).values:
            raise NoTable("the sheet is empty. Choose another.", "sheet")
        cells = zip(*sheet.values, strict=True)
        columns = [[pa.array(list(map(_text, column)), pa.string())] for column in cells]
        table = Table.of(columns, sheet.rows, sheet.columns)
        return replace(table, errors=sheet.survey.errors, percent=frozenset(sheet.survey.percent))

    def values(self, name: str) -> tuple[list[list[Any]], Mapping[tuple[int, int], str]]:
        """The named sheet's numbers and texts by row, untrimmed, and its errors by row and column."""
        if self._ods:
            table = self.table(name)
            texts = np.array(table.texts.to_pylist(), dtype=object)
            return np.where(np.isnan(table.exact), texts, table.exact)[table.codes].tolist(), table.errors
        sheet = self._sheet(name)
        return sheet.values, sheet.survey.errors

    def _sheet(self, name: str) -> _Sheet:
        with _guarded():
            if self._xls:
                values, survey = self._xls.sheet(name)
                return _Sheet(values, np.array(sorted(survey.rows)), np.array(sorted(survey.columns)), survey)
            survey = self._package.survey(name) if self._package else Survey()
            book, mended = self._book, survey.sparse or bool(survey.absurd)
            limits.check_shape(*((len(survey.rows), len(survey.columns)) if mended else survey.shape))
            if mended and self._package:
                book = CalamineWorkbook.from_filelike(io.BytesIO(self._package.mended(name, survey)))
            found = book.get_sheet_by_name(name)
            limits.check_shape(found.height, found.width)
            values = found.to_python() if found.start else []
        top, left = found.start or (0, 0)
        rows, columns = np.arange(len(values)) + top, np.arange(found.width if values else 0) + left
        if not mended:
            rows, columns = rows + 1, columns + 1
        else:
            rows, columns = np.array(sorted(survey.rows))[rows], np.array(sorted(survey.columns))[columns]
        for row, column in survey.errors:
            i, j = np.searchsorted(rows, row), np.searchsorted(columns, column)
            if row in rows[i : i + 1] and column in columns[j : j + 1]:
                values[i][j] = ""
        return _Sheet(values, rows, columns, survey)


@contextmanager
def _guarded() -> Iterator[None]:
    """A damaged file fails in many ways, and a panic of the library is not even an `Exception`."""
    try:
        yield
    except PasswordError:
        raise ReadError("the workbook has a password. Save a copy without one.") from None
    except (ReadError, MemoryError):
        raise
    except OverflowError:
        raise ReadError("a cell's number is too large for its date or time format. Clear it.") from None
    except BaseException as error:
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise ReadError(_DAMAGED) from None
        raise


def _text(value: Any) -> str:
    if type(value) is str:
        return unicodedata.normalize("NFC", value).replace(NUMBER, "")
    if type(value) in (float, int):
        return f"{NUMBER}{value:.15g}"
    return value.isoformat()[:10] if isinstance(value, date) else str(value)
