"""Names that join an item and a measure, such as "Awl price" and "Awl qty"."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from slscc_core.reading.cells.table import Table, where
from slscc_core.reading.layout.likeness import is_steady
from slscc_core.reading.layout.measures import are_measures, by_label
from slscc_core.reading.options import Log
from slscc_core.reading.values.numbers import numeric_columns
from slscc_core.reading.values.periods import period_run
from slscc_core.reading.values.roles import role

_GAP, _WORD = r"[\s_:|/(–-]+", r"[^\W\d_]{2,}"
_QUALIFIER = r"(?:units?|qty|net|total|avg|average|sales|closing)[ _]"
_FORMS = (
    re.compile(rf"(?i)(?P<item>.+?){_GAP}(?P<measure>(?:{_QUALIFIER})?{_WORD})\)?"),
    re.compile(rf"(?i)(?P<measure>(?:{_QUALIFIER})??{_WORD}){_GAP}(?P<item>.+?)\)?"),
)
_MOST = 6  # measures
_LONGEST = 120  # characters of a name


def with_measures_apart(table: Table, log: Log) -> Table:
    """The table with such names split into item and "Measure", unless the item column is told."""
    if log.options.item_column is not None or log.options.kind in ("costs", "scenarios"):
        return table
    glimpses = table.with_rows(slice(100)), table.sample(100)
    for j in range(min(table.width, 4)):
        if role(table.header[j]).name not in ("", "item", "name", "description"):
            continue
        seen = list({text for rows in glimpses for text in rows.distinct(j)[1] if text})
        for form in _FORMS:
            if _parts(seen, form) and (split := _split(table, j, form)):
                log.note(
                    f"The names in {table.quoted([j])} are split into an item and a column 'Measure'. "
                    "If each is an item, choose it as the item column."
                )
                return split
    return table


def _parts(names: list[str], form: re.Pattern[str]) -> list[tuple[str, str]] | None:
    """Each name's item and measure, if all have this form and there are a few measures."""
    found = [match for name in names if (match := form.fullmatch(name[:_LONGEST]))]
    if len(found) < len(names) or not 1 < len({match["measure"] for match in found}) <= _MOST:
        return None
    return [(match["item"], match["measure"]) for match in found]


def _split(table: Table, j: int, form: re.Pattern[str]) -> Table | None:
    index, names = table.distinct(j)
    if (parts := _parts(names, form)) is None:
        return None
    (item, items), (measure, measures) = (pd.factorize(np.array(side)) for side in zip(*parts, strict=True))
    if len(names) < 0.8 * len(items) * len(measures):
        return None
    known = are_measures(measures.tolist()) and len({role(name).name for name in measures}) > 1
    if not (known or (len(items) > 1 and _one_is_a_price(table, measure[index]))):
        return None
    both = table.with_labels(j + 1, "Measure", measure[index], measures.tolist())
    both = both.with_labels(j + 1, table.header[j] or "Item", item[index], items.tolist())
    places = np.insert(table.columns, j + 1, table.columns.max() + 1)
    return replace(both.with_columns([k for k in range(both.width) if k != j]), columns=places)


def _one_is_a_price(table: Table, measure: np.ndarray) -> bool:
    """Unknown words could be sizes or colours, unless the rows of only some hardly change over time."""
    if not period_run(table.header):
        return False
    return len(set(map(is_steady, by_label(table, measure, where(numeric_columns(table)))))) > 1
