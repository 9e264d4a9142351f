"""Before the rows of one item and period are added up: ask if they may be different things."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from slscc_core.common import checks
from slscc_core.common.arrays import Floats, Ints
from slscc_core.common.words import listed
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.facts import Axis
from slscc_core.reading.layout.filters import ask_which_rows
from slscc_core.reading.layout.ledger import doubt_receipts, go_both_ways, restocks
from slscc_core.reading.layout.likeness import has_product, one_family, unlike
from slscc_core.reading.layout.measures import (
    MAY_HOLD_MEASURES,
    MOST_MEASURES,
    are_measures,
    by_label,
    pivot_role,
)
from slscc_core.reading.layout.name_cells import is_merged
from slscc_core.reading.options import Log
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.forecast_words import is_planned, looks_back
from slscc_core.reading.values.movement_words import goes_in, mentions_return, names_types
from slscc_core.reading.values.roles import role


def check_sums_by_words(table: Table, columns: Iterable[int], log: Log, repeats: bool = True) -> None:
    """Ask or warn if a column's words say that the rows of one item and period should not be added up.

    Without `repeats` there is one row for each, but some may be sales and others a forecast.
    """
    for j in columns:
        meaning = pivot_role(table.header[j])
        if len(np.unique(table.sample(2000).codes[:, j])) > MOST_MEASURES and meaning != "measure":
            continue
        values = [text for text in table.distinct(j)[1] if text]
        if (repeats and meaning in ("measure", "scenario")) or (
            meaning in MAY_HOLD_MEASURES and are_measures(values[:20])
        ):
            ask_which_rows(table, j, "holds several measures, which cannot be added up", log)
        elif meaning in MAY_HOLD_MEASURES and len(values) == 2 and _one_is_ahead(values):
            ask_which_rows(table, j, "holds a forecast among other figures", log)
        elif meaning != "party" and go_both_ways(table, j, values):
            ask_which_rows(table, j, "holds both receipts and issues", log)
        elif values and names_types(table.header[j]) and all(map(goes_in, values)):
            doubt_receipts(table, j, values, log)
        elif meaning == "status" and len(values) > 1 and (repeats or any(map(mentions_return, values))):
            shown = listed(list(map(checks.shown, values)), 8)
            log.note(
                f"Rows count whatever their {table.quoted([j])} ({shown}). Filter them if some should not."
            )


def _one_is_ahead(values: list[str]) -> bool:
    if any(map(is_planned, values)):  # "Planned" beside "Shipped" is the status of an order
        return any(looks_back(text) and fold(text) != "shipped" for text in values)
    return sum(len(text) > 4 and role(text) == ("forecast", True) for text in values) == 1


def check_sums_by_figures(
    table: Table, labels: Iterable[int], items: Ints, axis: Axis | None, figures: list[int], log: Log
) -> None:
    """Ask before adding up rows that look like measures, in whatever language.

    Each item then has a row for every label in each period, and their figures are unlike. `axis` is None
    where a row holds all periods.
    """
    groups = items[:, 0] if axis is None else axis.groups(items)
    for j in labels:
        meaning = pivot_role(table.header[j])
        if (
            meaning not in MAY_HOLD_MEASURES
            or not 1 < len(np.unique(table.sample(2000).codes[:, j])) <= MOST_MEASURES
        ):
            continue
        index, names = table.distinct(j)
        uneven = len(figures) == 1 and not one_family(names) and restocks(table, index, figures)
        if uneven and not _describes_items(index, items[:, 0]):
            ask_which_rows(table, j, "may hold both receipts and issues", log, or_all=True)
        crossed = len(pd.unique(groups * len(names) + index)) >= 0.8 * len(names) * len(pd.unique(groups))
        if not crossed or one_family(names):
            continue
        outlined = len(figures) > 1 and (not table.header[j] or any(is_merged(table, k) for k in range(j)))
        series = by_label(table, index, figures)
        if outlined or unlike(series, by_size=meaning != "status") or _multiply(series):
            why = "may hold several measures, such as price and quantity"
            ask_which_rows(table, j, why, log, or_all=True)


def _describes_items(labels: Ints, items: Ints) -> bool:
    """Whether each item keeps to one label, as to its name or family. A movement's type changes."""
    return len(pd.unique(items * (labels.max() + 1) + labels)) == len(pd.unique(items))


def _multiply(series: list[Floats]) -> bool:
    return len(set(map(len, series))) == 1 and has_product(series)
