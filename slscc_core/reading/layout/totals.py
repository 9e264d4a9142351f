"""Rows of totals: those that are called so, and subtotals that only the figures show."""

import re
from collections.abc import Iterable

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.reading.cells.table import Table, matching, where
from slscc_core.reading.values.heading_words import ALL_TOGETHER, FURTHER_TOTALS
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.roles import is_total, mentions, role

_LONGEST = 2000  # rows of one group
_FEWEST = 4  # periods
# A quick first sieve, as a column may have many thousands of names.
_MAY_BE_TOTAL = rf"(?i)tota|\bsuma?\b|summe|\bsom|gesamt|ergebnis|^all$|^{ALL_TOGETHER}$|{FURTHER_TOTALS}"
_SUBTOTAL = re.compile(r"(?i)(sub[ -]?total|sous-total|zwischensumme)\b")


def subtotal_rows(cells: Table) -> Mask:
    """The rows that each add up the rows under them, or over them, if that explains every row.

    One such row proves nothing: a lid is needed as often as all the jars.
    """
    found = np.zeros(len(cells), dtype=bool)
    while cells.width >= _FEWEST and len(left := np.flatnonzero(~found)) > 4:
        level = next(filter(None, (_heads(cells, rows) for rows in (left, left[::-1]))), None)
        if level is None:
            break
        found[level] = True
    return found


def _heads(cells: Table, rows: np.ndarray) -> list[int]:
    """The first row of each group; none unless all `rows` fall into two or more groups."""

    def figures(part: np.ndarray) -> Floats:
        return np.nan_to_num(rough(cells.with_rows(part).with_columns(range(min(cells.width, 24)))))

    if not _group_size(figures(rows[:_LONGEST])):  # spares reading an ordinary table twice
        return []
    values, heads, at, proven = figures(rows), [], 0, 0
    while at < len(rows):
        if not (size := _group_size(values[at : at + _LONGEST])):
            return []
        proven += bool(size > 1 and np.count_nonzero(values[at]) >= _FEWEST)
        heads.append(int(rows[at]))
        at += 1 + size
    return heads if proven and len(heads) > 1 else []


def _group_size(values: Floats) -> int:
    """How many rows add up to the first, with the rows of zeros after them; 0 if none do."""
    equal = np.flatnonzero((np.abs(np.cumsum(values[1:], axis=0) - values[0]) < 0.01).all(axis=1))
    return int(equal[-1]) + 1 if len(equal) else 0


def total_rows(table: Table, columns: Iterable[int]) -> Mask:
    """Rows labelled "Total", or "Bolts total" beside rows labelled "Bolts". "Total Care 50 ml" is an item."""
    found = np.zeros(len(table), dtype=bool)
    labels = [table.encoded(j) for j in columns if role(table.header[j]).name != "party"]
    known: set[str] = set()
    for index, texts in labels:
        totals = []
        for n in where(matching(texts, _MAY_BE_TOTAL)) if len(texts) > 1 else ():
            text = texts[n].as_py()
            if rest := _total_of(text):
                known = known or {label for _, others in labels for label in others.to_pylist()}
            named = is_total(text) or _SUBTOTAL.match(text) or (rest and rest in known)
            if named or (index[-1] == n and _closes(text)):
                totals.append(n)
        found |= np.isin(index, totals)
    return found


def _total_of(text: str) -> str:
    words = text.split()
    return " ".join(words[1:] if is_total(words[0]) else words[:-1] if is_total(words[-1]) else ())


def _closes(text: str) -> bool:
    """Such as "Total units" or "Total (12 items)"."""
    general = role(text).name in ("total", "quantity", "sales", "item", "scenario")
    rest = re.sub(r"(?i)\(.*\)|\b(all|of|general|geral|generale?|g[ée]n[ée]ral|complessivo)\b", "", text)
    plain = all(role(word).exact for word in rest.split())
    return general and plain and mentions("total", text)
