"""Write a plant's plan as a workbook, CSV or JSON."""

import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from slscc_core.exports.files import check_target, write_file
from slscc_core.exports.spreadsheet import AMOUNT, PERCENT, WHOLE, Book, write_csv
from slscc_core.planning.routine.lot_changes import CHANGE_COLUMNS, change_rows
from slscc_core.plant import summary, tables
from slscc_core.plant.result import PlantResult
from slscc_core.runtime.progress import UNWATCHED, Watch

PLANT_SUFFIXES = (".csv", ".xlsx", ".json")
_SHEETS = {"Orders": "orders", "Load": "load", "Schedule": "schedule", "Items": "items", "Moves": "moves"}
_FORMATS = {"Set-ups": WHOLE} | dict.fromkeys(
    ("Utilisation", "Service level", "Service promised", "Service delivered"), PERCENT
)


def plant_bytes(
    result: PlantResult,
    suffix: str,
    decimal_comma: bool = False,
    extra: Mapping[str, Any] | None = None,
    *,
    watch: Watch = UNWATCHED,
) -> bytes:
    """The file's content. The CSV holds the orders to release; `extra` adds keys to the JSON."""
    if suffix == ".json":
        return (json.dumps(result.to_dict() | dict(extra or {})) + "\n").encode()
    stream = io.BytesIO()
    if suffix == ".csv":
        head, rows = marked_table(result, "orders")
        write_csv(stream, [head, *rows], decimal_comma)
        return stream.getvalue()
    with Book(stream) as book:
        notes = [[text] for text in (summary.verdict(result), *summary.sentences(result))]
        if not result.fits:  # the first sheet that opens
            book.sheet("Overloaded", ["Note"], notes)
        for name, kind in _SHEETS.items():
            head, rows = marked_table(result, kind)
            book.sheet(name, head, rows, {n: _FORMATS.get(title, AMOUNT) for n, title in enumerate(head)}, 24)
        if result.since_last_plan is not None:
            book.sheet(
                "Changes", CHANGE_COLUMNS, change_rows(result.since_last_plan), {3: AMOUNT, 5: AMOUNT}, 24
            )
        book.sheet("Attention", ["Item", "Why"], summary.concerns(result).items(), first_width=24)
        book.sheet("Notes", ["Note"], notes)
    return stream.getvalue()


def write_plant(
    path: str | Path, result: PlantResult, decimal_comma: bool = False, extra: Mapping[str, Any] | None = None
) -> None:
    """Write the plan in the form that the path's ending names."""
    check_target(path, suffixes=PLANT_SUFFIXES)
    write_file(path, plant_bytes(result, Path(path).suffix.lower(), decimal_comma, extra))


def marked_table(result: PlantResult, kind: str) -> tables.Rows:
    """One of the plant's tables. Orders that do not fit say so in every row, as rows are copied on alone."""
    head, rows = tables.TABLES[kind](result)
    if kind != "orders" or result.fits:
        return head, rows
    return [*head, "Status"], [[*row, "Overloaded plan"] for row in rows]
