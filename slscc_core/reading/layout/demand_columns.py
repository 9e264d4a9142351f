"""Which columns hold the demand."""

import re
from collections.abc import Iterable
from itertools import permutations

import numpy as np

from slscc_core.common.words import listed
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.likeness import is_settled_by
from slscc_core.reading.options import COUNT_ROWS, JOINT, NoTable, Question
from slscc_core.reading.values.movement_words import goes_out
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.roles import is_price, mentions

_NOT_SOLD = re.compile(
    r"\b((return|retour|cancel|storn|backorder|receiv|receipt|purchas)\w*|open|sto[ck]+|inventory|balance|"
    r"in$|last year|ly|py)\b"
)
_DERIVED = re.compile(r"\b(lag|lagged|rolling|roll|moving|ma|avg|average|trend|prev|previous|cumulative)\b")
_SOLD = re.compile(r"sold|sales")
_COMPONENT = re.compile(r"\b(unplanned|ungeplant\w*|promo\w*)\b")  # of a total, if there is one
_INTENDED = re.compile(r"\b(budget|plan|planned|target|soll|produced|production)\b")  # beside what was sold
_COUNTED = re.compile(r"items sold")  # "Sales" beside it are money
_ASKED_FOR = re.compile(r"demand|order|request|bedarf|auftrag|bestel|command|pedid|ordin")


def demand_columns(columns: Columns, name: int | None, repeats: bool) -> list[int]:
    """The columns that hold demand.

    Empty when rows are to be counted. There is one at most beside a column of names. Headed columns go
    before unknown ones, and among those a quantity before sales, a forecast and a value.
    """
    if told := columns.log.options.quantity_column:
        counted = columns.means(told[0], COUNT_ROWS)
        return [] if counted else [columns.table.find(text, "quantity_column") for text in told]
    figures = columns.figures_beside(name)
    unknown = columns.having("", among=figures)
    if name is None and len(unknown) > 1:
        unknown += [j for j in columns.series_columns() if columns.roles[j] and not columns.is_plain(j)]
    first = ["forecast"] if columns.log.options.kind == "forecast" else []
    tiers = (*first, "quantity", "sales", "forecast", "value")
    headed = [j for j in columns.having(*tiers) if j != name and holds_demand(columns, j)]
    own = [j for j in headed if not _DERIVED.search(columns.words(j))]
    for tier in tiers:
        found = columns.having(tier, among=dict.fromkeys(own or headed))
        if any(j in columns.numeric_set and columns.is_exact(j) for j in found):  # "Demand name" beside "Qty"
            found = [j for j in found if j in columns.numeric_set]
        found = [j for j in found if not _INTENDED.search(columns.words(j))] or found
        if found and name is None and len(unknown) > 4 * len(found) and not any(map(columns.is_exact, found)):
            return sorted({*found, *unknown})  # one item is called "Sales pack"
        parts = [j for j in found if not mentions("total", columns.table.header[j])]
        if name is not None and any(_COMPONENT.search(columns.words(j)) for j in parts):
            parts = [j for j in found if j not in parts]
        if parts or (found and (name is not None or len(unknown) < 2)):
            return _narrowed(columns, parts or found, name, tier)
    if unknown:
        return _narrowed(columns, sorted(unknown), name, "")
    issued = [j for j in columns.having("other", among=figures) if goes_out(columns.table.header[j])]
    others = columns.having("total", "statistic", "money", "weight", among=figures)
    return _without_quantity(columns, issued + others, repeats)


def holds_demand(columns: Columns, j: int) -> bool:
    """A column headed "Quantity" does even if its cells are faulty, so that they are reported."""
    certain = columns.is_exact(j) and (columns.roles[j] == "quantity" or len(columns.rest) == 1)
    return (j in columns.numeric_set or certain) and not _NOT_SOLD.search(columns.words(j))


def _narrowed(columns: Columns, found: list[int], name: int | None, tier: str) -> list[int]:
    if tier == "forecast" and (name is not None or any(map(columns.is_exact, found))):
        return found[:1]
    if name is None or len(found) == 1:
        return found
    asked = [j for j in found if _ASKED_FOR.search(columns.words(j))]
    sold = [j for j in found if _SOLD.search(columns.words(j))]
    if sold and columns.having("initial_stock", "other"):  # orders may then be those to the supplier
        asked = [j for j in asked if "order" not in columns.words(j)] or sold
    counts = [j for j in sold if _COUNTED.search(columns.words(j))]
    for some in (asked, counts, list(filter(columns.is_exact, found))) if tier else ():
        if len(some) == 1:
            return some
    if not tier and (counted := _times_price(columns, found, name)):
        return counted
    together = [found] * (columns.log.options.item_column is None and columns.roles.get(name) != "item")
    raise which_demand(
        columns, found, "which column holds the demand?", countable=not tier, together=together
    )


def _times_price(columns: Columns, found: list[int], name: int) -> list[int]:
    """The one column that, times a price for each name, gives a third: the quantity of a revenue."""
    head = columns.table.with_rows(slice(2000))
    series = dict(zip(found[:6], rough(head.with_columns(found[:6])).T, strict=True))
    prices = [j for j in series if is_settled_by(series[j], head.codes[:, name])]
    counted = {
        j
        for j, total in permutations(series.keys() - prices, 2)
        for price in prices
        if np.allclose(series[j] * series[price], series[total], rtol=0.01)
    }
    return list(counted) if len(counted) == 1 else []


def _without_quantity(columns: Columns, figures: list[int], repeats: bool) -> list[int]:
    prices = all(is_price(columns.table.header[j]) for j in figures)
    if len(figures) == 1 and not repeats and not prices:
        columns.log.note(
            f"{columns.table.quoted(figures)} is taken as demand, as nothing else holds figures."
        )
        return figures
    if not prices or (figures and not repeats):
        raise which_demand(
            columns, figures, "no column is headed as a quantity. What is the demand?", countable=True
        )
    if not repeats:
        raise NoTable("no column holds quantities. Add one, or choose it.", "quantity_column")
    return []


def which_demand(
    columns: Columns,
    offered: list[int],
    problem: str,
    countable: bool = False,
    together: Iterable[list[int]] = (),
) -> Question:
    """The question which `offered` column is the demand. Those `together` may also each be an item."""
    choices = {text: text for text in columns.table.names(offered)}
    for names in (columns.table.names(group) for group in together if len(group) > 1):
        if not any(JOINT in name for name in names):
            choices[JOINT.join(names)] = f"each is an item: {listed(names)}"
    columns.log.chose("quantity_column", (), columns.table.names(columns.rest))
    return Question(
        problem, "quantity_column", choices | ({COUNT_ROWS: "count the rows"} if countable else {})
    )
