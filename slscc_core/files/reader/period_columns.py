"""Periods that run down: find their columns and read them."""

import re

import numpy as np
import pandas as pd

from slscc_core.arrays import Ints, Mask
from slscc_core.files.reader.facts import Axis
from slscc_core.files.reader.numbers import classify, numeric_columns
from slscc_core.files.reader.options import Log, ReadError
from slscc_core.files.reader.periods import Stamps, read_labels
from slscc_core.files.reader.rows import leave_out
from slscc_core.files.reader.stamps import CYCLES, TIME_OF_DAY, Stamp, day, split, within
from slscc_core.files.reader.table import Table
from slscc_core.files.reader.vocabulary import TIMES, mentions, role

_FINENESS = ("day", "week", "month", "period", "quarter", "year", "label")
_NOT_DEMAND_DATE = re.compile(r"(?i)birth|expir|launch|updated|modified|export|print|pay|run|snapshot|valid")


def find_period_columns(table: Table, log: Log) -> list[int]:
    """One column, or year with month, week or quarter (and day). Empty if no column reads as periods."""
    if log.options.period_column:
        return [table.find(name, "period_column") for name in log.options.period_column]
    sample = table.sample(60)
    found = {j: stamps for j in range(table.width) if (stamps := _sampled(sample, j))}
    dated = [j for j, stamps in found.items() if stamps[0].year and stamps[0].unit != "year"]
    varying = [j for j in dated if len(set(found[j])) > 1]
    years = [j for j, stamps in found.items() if stamps[0].unit == "year" and stamps[0].year]
    parts = [j for j in found if j not in dated and j not in years]
    if varying or (dated and not any(len(set(found[j])) > 1 for j in found)):
        return [
            min(
                varying or dated,
                key=lambda j: (
                    _FINENESS.index(found[j][0].unit),
                    bool(_NOT_DEMAND_DATE.search(table.header[j])),
                    not role(table.header[j]).name,
                ),
            )
        ]
    units = {unit: j for j in reversed(parts) for unit in [found[j][0].unit]}
    if years:
        if "month" in units and "day" in units:
            return [years[0], units["month"], units["day"]]
        return [
            years[0],
            *[units[unit] for unit in ("week", "month", "period", "quarter") if unit in units][:1],
        ]
    # Of "1" and "January", the name makes the better label.
    return sorted(parts, key=lambda j: (-len(set(found[j])), sample.column(j)[len(sample) // 2].isdecimal()))[
        :1
    ]


def _sampled(sample: Table, j: int) -> list[Stamp]:
    """A sample of the column's periods, if its heading or its cells show that it holds periods."""
    meaning = role(sample.header[j])
    named = meaning.name in (*TIMES, "clock")
    if not named and meaning.name not in ("", "name", "code", "other", "value") and meaning.exact:
        return []
    labels = [text for text in sample.column(j) if text]
    if not labels or (not named and not _look_dated(labels, first=j == 0 and not sample.header[j])):
        return []
    stamps = [when for when in read_labels(labels, meaning.name if named else None) if when]
    return stamps if len(stamps) >= (0.5 if named else 0.6) * len(labels) else []


def _look_dated(labels: list[str], first: bool) -> bool:
    """Without a heading to say so, 2024, 1.5 and P1 are not periods."""
    plain = (
        r"-?[\d.,]+|[A-Za-z]\W?\d+" if not first else r"-?(?!(19|20)\d\d(\d\d){0,2}$)[\d.,]+|[A-Za-z]\W?\d+"
    )
    dotted = r"\d\d?\.\d\d?\.\d\d(\d\d)?|\d\d\.(19|20)\d\d|\d{4}\.\d\d\.\d\d|[WwQq]\d\d?"
    return (
        sum(bool(re.fullmatch(dotted, t) or (not re.fullmatch(plain, t) and split(t))) for t in labels)
        > len(labels) / 2
    )


def row_periods(table: Table, columns: list[int], log: Log) -> tuple[Table, Axis]:
    """The rows that have a period, and their periods."""
    log.chose("period_column", table.names(columns), table.names())
    for j in columns:
        blank = table.codes[:, j] == 0
        if (len(columns) > 1 and j == columns[0]) or blank.mean() > 0.4:
            table = _merged(table, j, columns, log)
    read = [column_stamps(table, j, log) for j in columns]
    index, stamps, labels = read[0] if len(read) == 1 else _combined(read)
    if not any(stamps):  # seasons, say: the file's order is all there is
        if len(columns) > 1 or sum(bool(re.search(r"\d\d", label)) for label in labels) > len(labels) / 2:
            raise _fault(table, 0, columns, read)
        stamps = [
            Stamp("label", n) if label and not mentions("total", label) else None
            for n, label in enumerate(labels)
        ]
    stamps = _of_one_sort(stamps)
    good = np.array([when is not None for when in stamps])[index]
    if not good.all():
        _check_strays(table, good, columns, read)
        table = leave_out(table, ~good, "for having no period", log)
    index, used = pd.factorize(index[good])
    return table, Axis([when for n in used if (when := stamps[n])], [labels[n] for n in used], index[:, None])


Column = tuple[Ints, Stamps, list[str]]


def column_stamps(table: Table, j: int, log: Log) -> Column:
    index, texts = table.distinct(j)
    if len(texts) > 1000:  # each till line has its own time, but there are few days
        merged, days = pd.factorize(pd.Series(texts, dtype="str").str.replace(TIME_OF_DAY, " ", regex=True))
        index, texts = merged[index], [text.strip() for text in days]
    meaning = role(table.header[j]).name
    filled = [text for text in texts if text]
    try:
        stamps = dict(
            zip(filled, read_labels(filled, meaning if meaning in TIMES else None, log), strict=True)
        )
    except ReadError as error:
        error.problem = f"column {table.quoted([j])}: {error.problem}"
        raise
    return index, [stamps.get(text) for text in texts], texts


def _merged(table: Table, j: int, columns: list[int], log: Log) -> Table:
    others = [k for k in columns if k != j]
    if not ((table.codes[:, j] == 0) & (table.codes[:, others] > 0).all(axis=1)).any():
        return table
    log.note(f"Blank cells in column {table.quoted([j])} repeat the cell above them.")
    return table.filled_down(j)


def _combined(read: list[Column]) -> Column:
    read = sorted(read, key=lambda column: not any(when and when.unit == "year" for when in column[1]))
    sizes = [len(column[1]) for column in read]
    index, keys = pd.factorize(np.ravel_multi_index([column[0] for column in read], sizes))
    members = list(zip(*np.unravel_index(keys, sizes), strict=True))
    most = max((when.number for when in read[1][1] if when), default=0)
    stamps = [in_year([column[1][n] for column, n in zip(read, key, strict=True)], most) for key in members]
    return (
        index,
        stamps,
        [" ".join(column[2][n] for column, n in zip(read, key, strict=True)) for key in members],
    )


def in_year(parts: list[Stamp | None], most: int) -> Stamp | None:
    """A year and its part as one period. Bare numbers are months if the largest, `most`, allows."""
    year, part, *rest = parts
    if year is None or part is None or year.year is None or not all(rest):
        return None
    if rest and rest[0]:
        return day(str(year.year), part.number, rest[0].number)
    if part.year is not None:
        return part
    return within(
        year.year, part.unit if part.unit in CYCLES else "month" if most <= 12 else "week", part.number
    )


def _of_one_sort(stamps: Stamps) -> Stamps:
    """Drop what is not like the rest: "Q1" and "2024" among months are subtotals."""
    sorts = [
        when and (when.year is None, when.unit in ("quarter", "year", "period") and when.unit)
        for when in stamps
    ]
    usual = max(
        {sort for sort in sorts if sort}, key=lambda sort: (sorts.count(sort), str(sort)), default=None
    )
    return [when if sort == usual else None for when, sort in zip(stamps, sorts, strict=True)]


def _check_strays(table: Table, good: Mask, columns: list[int], read: list[Column]) -> None:
    """A row without a period may be a note or a total. If it looks like data, its period is mistyped."""
    inside = np.flatnonzero(good)
    if not len(inside):
        raise _fault(table, 0, columns, read)
    figures = [j for j in np.flatnonzero(numeric_columns(table.with_rows(good))) if j not in columns]
    strays = np.flatnonzero(~good & (table.codes[:, columns] > 0).all(axis=1))
    number, _ = classify(table.with_rows(strays).with_columns(figures))
    suspect = number.any(axis=1) if figures else (table.codes[strays] > 0).all(axis=1)
    for i in strays[suspect]:
        label = " ".join(table.texts[table.codes[i, columns]])
        parts = split(label)
        subtotal = (
            parts
            and not parts.month
            and len(parts.numbers) < 3
            and (parts.unit in ("quarter", "year") or re.fullmatch(r"(19|20)\d\d", label))
        )
        if (
            subtotal
            or label.startswith("#")
            or any(mentions("total", text) for text in table.row(i)[:4])
            or mentions("statistic", label)
        ):
            continue
        if inside[0] < i < inside[-1] or len(re.findall(r"[^\W\d_]", label)) <= 4 * bool(
            re.search(r"\d", label)
        ):
            raise _fault(table, i, columns, read)


def _fault(table: Table, i: int, columns: list[int], read: list[Column]) -> ReadError:
    j = next(
        (j for j, (index, stamps, _) in zip(columns, read, strict=True) if not stamps[index[i]]), columns[-1]
    )
    problem = "{} is not a date or period like the others. Write it as they are, such as 2025-03-31, or delete the row."
    return table.fault(i, j, problem)
