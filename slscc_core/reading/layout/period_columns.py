"""Periods that run down: find their columns and read them."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from slscc_core.common import checks
from slscc_core.common.arrays import Ints, Mask
from slscc_core.reading.cells.table import Table, encoded, matching, where
from slscc_core.reading.layout.facts import Axis
from slscc_core.reading.layout.rows import leave_out
from slscc_core.reading.options import Log, ReadError
from slscc_core.reading.raw import limits
from slscc_core.reading.values.numbers import classify, numeric_columns
from slscc_core.reading.values.periods import read_labels
from slscc_core.reading.values.placeholders import far_off, is_placeholder
from slscc_core.reading.values.stamps import TIME_OF_DAY, Stamp, Stamps, in_year, split
from slscc_core.reading.values.units import time_units
from slscc_core.reading.values.vocabulary import TIMES, mentions, role

_FINENESS = ("day", "week", "month", "period", "quarter", "year", "label")
_NEVER_PERIODS = (
    "item",
    "scenario",
    "description",
    "party",
    "group",
    "place",
    "status",
    "code",
    "calendar",
    "probability",
)
_SIDE_DATE = re.compile(r"(?i)birth|expir|launch|updated|modified|export|print|pay|run|snapshot|valid|origin")
_YEAR = r"(19|20)\d\d"
_FIGURE_OR_CODE = re.compile(r"\W*\d[\d.,'’\s]*(\W*|[a-z]{1,2}|[eE][-+]?\d+)|[A-Za-z]\W?\d+")
_DATE_IN_FIGURES = re.compile(
    rf"\d\d?\.\d\d?\.\d\d(\d\d)?|\d\d\.{_YEAR}|{_YEAR}\.\d\d\.\d\d|{_YEAR}[01]\d([0-3]\d)?|[WwQq]\d\d?"
)


class _Column(NamedTuple):
    places: Ints  # of each row in the other two
    stamps: Stamps
    labels: list[str]


def find_period_columns(table: Table, log: Log) -> list[int]:
    """The columns that give each row's period.

    One column, or year with month, week or quarter (and day). Empty if no column reads as periods.
    """
    if log.options.period_column:
        return [table.find(name, "period_column") for name in log.options.period_column]
    sample = table.sample(60)
    found = {j: stamps for j in range(table.width) if (stamps := _sampled(sample, j))}
    found = {
        j: stamps for j, stamps in found.items() if len(set(stamps)) > 1 or stamps[0].unit == "year"
    } or found
    unit = {j: stamps[0].unit for j, stamps in found.items()}

    def rank(j: int) -> tuple[object, ...]:
        heading = table.header[j]
        return bool(_SIDE_DATE.search(heading)), _FINENESS.index(unit[j]), role(heading).name not in TIMES

    if dated := [j for j in found if found[j][0].year and unit[j] != "year"]:
        return [min(dated, key=rank)]
    parts = [j for j in found if not found[j][0].year]
    parts = [j for j in parts if role(table.header[j]).exact or not sample.column(j)[0].isdecimal()] or parts
    if years := [j for j in found if found[j][0].year]:
        by_unit = {unit[j]: j for j in reversed(parts)} or _part_of_year(table, years[0])
        if "month" in by_unit and "day" in by_unit:
            return [years[0], by_unit["month"], by_unit["day"]]
        return [years[0], *[by_unit[u] for u in ("week", "month", "period", "quarter") if u in by_unit][:1]]
    # Of "1" and "January", the name makes the better label.
    return sorted(parts, key=lambda j: (-len(set(found[j])), sample.column(j)[len(sample) // 2].isdecimal()))[
        :1
    ]


def _part_of_year(table: Table, year: int) -> dict[str, int]:
    """The column beside the years that, whatever its heading, has every month or every week."""
    for j in (year + 1, year - 1):
        if 0 <= j < table.width and not role(table.header[j]).name:
            texts = table.encoded(j)[1][:54].to_pylist()
            numbers = sorted(int(text) if text.isdecimal() else 0 for text in texts)
            if len(numbers) in (12, 52, 53) and numbers == list(range(1, len(numbers) + 1)):
                return {"period": j}
    return {}


def counting_column(table: Table) -> list[int]:
    """The column that numbers the periods under an unknown heading, where no other holds them.

    Beside names it has to count anew for each, or it might only number the rows.
    """
    head = table.with_rows(slice(2000))
    named = not numeric_columns(head).all()
    for j in range(min(table.width, 3) if named else int(table.width > 1)):
        index, texts = head.distinct(j)
        if role(table.header[j]).name or not table.header[j] or not all(map(str.isdecimal, texts)):
            continue
        counts = len(texts) >= 4 and int(texts[0]) <= 1 and set(np.diff(list(map(int, texts)))) == {1}
        sizes = np.bincount(index)
        timed = time_units(table.header[j])
        if counts and sizes.min() >= sizes.max() - 1 and (timed or (sizes.min() > 1) == named):
            return [j]
    return []


def _sampled(sample: Table, j: int) -> list[Stamp]:
    """A sample of the column's periods, if its heading or its cells show that it holds periods."""
    meaning = role(sample.header[j])
    named = meaning.name in (*TIMES, "clock") and (len(sample.header[j]) > 1 or j < 3)
    labels = [text for text in sample.column(j) if text and not is_placeholder(text)]
    if (meaning.name in _NEVER_PERIODS and meaning.exact) or meaning.name == "lead_time":  # such as "2W"
        return []
    recent = j < 3 and not meaning.name and are_years(labels) and max(labels) >= "2015"  # 2001 may be a code
    years = recent or (j == 0 and not sample.header[j])
    if not labels or not (named or _look_dated(labels, years)):
        return []
    stamps = [when for when in read_labels(labels, meaning.name if named else None) if when]
    return stamps if len(stamps) >= (0.3 if named else 0.6) * len(labels) else []


def are_years(labels: list[str]) -> bool:
    """Whether figures are years that follow one another without a gap, as no sales do."""
    if not all(re.fullmatch(_YEAR, text) for text in labels):
        return False
    return set(np.diff(sorted(set(map(int, labels))))) == {1} and max(labels) < "2040"


def _look_dated(labels: list[str], years: bool) -> bool:
    """Without a heading to say so, 1.5 and P1 are not periods, and 2024 is one only if `years`."""
    dated = [
        _DATE_IN_FIGURES.fullmatch(text)
        or (years and re.fullmatch(_YEAR, text))
        or (not _FIGURE_OR_CODE.fullmatch(text) and split(text))
        for text in labels[:20]
    ]
    return sum(map(bool, dated)) > len(dated) / 2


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
    dated = np.maximum.accumulate(np.arange(len(table)) * (own > 0))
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
    longer = parts and not parts.month and (parts.unit in ("quarter", "year") or re.fullmatch(_YEAR, label))
    return bool(longer) or label.startswith("#") or mentions("statistic", label)


def _fault(table: Table, i: int, columns: list[int], read: list[_Column]) -> ReadError:
    unread = [j for j, column in zip(columns, read, strict=True) if not column.stamps[column.places[i]]]
    problem = (
        "{} is not a date or period like the others. Write it like them or as 2025-03-31, or delete the row."
    )
    return table.fault(i, (unread or columns)[-1], problem)
