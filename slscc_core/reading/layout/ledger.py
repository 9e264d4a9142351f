"""Signs that some rows of a list are receipts, although no figure has a minus."""

import numpy as np

from slscc_core.common.arrays import Ints
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.filters import is_filtered_on
from slscc_core.reading.options import EVERY, Log, Question
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.movement_words import goes_in, goes_out, names_movements, names_types
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.roles import role

_AT_TILL = ("purchase", "purchases", "receipt", "achat", "compra")


def go_both_ways(table: Table, j: int, values: list[str]) -> bool:
    """Whether a column's values name both receipts and issues, which share one column of figures.

    Under a heading such as "Type", one word of "Purchase receipt" is enough. A "Sales receipt" is a sale.
    """
    if sorted(map(str.lower, values)) in (["i", "o"], ["+", "-"]):
        return True
    worded = names_types(table.header[j])
    parts = [[text, *(word for word in fold(text).split() if worded and len(word) > 3)] for text in values]
    out = [any(map(goes_out, words)) for words in parts]
    into = [any(map(goes_in, words)) for words, leaves in zip(parts, out, strict=True) if not leaves]
    return any(out) and any(into) and not _stand_apart(table.header)


def _stand_apart(headings: tuple[str, ...]) -> bool:
    counted = any(role(text).name == "quantity" for text in headings)
    return not counted and any(map(goes_in, headings)) and any(map(goes_out, headings))


def doubt_receipts(table: Table, j: int, values: list[str], log: Log) -> None:
    """Ask before receipts alone are planned as demand. In a shop's file, a purchase or receipt is a sale."""
    problem, heading = f"by {table.quoted([j])}, all rows are receipts, which are no demand.", table.header[j]
    of_stock = names_movements(heading) or "movement" in fold(heading)
    if (of_stock or any(fold(text) not in _AT_TILL for text in values)) and not is_filtered_on(table, j, log):
        answer = {f"{table.name(j)}={EVERY}": "plan to meet them"}
        raise Question(f"{problem} Export the issues instead. Or plan these all the same?", "where", answer)
    log.note(f"Check this: {problem}")


def restocks(table: Table, index: Ints, figures: list[int]) -> bool:
    """Whether one label has few and large figures that about make up for the rest, as receipts do."""
    values, index = (
        np.nan_to_num(rough(table.with_rows(slice(5000)).with_columns(figures))[:, 0]),
        index[:5000],
    )
    sums, counts = np.bincount(index, values), np.bincount(index)
    means = sums / np.maximum(counts, 1)
    large = index == np.argmax(means * (counts >= 3))
    if values.min() < 0 or not 3 <= large.sum() <= len(values) / 4:
        return False
    balanced = 0.5 * values[~large].sum() < values[large].sum() < 3 * values[~large].sum()
    return bool(balanced and np.median(values[large]) > 3 * np.median(values[~large]))
