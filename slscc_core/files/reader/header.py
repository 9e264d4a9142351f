"""Find the row of column names, and clear away what surrounds the table."""

import re
from dataclasses import replace

import numpy as np

from slscc_core.files.reader.numbers import classify
from slscc_core.files.reader.options import Log, NoTable, ReadError
from slscc_core.files.reader.periods import period_run
from slscc_core.files.reader.stamps import split
from slscc_core.files.reader.table import Table, letters
from slscc_core.files.reader.vocabulary import TIMES, role

_SEARCHED = 60  # rows
_YEAR = re.compile(r"(?:[A-Za-z]{0,5} ?)((?:19|20)\d\d)")


def with_header(table: Table, log: Log) -> Table:
    if not len(table):
        raise NoTable("there are no cells. Save or paste the table again.")
    at = _header_at(table, log)
    log.chose("header_row", 0 if at is None else int(table.rows[at]))
    if at is None:
        header, top, start = [""] * table.width, 0, 0
        if log.options.header_row is None:
            top = start = int(_is_wide(table).argmax())
        log.note("No row holds column names, so columns go by their letters.")
    else:
        header, top, start = _joined(table, at)
    if top:
        log.note(f"Left out above the table: {table.row_list(np.arange(len(table)) < top)}.")
    body = replace(
        table.with_rows(slice(start, None)), header=tuple(" ".join(text.split()) for text in header)
    )
    if at is not None and (again := (body.codes == table.codes[at]).all(axis=1)).any():
        log.note(f"Left out as repeated column names: {body.row_list(again)}.")
        body = body.with_rows(~again)
    if not len(body):
        raise NoTable("there are column names but no rows under them. Add the data.")
    if at is not None and "separator" in log.choices:
        body = _without_overflow(body)
    return body.with_columns([j for j in range(body.width) if body.header[j] or body.codes[:, j].any()])


def _is_wide(table: Table) -> np.ndarray:
    """Which of the first rows are wide enough to be part of the table."""
    usual = np.percentile((table.sample().codes > 0).sum(axis=1), 75, method="lower")
    filled = (table.codes[:_SEARCHED] > 0).sum(axis=1)
    return filled >= max(min(usual, 2), 0.5 * usual)


def _header_at(table: Table, log: Log) -> int | None:
    if (told := log.options.header_row) is not None:
        if told and told not in table.rows:
            raise ReadError(f"row {told} is empty, so it has no column names. Choose another.", "header_row")
        return int(np.searchsorted(table.rows, told)) if told else None
    head = table.with_rows(slice(_SEARCHED))
    number, _ = classify(head)
    wide = _is_wide(table)
    wide[0] |= table.width == 2 and head.codes[0, 0] == 0  # pandas leaves the corner blank
    best, best_score, data_rows = None, (-1.0, 0), 0
    for i in map(int, np.flatnonzero(wide)):
        cells = head.row(i)
        label = next(filter(None, cells))
        if label.endswith(":") or (label.startswith("#") and sum(map(bool, cells)) < table.width):
            continue
        score = _score(cells, number[i])
        after_gap = i > 0 and head.rows[i] > head.rows[i - 1] + 1
        if score is None:
            data_rows += 1
            if data_rows > 12:
                break
        elif score > best_score and i < max(len(table) - 1, 1):
            # Below some data, only a clear header counts: what is above it is then a block of details.
            clear = (
                score[0] >= 2
                and (after_gap or best_score[0] < 1)
                and not (best is not None and best_score[0] >= 2 and best_score[1] >= score[1])
            )
            if data_rows == 0 or clear or (after_gap and best is None and data_rows < len(table) / 2):
                best, best_score = i, score
    return best


def _score(cells: list[str], number: np.ndarray) -> tuple[float, int] | None:
    """How much a row reads like column names. None for a row of data."""
    filled = [j for j, text in enumerate(cells) if text]
    run = period_run(cells)
    in_run = (
        set(run.columns) if run and (len(run.columns) > 2 or 2 * len(run.columns) >= len(filled)) else set()
    )
    loose = [j for j in filled if j not in in_run]
    dated = [j for j in loose[:40] if (parts := split(cells[j])) and (parts.month or len(parts.numbers) > 1)]
    roles = {role(cells[j]).name for j in loose[:40] if not number[j] and j not in dated} - {""}
    figures = len({*dated, *(j for j in loose if number[j])})
    if figures > len(in_run) / 3 and not _names_figures(cells, number):
        return None
    return min(len(roles), 3) + 2 * bool(in_run), len(filled)


def _names_figures(cells: list[str], number: np.ndarray) -> bool:
    """ "Month, 1001, 1002" has item numbers for column names."""
    first = role(cells[0])
    return not number[0] and (
        (first.name in TIMES and first.exact and not split(cells[0]))
        or (not cells[0] and bool(number[1:].all()))
    )


def _joined(table: Table, at: int) -> tuple[list[str], int, int]:
    """The names, the header's first row and the first row of data. A header may take two rows."""
    header, top, start = table.row(at), at, at + 1
    if start < len(table) - 1 and _years_over(header, table.row(start)):
        top, at, start = at, start, start + 1
        header = table.row(at)
    if at and table.rows[at - 1] == table.rows[at] - 1 and (dated := _years_over(table.row(at - 1), header)):
        header, top = dated, at - 1
    if start < len(table) - 1 and not header[0]:  # pandas writes the index's name on a row of its own
        below = table.row(start)
        if not any(a and b for a, b in zip(header, below, strict=True)) and role(below[0]).exact:
            header, start = [a or b for a, b in zip(header, below, strict=True)], start + 1
    return header, top, start


def _years_over(above: list[str], header: list[str]) -> list[str] | None:
    """Months, weeks or quarters, each with the year written above it or to the left of that."""
    run = period_run(header)
    if run is None or run.dated or not (above[run.columns[0]] and _YEAR.fullmatch(above[run.columns[0]])):
        return None
    if not all(_YEAR.fullmatch(above[j]) for j in run.columns if above[j]):
        return None
    joined, year = [a or b for a, b in zip(header, above, strict=True)], ""
    for j in run.columns:
        year = match[1] if (match := _YEAR.fullmatch(above[j])) else year
        joined[j] = f"{year} {header[j]}"
    return joined


def _without_overflow(table: Table) -> Table:
    """More cells than names mean a separator inside a value, except where R left out the corner."""
    named = max(j for j, text in enumerate(table.header) if text) + 1
    beyond = table.codes[:, named:] > 0
    if not beyond.any():
        return table
    if beyond[:, 0].all() and named == table.width - 1 and table.header[0]:
        counted = list(table.column(0)[:5]) == [str(n + 1) for n in range(min(5, len(table)))]
        timed = role(table.header[0]).name in TIMES
        if (
            counted
            and (not timed or all(map(split, table.column(1)[:5])) and not table.column(1)[0].isdigit())
        ) or not (timed or role(table.header[0]).exact):
            return replace(table, header=("", *table.header[:-1]))
    full = table.with_rows(beyond.any(axis=1))
    number, _ = classify(full.with_columns(range(named - 1, table.width)))
    split_up = number[:, 0] & number[:, 1]
    if split_up.any():
        raise ReadError(
            f"row {full.rows[split_up.argmax()]}, column {letters(table.columns[named])}: there is a number "
            "but no column name. Name the column, or put quotation marks around values that hold the separator."
        )
    return table
