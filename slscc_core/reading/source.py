"""From a file's bytes to a `Reading`."""

import re
from dataclasses import replace
from os import PathLike
from pathlib import PurePath

from slscc_core.common.words import listed
from slscc_core.model.case import Case
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading.case_file import json_in, work_in
from slscc_core.reading.case_workbook import SETTINGS_SHEET, case_from_workbook, work_in_workbook
from slscc_core.reading.cells.table import UNCALCULATED, Table, letters
from slscc_core.reading.cells.text import text_table
from slscc_core.reading.cells.workbook import Workbook, is_workbook
from slscc_core.reading.options import Log, NoTable, Question, ReadError, ReadOptions, reading_from
from slscc_core.reading.raw import limits
from slscc_core.reading.raw.archives import PARQUET, unpacked
from slscc_core.reading.raw.decoding import decode
from slscc_core.reading.result import Reading, case_totals
from slscc_core.reading.tables import read_table
from slscc_core.runtime.progress import UNWATCHED, Watch

AS_FOUND = ReadOptions()
_OTHER_FORMATS = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"7z\xbc\xaf": "a 7-Zip archive"}


def read_file(path: str | PathLike[str], options: ReadOptions = AS_FOUND) -> Reading:
    """Read the table, workbook or case file at `path`. Its content decides the format."""
    with reading_from(str(path)):
        return read_bytes(limits.file_bytes(path), str(path), options)


def read_bytes(
    data: bytes, name: str, options: ReadOptions = AS_FOUND, *, watch: Watch = UNWATCHED
) -> Reading:
    """Read a table, workbook or case file from its bytes.

    Pasted text comes as UTF-8 bytes. `name` is for messages and names a scenario table's case; the content
    decides the format.
    """
    log = Log(options)
    with reading_from(name, log):
        limits.check(len(data), limits.MAX_BYTES, "bytes")
        watch.step(0, 2, "Opening the file")
        data, member = unpacked(data, log)
        if member is not None and member == options.sheet:
            log.options = replace(options, sheet=None)
        read = _workbook if is_workbook(data) else _parquet if data.startswith(PARQUET) else _text
        reading = read(data, name, log, watch)
    if reading.kind == "scenarios" and reading.case is not None:
        reading = replace(reading, case=reading.case.replace(name=PurePath(name).stem or None))
    return replace(reading, name=name)


def _text(data: bytes, name: str, log: Log, watch: Watch) -> Reading:
    if what := next((what for mark, what in _OTHER_FORMATS.items() if data.startswith(mark)), None):
        raise ReadError(f"this is {what}. Give the table as CSV or XLSX.")
    text = decode(data, log)
    if re.match(r'\s*\{\s*["\'}“/]|\s*\[\s*\{', text) or name.lower().endswith(".json"):
        work, notes = work_in(json_in(text))
        return _case(work.case, work, notes)
    return read_table(text_table(text, log), name, log, watch)


def _parquet(data: bytes, name: str, log: Log, watch: Watch) -> Reading:
    from slscc_core.reading.cells.parquet import parquet_table  # slow to import and seldom needed

    if log.options.header_row is None:
        log.options = replace(log.options, header_row=1)
    return read_table(parquet_table(data), name, log, watch)


def _case(case: Case, work: WorkingCase, notes: tuple[str, ...]) -> Reading:
    saved = work if work.has_forecast else None
    return Reading("case", periods=case.periods, totals=case_totals(case), case=case, work=saved, notes=notes)


def _workbook(data: bytes, name: str, log: Log, watch: Watch) -> Reading:
    book = Workbook(data)
    if (told := log.options.sheet) is not None:
        return _sheet(book, _sheet_named(book, told), name, log, watch)
    if SETTINGS_SHEET in book.names and (case := case_from_workbook(data, name)) is not None:
        return _case(case, *work_in_workbook(book, case))
    sheets = book.visible or book.names
    if len(sheets) == 1:
        return _sheet(book, sheets[0], name, log, watch)
    outcomes: dict[str, Reading | ReadError] = {}
    for sheet in sheets:
        try:
            outcomes[sheet] = _sheet(book, sheet, name, log.copy(), watch)
        except NoTable:
            continue
        except ReadError as error:
            outcomes[sheet] = error
    log.chose("sheet", None, book.names)
    sheet = _one_sheet(outcomes, sheets, log.options)
    if isinstance(outcome := outcomes[sheet], ReadError):
        raise outcome
    others = listed([repr(other) for other in sheets if other != sheet])
    return replace(outcome, notes=(f"Sheet {sheet!r} is read. Not used: {others}.", *outcome.notes))


