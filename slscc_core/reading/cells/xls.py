"""The old Excel format, through a library that tells errors from blanks and loads one sheet at a time."""

import io
from typing import Any

import xlrd
from python_calamine import PasswordError

from slscc_core.reading.cells.xlsx import Survey

_LAST_DAY = 2_958_465  # 9999-12-31
_UNFILLED = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # an XLSX with a password has the old format's wrapper


class XlsBook:
    """An XLS workbook, with the names of all its worksheets and of the visible ones."""

    def __init__(self, data: bytes) -> None:
        try:
            self._book = xlrd.open_workbook(
                file_contents=data,
                logfile=io.StringIO(),
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
                ignore_workbook_corruption=True,
            )
        except xlrd.XLRDError as error:
            if "encrypted" in str(error) or _ENCRYPTED in data:
                raise PasswordError from None
            raise
        self.names: list[str] = self._book.sheet_names()
        # Asking each sheet would load them all.
        self.visible = [
            n for n, hidden in zip(self.names, self._book._sheet_visibility, strict=True) if not hidden
        ]
        shown = {
            key for key, form in self._book.format_map.items() if "%" in (form.format_str or "").split('"')[0]
        }
        self._shares = {style.xf_index for style in self._book.xf_list if style.format_key in shown}

    def sheet(self, name: str) -> tuple[list[list[Any]], Survey]:
        """The values of the sheet's filled rows and columns, and where those stand. An error is blank."""
        sheet, survey = self._book.sheet_by_name(name), Survey()
        cells: dict[tuple[int, int], Any] = {}
        for i in range(sheet.nrows):
            for j, kind in enumerate(sheet.row_types(i)):
                if kind in _UNFILLED:
                    continue
                cell = sheet.cell(i, j)
                cells[i + 1, j + 1] = self._value(cell)
                if kind == xlrd.XL_CELL_ERROR:
                    survey.errors[i + 1, j + 1] = xlrd.error_text_from_code.get(cell.value, "#VALUE!")
                elif kind == xlrd.XL_CELL_NUMBER and cell.xf_index in self._shares:
                    survey.percent.add(j + 1)
        self._book.unload_sheet(name)
        survey.rows, survey.columns = {row for row, _ in cells}, {column for _, column in cells}
        columns = sorted(survey.columns)
        return [[cells.get((row, j), "") for j in columns] for row in sorted(survey.rows)], survey

    def _value(self, cell: xlrd.sheet.Cell) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < _LAST_DAY + 1:
            when = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
            return when if cell.value >= 1 else when.time()
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return "" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value
