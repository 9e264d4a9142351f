"""Write a catalogue one item at a time, so that memory does not grow with it."""

import io
import json
from collections.abc import Iterator, Mapping
from itertools import chain, count, islice
from typing import IO, Any

from slscc_core.catalogue import tables
from slscc_core.catalogue.result import Catalogue
from slscc_core.exports.spreadsheet import AMOUNT, MAX_ROWS, PERCENT, WHOLE, Book, write_csv
from slscc_core.planning.routine.lot_changes import CHANGE_COLUMNS, change_rows
from slscc_core.runtime.progress import UNWATCHED, Watch

SUFFIXES = (".csv", ".xlsx", ".json")
_FORMATS = dict.fromkeys(("Set-up", "Set-ups"), WHOLE) | dict.fromkeys(
    ("Service promised", "Service delivered", "Fill rate", "Fill rate promised", "Shortage risk"), PERCENT
)


def write(
    catalogue: Catalogue,
    suffix: str,
    stream: IO[bytes],
    extra: Mapping[str, Any] | None = None,
    decimal_comma: bool = False,
) -> None:
    """Write the catalogue as a workbook, JSON or CSV, by `suffix`. `extra` adds keys to the JSON.

    Its "since_last_plan" also becomes a sheet of the workbook.
    """
    if suffix == ".xlsx":
        _write_workbook(catalogue, stream, (extra or {}).get("since_last_plan"))
    elif suffix == ".json":
        stream.writelines(text.encode() for text in json_parts(catalogue, extra))
    else:
        write_csv(stream, _long_rows(catalogue), decimal_comma)


def export_bytes(
    catalogue: Catalogue,
    suffix: str,
    decimal_comma: bool = False,
    extra: Mapping[str, Any] | None = None,
    *,
    watch: Watch = UNWATCHED,
) -> bytes:
    """The file that `write` makes for the suffix, in memory."""
    write(catalogue, suffix, stream := io.BytesIO(), extra, decimal_comma)
    return stream.getvalue()


def json_parts(catalogue: Catalogue, extra: Mapping[str, Any] | None = None) -> Iterator[str]:
    """The catalogue as pieces of text, an item at a time, that together are one JSON object."""
    yield json.dumps(catalogue.to_dict() | dict(extra or {})).removesuffix("}") + ', "items": ['
    for n, item_result in enumerate(catalogue.outcomes()):
        yield ", " * (n > 0) + json.dumps(item_result.to_dict())
    yield "]}\n"


def _long_rows(catalogue: Catalogue) -> Iterator[list[Any]]:
    """An item without a plan has one row, so that none goes missing unseen."""
    columns = tables.period_columns(catalogue)
    yield ["Item", *columns, "Status", "Problem"]
    for item_result in catalogue.outcomes():
        for cells in list(tables.plan_rows(item_result, columns)) or [(None,) * len(columns)]:
            yield [item_result.item, *cells, tables.status_word(item_result), item_result.problem]


def _write_workbook(
    catalogue: Catalogue, stream: IO[bytes], since_last_plan: list[dict[str, Any]] | None
) -> None:
    by_item, by_period = tables.item_columns(catalogue), tables.period_columns(catalogue)
    outcomes, totals = catalogue.outcomes, catalogue.totals.by_period()
    concerns = tables.concerns(catalogue)[["Item", "Status", "Why"]].itertuples(index=False)
    plans = (
        (item_result.item, *cells)
        for item_result in outcomes()
        for cells in tables.plan_rows(item_result, by_period)
    )
    with Book(stream) as book:
        _sheets(book, "Items", by_item, (tables.item_row(result, by_item) for result in outcomes()))
        _sheets(book, "Attention", ("Item", "Status", "Why"), concerns)
        _sheets(book, "Totals", tuple(totals), zip(*totals.values(), strict=True))
        _sheets(book, "Plans", ("Item", *by_period), plans)
        if since_last_plan is not None:
            _sheets(book, "Changes", CHANGE_COLUMNS, change_rows(since_last_plan))
        notes = [tables.headline(catalogue), *tables.late_remarks(catalogue), *catalogue.notes]
        book.sheet("Notes", ["Note"], ([note] for note in notes))


def _sheets(book: Book, name: str, header: tuple[str, ...], rows: Iterator[Any]) -> None:
    """Rows past a sheet's end go on in "Plans 2" and so on."""
    formats = {n: _FORMATS.get(title, AMOUNT) for n, title in enumerate(header)}
    for number in count(1):
        book.sheet(
            name if number == 1 else f"{name} {number}", header, islice(rows, MAX_ROWS - 1), formats, 24
        )
        if (following := next(rows, None)) is None:
            return
        rows = chain([following], rows)
