"""Periods that run down: read the period of each row."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from slscc_core.common import checks
from slscc_core.common.arrays import Ints, Mask
from slscc_core.reading.cells.table import Table, encoded, last_marked, matching, where
from slscc_core.reading.layout.facts import Axis
from slscc_core.reading.layout.rows import leave_out
from slscc_core.reading.options import Log, ReadError
from slscc_core.reading.raw import limits
from slscc_core.reading.values.numbers import classify, numeric_columns
from slscc_core.reading.values.periods import read_labels
from slscc_core.reading.values.placeholders import far_off, is_placeholder
from slscc_core.reading.values.roles import TIMES, mentions, role
from slscc_core.reading.values.stamps import RECENT_YEAR, TIME_OF_DAY, Stamp, Stamps, in_year, split


class _Column(NamedTuple):
    places: Ints  # of each row in the other two
    stamps: Stamps
    labels: list[str]


def row_periods(table: Table, columns: list[int], log: Log) -> tuple[Table, Axis]:
    """The rows that have a period, and their periods."""
    log.chose("period_column", table.names(columns), table.names())
    for j in columns:
        if (len(columns) > 1 and j == columns[0]) or (table.codes[:, j] == 0).mean() > 0.4:
            table = _unmerged(table, j, columns, log)
        elif not table.codes[:, j].all():
            table = _with_orders_dates(table, j, log)
    read = [_read_column(table, j, log) for j in columns]
    places, stamps, labels = read[0] if len(read) == 1 else _combined(read)
    if any(stamps) and (unreal := [*far_off(stamps), *where(list(map(is_placeholder, labels)))]):
        dropped = np.isin(places, unreal)
        why = f"for a placeholder date such as {checks.shown(labels[unreal[0]])}"
        table, places = leave_out(table, dropped, why, log), places[~dropped]
        read = [column._replace(places=column.places[~dropped]) for column in read]
    if not any(stamps):  # seasons, say: the file's order is all there is
        if len(columns) > 1 or sum(bool(re.search(r"\d\D+\d", label)) for label in labels) > len(labels) / 2:
            raise _fault(table, 0, columns, read)
        log.note(
            f"The labels in {table.quoted(columns)} are not dates, so the periods keep the file's order."
        )
        stamps = [
            Stamp("label", n) if text and not mentions("total", text) else None
            for n, text in enumerate(labels)
        ]
    stamps = _of_one_sort(stamps)
    good = np.array([when is not None for when in stamps])[places]
    if not good.all():
        _check_strays(table, good, columns, read)
        table = leave_out(table, ~good, "for having no period", log)
    return table, Axis.of(stamps, labels, places[good])


def _read_column(table: Table, j: int, log: Log) -> _Column:
    places, cells = table.encoded(j)
    if len(cells) > 1000:
        merged, cells = _days(cells)
        places = merged[places]
    what = f"different periods in column {table.quoted([j])}"
    limits.check(len(cells), 2 * limits.MAX_HISTORY, what, "Choose the column with the dates.")
    texts = cells.to_pylist()
    meaning = role(table.header[j]).name
    filled = [text for text in texts if text and not is_placeholder(text)]
    try:
        stamps = dict(
            zip(filled, read_labels(filled, meaning if meaning in TIMES else None, log), strict=True)
        )
    except ReadError as error:
        error.problem = f"column {table.quoted([j])}: {error.problem}"
        raise
    return _Column(places, [stamps.get(text) for text in texts], texts)


def _days(cells: pa.Array) -> tuple[Ints, pa.Array]:
    """Each till line has its own time, but there are few days."""
    places = np.arange(len(cells), dtype=np.int32)
    # Cutting after the hour first leaves the slow replacement only a few texts.
    if (timed := matching(cells, TIME_OF_DAY + "$")).any():
        hours = pc.list_element(pc.split_pattern(cells, ":", max_splits=1), 0)
        cut = pc.if_else(timed, pc.binary_join_element_wise(hours, "00", ":"), cells)
        places, cells = encoded(pa.chunked_array([cut]))
    merged, days = encoded(pa.chunked_array([pc.replace_substring_regex(cells, TIME_OF_DAY, " ")]))
    return merged[places].astype(np.int64), days


def _unmerged(table: Table, j: int, columns: list[int], log: Log) -> Table:
    others = [k for k in columns if k != j]
    if not ((table.codes[:, j] == 0) & (table.codes[:, others] > 0).all(axis=1)).any():
        return table
    log.note(f"Blank cells in column {table.quoted([j])} repeat the cell above them.")
    return table.filled_down(j)


def _with_orders_dates(table: Table, j: int, log: Log) -> Table:
    """A shop writes an order's date only on its first line. The first column has the order's number."""
    own, order = table.codes[:, j], table.codes[:, 0]
    dated = last_marked(own > 0)
    continued = (own == 0) & (order == order[dated]) & (order > 0)
    one_date = len(pd.unique(order[own > 0])) == np.count_nonzero(own)
    if not (one_date and continued.any()):
        return table
    log.note(f"Lines without a date take that of their {table.quoted([0])}: {table.row_list(continued)}.")
    return table.with_cells(j, np.where(continued, own[dated], own))


def _combined(read: list[_Column]) -> _Column:
    read = sorted(read, key=lambda column: not any(when and when.unit == "year" for when in column.stamps))
    sizes = [len(column.stamps) for column in read]
    places, keys = pd.factorize(np.ravel_multi_index([column.places for column in read], sizes))
    most = max((when.number for when in read[1].stamps if when), default=0)
    stamps, labels = [], []
    for key in zip(*np.unravel_index(keys, sizes), strict=True):
        members = list(zip(read, key, strict=True))
        stamps.append(in_year([column.stamps[n] for column, n in members], most))
        labels.append(" ".join(column.labels[n] for column, n in members))
    return _Column(places, stamps, labels)


def _of_one_sort(stamps: Stamps) -> Stamps:
    """Drop what is not like the rest: "Q1" and "2024" among months are subtotals."""
    coarse = ("quarter", "year", "period")
    sorts = [when and (when.year is None, when.unit in coarse and when.unit) for when in stamps]
    usual = [sort for sort, _ in Counter(filter(None, sorts)).most_common(1)]
    return [when if sort in usual else None for when, sort in zip(stamps, sorts, strict=True)]


def _check_strays(table: Table, good: Mask, columns: list[int], read: list[_Column]) -> None:
    """A row without a period may be a note or a total. If it looks like data, its period is mistyped."""
    inside = np.flatnonzero(good)
    if not len(inside):
        raise _fault(table, 0, columns, read)
    figures = [int(j) for j in np.flatnonzero(numeric_columns(table.with_rows(good))) if j not in columns]
    strays = np.flatnonzero(~good & (table.codes[:, columns] > 0).all(axis=1))
    if figures:
        strays = strays[classify(table.with_rows(strays).with_columns(figures))[0].any(axis=1)]
    else:
        strays = strays[(table.codes[strays] > 0).all(axis=1)]
    for i in strays.tolist():
        label = " ".join(table.row(i)[j] for j in columns)
        if _sums_up(label) or any(mentions("total", text) for text in table.row(i)[:4]):
            continue
        like_a_date = re.search(r"\d", label) and len(re.findall(r"[^\W\d_]", label)) <= 4
        if inside[0] < i < inside[-1] or like_a_date:
            raise _fault(table, i, columns, read)


def _sums_up(label: str) -> bool:
    parts = split(label)
    longer = (
        parts and not parts.month and (parts.unit in ("quarter", "year") or re.fullmatch(RECENT_YEAR, label))
    )
    return bool(longer) or label.startswith("#") or mentions("statistic", label)


def _fault(table: Table, i: int, columns: list[int], read: list[_Column]) -> ReadError:
    unread = [j for j, column in zip(columns, read, strict=True) if not column.stamps[column.places[i]]]
    problem = (
        "{} is not a date or period like the others. Write it like them or as 2025-03-31, or delete the row."
    )
    return table.fault(i, (unread or columns)[-1], problem)
