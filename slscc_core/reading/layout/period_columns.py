"""Periods that run down: find their columns."""

import re

import numpy as np

from slscc_core.reading.cells.table import Table
from slscc_core.reading.options import Log
from slscc_core.reading.values.numbers import numeric_columns
from slscc_core.reading.values.periods import read_labels
from slscc_core.reading.values.placeholders import is_placeholder
from slscc_core.reading.values.roles import LABELS, TIMES, role
from slscc_core.reading.values.stamps import RECENT_YEAR, Stamp, split
from slscc_core.reading.values.units import time_units

_FINENESS = ("day", "week", "month", "period", "quarter", "year", "label")
_NEVER_PERIODS = (*LABELS, "code", "calendar", "probability")
_SIDE_DATE = re.compile(r"(?i)birth|expir|launch|updated|modified|export|print|pay|run|snapshot|valid|origin")
_FIGURE_OR_CODE = re.compile(r"\W*\d[\d.,'’\s]*(\W*|[a-z]{1,2}|[eE][-+]?\d+)|[A-Za-z]\W?\d+")
_DATE_IN_FIGURES = re.compile(
    rf"\d\d?\.\d\d?\.\d\d(\d\d)?|\d\d\.{RECENT_YEAR}|{RECENT_YEAR}\.\d\d\.\d\d|"
    rf"{RECENT_YEAR}[01]\d([0-3]\d)?|[WwQq]\d\d?"
)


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
    parts.sort(key=lambda j: (-len(set(found[j])), sample.column(j)[len(sample) // 2].isdecimal()))
    return parts[:1]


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
    if not all(re.fullmatch(RECENT_YEAR, text) for text in labels):
        return False
    return set(np.diff(sorted(set(map(int, labels))))) == {1} and max(labels) < "2040"


def _look_dated(labels: list[str], years: bool) -> bool:
    """Without a heading to say so, 1.5 and P1 are not periods, and 2024 is one only if `years`."""
    dated = [
        _DATE_IN_FIGURES.fullmatch(text)
        or (years and re.fullmatch(RECENT_YEAR, text))
        or (not _FIGURE_OR_CODE.fullmatch(text) and split(text))
        for text in labels[:20]
    ]
    return sum(map(bool, dated)) > len(dated) / 2
