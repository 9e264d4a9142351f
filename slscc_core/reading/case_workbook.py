"""The case in a workbook that SLSCC exported."""

import base64
import json
from typing import Any

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.model.case import Case
from slscc_core.model.keys import PER_PERIOD
from slscc_core.planning.saved_forecast import restored
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading.cells.table import UNCALCULATED, letters
from slscc_core.reading.cells.workbook import Workbook

SETTINGS_SHEET, PERIODS_SHEET, SCENARIOS_SHEET = "Input settings", "Input periods", "Input scenarios"
FORECAST_SHEET = "Saved forecast"


def case_from_workbook(data: bytes, name: str) -> Case | None:
    """The case in a workbook of ours, edited or not; None for any other workbook."""
    book = Workbook(data)
    if SETTINGS_SHEET not in book.names:
        return None
    try:
        settings, periods, scenarios = (
            _rows(book, sheet) for sheet in (SETTINGS_SHEET, PERIODS_SHEET, SCENARIOS_SHEET)
        )
        keys = {str(row[0]): row[1] for row in settings[1:] if len(row) > 1 and row[1] is not None}
        if "name" in keys:
            keys["name"] = _label(keys["name"])
        return Case.from_dict(keys | _period_keys(periods) | {"scenarios": _scenario_list(scenarios)})
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def work_in_workbook(book: Workbook, case: Case) -> tuple[WorkingCase, tuple[str, ...]]:
    """A workbook's `case` with any forecast that is saved beside it, and notes on that."""
    if FORECAST_SHEET not in book.names:
        return WorkingCase(case), ()
    try:
        saved = json.loads(base64.b64decode("".join(row[0] for row in book.values(FORECAST_SHEET)[0][1:])))
    except (ValueError, TypeError, RecursionError):
        saved = None
    return restored(case, saved, f"unhide the sheet '{FORECAST_SHEET}' and delete it")


def _rows(book: Workbook, sheet: str) -> list[list[Any]]:
    cells, errors = book.values(sheet) if sheet in book.names else ([], {})
    for (row, column), error in errors.items():
        found = "a formula that was never calculated" if error == UNCALCULATED else f"the error {error}"
        raise InputError(
            f"sheet '{sheet}', row {row}, column {letters(column)}: it has {found}. Write a value."
        )
    rows = [[None if cell == "" else cell for cell in row] for row in cells]
    if not (rows := [row for row in rows if any(cell is not None for cell in row)]):
        raise InputError(f"the sheet '{sheet}' is missing or empty. Export the workbook again.")
    return rows


def _label(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else "" if cell is None else str(cell)


def _period_keys(rows: list[list[Any]]) -> dict[str, Any]:
    columns = {str(title): list(cells) for title, *cells in zip(*rows, strict=True) if title is not None}
    checks.known_keys(
        columns, ("period", "firm_demand", *PER_PERIOD, "frozen_lots"), f"sheet '{PERIODS_SHEET}': "
    )
    labels = [_label(cell) for cell in columns.pop("period", [])]
    firm = columns.pop("firm_demand", [])
    for leading in (firm, columns.get("frozen_lots", [])):
        while leading and leading[-1] is None:
            leading.pop()
    used = {key: cells for key, cells in columns.items() if any(cell is not None for cell in cells)}
    return used | {"periods": labels or None, "firm_demand": firm}


def _scenario_list(rows: list[list[Any]]) -> list[dict[str, Any]]:
    if rows[0][:2] != ["name", "probability"]:
        raise InputError(
            f"sheet '{SCENARIOS_SHEET}': its first columns must be 'name' and 'probability'. Restore them."
        )
    return [{"name": _label(name), "probability": p, "demand": demand} for name, p, *demand in rows[1:]]
