"""Tables that stand one under another, each with a title and the same headings."""

import re

import numpy as np

from slscc_core.common.arrays import Mask
from slscc_core.reading.cells.table import Table
from slscc_core.reading.options import Log
from slscc_core.reading.values.stamps import RECENT_YEAR

_YEAR = re.compile(rf"(?<!\d){RECENT_YEAR}(?!\d)")
_MOST = 500  # sections


def with_sections(body: Table, table: Table, repeats: Mask, log: Log) -> Table:
    """The body of `table` with the titles as a column, since they may name a measure, a year or an item.

    `repeats` marks the rows of headings. Titles that differ only as page numbers do are left alone.
    """
    above = np.flatnonzero(repeats) - 1
    if not 1 < len(above) <= _MOST or above[0] < 0 or ((table.codes[above] > 0).sum(axis=1) != 1).any():
        return body
    titles = [max(table.row(int(i))) for i in above]
    years = [_YEAR.findall(title) for title in titles]
    if len({re.sub(r"\d+", "", title) for title in titles}) > 1:
        heading = "Section"
    elif len({_YEAR.sub("", title) for title in titles}) == 1 < len(set(titles)) and all(years):
        heading, titles = "Year", [found[0] for found in years]
    else:
        return body
    if heading in body.header or (heading == "Year" and _has_years(body.with_rows(slice(1)))):
        return body
    body = body.with_rows(~np.isin(body.rows, table.rows[above]))
    log.note(f"The titles over the repeated headings are read as a column {heading!r}.")
    return body.with_labels(1, heading, np.searchsorted(table.rows[above], body.rows) - 1, titles)


def _has_years(top: Table) -> bool:
    texts = [*top.header, *top.row(0)[:2]] if len(top) else []
    return any(_YEAR.search(text) or re.search(r"[-/.' ]\d\d$", text) for text in texts)
