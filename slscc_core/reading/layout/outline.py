"""Outlines, as in a compact pivot table: a year, an item or a period has a row above those it covers."""

import re
from dataclasses import replace

import numpy as np

from slscc_core.reading.cells.table import Table, last_marked
from slscc_core.reading.layout.period_columns import find_period_columns
from slscc_core.reading.layout.rows import leave_out
from slscc_core.reading.layout.totals import total_rows
from slscc_core.reading.options import Log, ReadOptions
from slscc_core.reading.values.numbers import numeric_columns, rough
from slscc_core.reading.values.periods import period_run, read_labels
from slscc_core.reading.values.roles import is_total, mentions
from slscc_core.reading.values.stamps import RECENT_YEAR

_YEAR = re.compile(RECENT_YEAR)
_FIGURE = re.compile(r"\d+|\d{1,3}[.,]\d\d?")
_MOST_PARTS = 150  # labels of years, quarters and months or weeks
_MOST_ROWS = 1_048_576  # of a sheet


def flattened(table: Table, log: Log) -> Table:
    """The table with each outer label beside the rows that it covers. Any other table is left as it is."""
    if not 4 <= len(table) <= _MOST_ROWS or table.width < 2 or not table.codes[0, 0]:
        return table
    top = [text for text in table.with_rows(slice(4)).column(0) if not is_total(text)]
    if "" in top:
        return _under_titles(table, log)
    if len(top) > 1 and _is_period(top[0]) != _is_period(top[1]):
        table = _names_and_periods(table, log)
    first, second = (bool(_YEAR.fullmatch(text)) for text in table.with_rows(slice(2)).column(0))
    return _under_years(table, log) if first and not second else table


def _is_period(label: str) -> bool:
    """A code such as 100230 or P1 is none, nor is a price such as 10.91."""
    if _FIGURE.fullmatch(label):
        return bool(_YEAR.fullmatch(label))
    when = read_labels([label], None)[0]
    return bool(when and (when.year or when.unit in ("month", "quarter")))


def _under_years(table: Table, log: Log) -> Table:
    index, labels = table.distinct(0)
    if len(labels) > _MOST_PARTS:
        return table
    years = np.array([bool(_YEAR.fullmatch(text)) for text in labels])[index]
    stamps = [read_labels([text], None)[0] for text in labels]
    units = np.array([when.unit if when and not when.year else "" for when in stamps])[index]
    finest = next((unit for unit in ("week", "month", "quarter") if unit in units), None)
    if finest is None or np.mean(units == finest) < 0.5:
        return table
    rows = zip(index[last_marked(years)], index, units == finest, strict=True)
    texts = [f"{labels[year]} {labels[own]}" if fine else labels[own] for year, own, fine in rows]
    joined = table.with_labels(0, "", np.arange(len(table)), texts)
    table = replace(table, texts=joined.texts, exact=joined.exact).with_cells(0, joined.codes[:, 0])
    return leave_out(table, years | ((units != "") & (units != finest)), "as totals", log)


def _names_and_periods(table: Table, log: Log) -> Table:
    """Periods under each name, or names under each period. An outer row is blank or the sum of its own."""
    totals = total_rows(table, [0])
    body = table.with_rows(~totals)
    index, labels = body.distinct(0)
    dated = np.array(list(map(_is_period, labels)))[index]
    outer = dated == dated[0]
    above = last_marked(outer)
    if len(np.unique(above[~outer])) < 2 or len(np.unique(index[~outer])) > 0.7 * np.sum(~outer):
        return table
    j = 1 + int(numeric_columns(body)[1:].argmax())  # a column of names would add up as zeros
    figures = np.nan_to_num(rough(body.with_columns([j]))[:, 0])
    sums = np.bincount(above, figures * ~outer)[np.flatnonzero(outer)]
    # Years and quarters under a name count its figures again.
    summed = any(np.allclose(levels * figures[outer], sums, rtol=0.01) for levels in (1, 2, 3))
    if body.codes[outer, j].any() and not summed:
        return table
    heading = "Period" if dated[0] else "Section"
    log.note(f"The labels that stand above their rows are read as a column {heading!r}.")
    leave_out(table, totals, "as totals", log)
    return body.with_labels(0 if dated[0] else 1, heading, index[above], labels).with_rows(~outer)


def _under_titles(table: Table, log: Log) -> Table:
    """The first column is written only in rows without a period: each name above its lines, and totals."""
    written = table.codes[:, 0] > 0
    if period_run(table.header) or table.codes[written, 1:].any(axis=0).all():
        return table
    periods = find_period_columns(table.with_rows(~written), Log(ReadOptions()))
    index, labels = table.distinct(0)
    titles = written & ~np.array([mentions("total", text) for text in labels])[index]
    if not periods or table.codes[written][:, periods].any() or titles.sum() < 2:
        return table
    log.note(f"Each name in column {table.quoted([0])} holds for the rows under it.")
    names = table.codes[last_marked(titles), 0]
    leave_out(table, written & table.codes[:, 1:].any(axis=1), "as totals", log)
    return table.with_cells(0, names).with_rows(~written)