def _sheet_named(book: Workbook, told: str) -> str:
    known = {str(n): sheet for n, sheet in enumerate(book.names, 1)}
    known |= {sheet.casefold(): sheet for sheet in book.names}
    if told.casefold() not in known:
        raise Question(f"there is no sheet {told!r}. Which is meant?", "sheet", {s: s for s in book.names})
    return known[told.casefold()]


def _sheet(book: Workbook, sheet: str, name: str, log: Log, watch: Watch) -> Reading:
    log.chose("sheet", sheet, book.names)
    with reading_from(f"{name}, sheet {sheet!r}", log):
        table = book.table(sheet)
        _note_errors(table, log)
        try:
            reading = read_table(table, name, log, watch)
        except NoTable:  # so a stray cell on a sheet of notes does no harm
            raise
        except ReadError:
            _check_corner(table)
            raise
        _check_corner(table)
    if reading.kind == "costs" and book.hides_errors and not _is_full(table, log):
        doubt = "Check this: XLSB shows an error such as #REF! as a blank. Save as XLSX to be told."
        return replace(reading, notes=(*reading.notes, doubt))
    return reading


def _is_full(table: Table, log: Log) -> bool:
    return bool(table.codes[table.rows > log.chosen("header_row")].all())


def _check_corner(table: Table) -> None:
    row, column = int(table.rows[-1]), int(table.columns[-1])
    cure = f"Delete the stray cells out to row {row} and column {letters(column)}."
    limits.check(row * column, limits.MAX_CELLS, "cells", cure)


def _note_errors(table: Table, log: Log) -> None:
    if places := [place for place, error in table.errors.items() if error == UNCALCULATED]:
        log.note(
            f"Formulas that were never calculated have no figure: {len(places):,}, the first at row "
            f"{places[0][0]}, column {letters(places[0][1])}. Open the workbook and save it again."
        )


def _made_from_the_other(outcomes: dict[str, Reading | ReadError]) -> list[str]:
    """Excel's forecast sheet, beside the sheet of the sales that it repeats."""
    read = {sheet: found for sheet, found in outcomes.items() if isinstance(found, Reading) and found.series}
    sold = [list(found.totals) for found in read.values() if found.kind == "history"]
    return [sheet for sheet, found in read.items() if len(read) == 2 and sold == [[found.actual_column]]]


def _one_sheet(outcomes: dict[str, Reading | ReadError], sheets: list[str], options: ReadOptions) -> str:
    """The only sheet with demand, or with the kind that is wanted; else ask."""
    if not outcomes:
        raise NoTable(
            f"none of its sheets ({listed(sheets)}) has demand or costs. Choose one to see why.", "sheet"
        )
    kinds = {
        sheet: outcome.kind if isinstance(outcome, Reading) else outcome.log.chosen("kind")
        for sheet, outcome in outcomes.items()
    }
    plans = options.prefer == "history" and not options.past_only  # a forecast serves as well
    wanted = {options.prefer, "forecast" if plans else None} - {None}
    found = (
        (_made_from_the_other(outcomes) if plans or not wanted else [])
        or [sheet for sheet, kind in kinds.items() if kind in wanted]
        or [sheet for sheet, kind in kinds.items() if kind != "costs"]
        or list(kinds)
    )
    if len(found) > 1:
        about = {
            s: o.summary() if isinstance(o, Reading) else "needs a closer look"
            for s, o in outcomes.items()
            if s in found
        }
        raise Question("several sheets could be read. Which is meant?", "sheet", about)
    return found[0]
