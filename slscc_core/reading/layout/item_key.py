"""Which column names the items: the finest key of a product that recurs from period to period."""

import re
from functools import cached_property

import numpy as np
import pandas as pd

from slscc_core.common import checks
from slscc_core.common.arrays import Ints
from slscc_core.reading.cells.table import where
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.facts import Axis
from slscc_core.reading.layout.likeness import is_settled_by
from slscc_core.reading.layout.rows import is_filtered_on, is_merged
from slscc_core.reading.options import NO_COLUMN, Question
from slscc_core.reading.values.context import is_weather, names_flag
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.vocabulary import (
    DEMAND,
    fold,
    is_code,
    is_product_group,
    is_return,
    mentions,
    name_scenarios,
    role,
)

_MOST = 12  # unexplained columns that are weighed
_CYCLES = (4, 5, 6, 7, 12)  # of seasons, weekdays and months
_TRAITS = re.compile(
    r"\b(colou?r|size|market|territory|area|zone|dealer|buyer|seller|cashier|shift|outlet)\b"
)
_REFERENCE = re.compile(r"^ref(erence|erencia)?\b")
_VARIANT = re.compile(r"variante?|model(l?o|l|e)?")
_YES_OR_NO = re.compile(r"|true|false|yes|no|y|n|ja|nein|oui|non|si")


class _Key:
    """A column as a way to group the rows."""

    def __init__(self, columns: Columns, j: int, periods: Ints | None) -> None:
        self.j, self.heading, self._periods = j, columns.table.header[j], periods
        table = columns.table.filled_down(j) if is_merged(columns.table, j) else columns.table
        self.filled = table.codes[:, j] > 0
        self.index, codes = pd.factorize(table.codes[:, j])
        self.count = int(np.count_nonzero(codes))
        self._texts = table.texts.take(codes)
        self.examples: list[str] = self._texts[:50].to_pylist()

    def names(self) -> list[str]:
        """The different values, in order of appearance."""
        return self._texts.to_pylist()

    def pairs(self, other: Ints) -> int:
        """How many different pairs the filled rows make with another grouping."""
        return len(pd.unique((self.index * (int(other.max()) + 1) + other)[self.filled]))

    @cached_property
    def recurs(self) -> bool:
        """A product comes back in other periods; the number of an order or a payment does not."""
        return self._periods is None or self.pairs(self._periods) > 1.2 * self.count

    @property
    def are_codes(self) -> bool:
        """Whether the values read like "A-100" or "BOLT_S", and not like "Bolt 8 mm"."""
        return all(re.fullmatch(r"\S*\d\S*|[A-Z_.-]*", text) for text in self.examples)

    def refines(self, other: "_Key") -> bool:
        """Whether each of these values goes with one of the other's."""
        return self.pairs(other.index) <= 1.05 * self.count


def name_column(columns: Columns, periods: Ints | None = None) -> int | None:
    """The column of item or scenario names, if there is one.

    `periods` has each row's period. A column that no heading marks as names is taken only if they repeat.
    """
    table, told = columns.table, columns.log.options.item_column
    if told is not None:
        return columns.named_by(None if columns.means(told, NO_COLUMN) else table.find(told, "item_column"))
    if scenarios := columns.having("scenario", among=columns.filled):
        return columns.named_by(scenarios[0])
    marked = columns.having("item", among=columns.filled)
    references = [j for j in marked if _REFERENCE.search(fold(table.header[j]))]
    coded = any(is_code(table.header[j]) for j in marked if j not in references)
    # Beside an item's code, or if it does not recur, a reference is a document's.
    marked = [j for j in marked if j not in references or not (coded or _never_recurs(columns, j, periods))]
    described = [
        j for j in columns.having("description", among=columns.text) if mentions("item", table.header[j])
    ]
    if periods is None or periods.max() + 1 == len(periods):
        if marked:
            return columns.named_by(_finest(columns, marked, None))
        return columns.named_by(
            None if periods is None else next(iter(described or _with_own_price(columns)), None)
        )
    worded = [j for j in columns.having("") if role(table.header[j]).name == "item"]
    numbers = [j for j in worded if is_code(table.header[j]) and not re.search(r"\d", table.header[j])]
    marked = sorted(marked + numbers[:1]) or worded * (len(worded) == 1) or described[:1]
    return columns.named_by(_finest(columns, marked, periods) if marked else _unmarked(columns, periods))


def _never_recurs(columns: Columns, j: int, periods: Ints | None) -> bool:
    if periods is None or periods.max() < 5:
        return False
    return (key := _Key(columns, j, periods)).count >= 20 and not key.recurs


def _finest(columns: Columns, marked: list[int], periods: Ints | None) -> int:
    header = columns.table.header
    named = columns.having("description", "name", among=columns.text)
    coded = [
        j
        for j in columns.having("name", "code", among=columns.filled)
        if _may_code_products(header[j], periods)
    ] + [j for j in columns.having("", among=columns.text) if _VARIANT.fullmatch(fold(header[j]))]
    if len(marked) == 1 and not coded and not (named and periods is not None):
        return marked[0]
    keys = {j: _Key(columns, j, periods) for j in marked}
    usable = [key for key in keys.values() if key.filled.mean() > 0.2 and key.recurs]
    if not usable:
        others = [key for j in named if (key := _Key(columns, j, periods)).recurs and key.count > 1]
        sparse = keys[marked[0]].filled.mean() <= 0.2 or len(columns.table) >= 20
        if others and sparse and not (is_code(header[marked[0]]) and keys[marked[0]].filled.all()):
            return others[0].j
    best, *rivals = usable or keys.values()
    rivals += [key for j in coded if (key := _Key(columns, j, periods)).recurs]
    first = best
    for rival in rivals:
        if _is_finer(rival, best, rival.j in marked):
            best = rival
    twin = next((key for key in (first, *rivals) if _are_twins(key, best)), None)
    # Where no row repeats, "No." is anything's twin.
    if twin and (twin.j in marked or (periods is not None and columns.roles[twin.j] == "name")):
        best = _code_of(columns, best, twin)
    if periods is not None and all(text.isdecimal() and len(text) < 4 for text in best.examples):
        for key in (_Key(columns, j, periods) for j in columns.having("description", among=named)):
            if key.recurs and best.pairs(key.index) > 1.5 * best.count:  # "Item" may number an order's lines
                raise _which(columns, [best, key], "which column names the items?")
    _name_blanks(columns, best, [j for j in (*marked, *named) if j != best.j])
    return best.j


def _are_twins(a: _Key, b: _Key) -> bool:
    return bool(
        a is not b
        and a.count == b.count
        and a.filled.all()
        and b.filled.all()
        and a.pairs(b.index) == a.count
    )


def _code_of(columns: Columns, key: _Key, twin: _Key) -> _Key:
    """Of two columns that name the same items, the one with their codes. The other's names are kept too."""
    if twin.are_codes and not (is_code(key.heading) or key.are_codes):
        key, twin = twin, key
    columns.log.other_names.update(zip(key.names(), twin.names(), strict=True))
    return key


def _may_code_products(heading: str, periods: Ints | None) -> bool:
    """Such as "Code" or "Model no.", but not an order, a batch or, among rows that are unique, an "ID"."""
    other = mentions("code", heading) or re.search(r"\b(lot|serial|charge)\b", fold(heading))
    return is_code(heading) and not other and (periods is not None or "id" not in fold(heading).split())


def _is_finer(rival: _Key, best: _Key, marked: bool) -> bool:
    if rival.filled.mean() <= 0.5:
        return False
    plain = marked and role(rival.heading).exact
    if plain and not role(best.heading).exact and not is_code(best.heading):
        return rival.count >= best.count
    if is_code(best.heading):  # names have more spellings than there are products
        return plain and is_code(rival.heading) and rival.count > 1.1 * best.count
    if is_code(rival.heading) and rival.filled.all() and best.refines(rival):
        respelt = plain and 0.7 * best.count <= rival.count < best.count
        if respelt or (rival.count == best.count and role(best.heading).name == "description"):
            return True
    margin = 1 if is_code(rival.heading) else 1.1
    return rival.count > margin * best.count and (plain or rival.refines(best))


def _name_blanks(columns: Columns, key: _Key, others: list[int]) -> None:
    """A shop gives only some of its products a code. The others go by their names."""
    table = columns.table
    blank = table.codes[:, key.j] == 0
    for j in others if blank.any() else ():
        if table.codes[:, j].all() and (other := _Key(columns, j, None)).count >= key.count:
            if key.filled.all() and other.refines(key) and key.refines(other):
                return  # merged cells
            name, code = table.quoted([j]), table.quoted([key.j])
            columns.log.note(f"Named by {name} for having no {code}: {table.row_list(blank)}.")
            columns.table = table.with_cells(key.j, np.where(blank, table.codes[:, j], table.codes[:, key.j]))
            return


def _unmarked(columns: Columns, periods: Ints) -> int | None:
    """No heading says "Item", so the way in which the columns group the rows has to."""

    def grouping(found: list[int]) -> list[_Key]:
        keys = [_Key(columns, j, periods) for j in found[:_MOST]]
        return [key for key in keys if 1 < key.count + (not key.filled.all()) <= 0.9 * len(periods)]

    named = grouping(columns.having("description", "name", among=columns.text))
    unknown = grouping(columns.having("", "sales", "value", among=columns.text))
    groups = grouping([j for j in columns.filled if is_product_group(columns.table.header[j])])
    if found := [key for key in named if key.recurs] or [k for k in unknown if name_scenarios(k.examples)]:
        return _finest(columns, [found[0].j], periods)
    rivals = [key for key in unknown if key.recurs and _may_name_items(key, periods)]
    if groups:
        group = max(groups, key=lambda key: key.count)
        rivals = [key for key in rivals if key.count > group.count and key.refines(group)] or [group]
    rivals += _numbered(columns, periods, rivals) or ([] if rivals else _numbered_by_price(columns, periods))
    finest = [
        a for a in rivals if not any((b.count, -b.j) > (a.count, -a.j) and b.refines(a) for b in rivals)
    ]
    if len(finest) > 1:
        return _priced(columns, finest)
    return next(
        (key.j for key in finest or named or unknown or grouping(columns.having("group", "place", "name"))),
        None,
    )


def _with_own_price(columns: Columns) -> list[int]:
    """Where no date repeats, the unknown columns of names that take turns and settle an unknown figure."""
    head = columns.table.with_rows(slice(2000))
    figures = columns.having("", "money", among=columns.numeric)[:_MOST]
    return [
        j
        for j in (_taking_turns(columns) if figures else ())
        if any(is_settled_by(values, head.distinct(j)[0]) for values in rough(head.with_columns(figures)).T)
    ]


def _taking_turns(columns: Columns) -> list[int]:
    """The unknown columns whose names change from row to row, and not in a cycle as weekdays do."""
    head, found = columns.table.with_rows(slice(2000)), []
    for j in columns.having("", "description", "name", among=columns.text)[:_MOST]:
        index, names = head.distinct(j)
        calendar = len(names) in _CYCLES and np.array_equal(index[len(names) :], index[: -len(names)])
        if all(names) and not calendar and np.count_nonzero(np.diff(index)) > len(index) / 3:
            found.append(j)
    return found


def insist_on_one_series(columns: Columns, axis: Axis) -> None:
    """Where no date repeats, ask about an unknown column of names that take turns."""
    table, counted = columns.table, columns.having(*DEMAND, among=columns.numeric)
    if len(axis.stamps) < 12 or axis.stamps[0].unit != "day":
        return
    if len(counted or columns.having("", among=columns.numeric)) != 1:
        return
    for j in _taking_turns(columns):
        key = _Key(columns, j, None)
        told = is_weather(key.heading) or names_flag(key.heading) or _TRAITS.search(fold(key.heading))
        answers = all(_YES_OR_NO.fullmatch(text.casefold()) for text in key.examples)
        if 1 < key.count <= len(table) / 2 and not (told or answers):
            raise _which(columns, [key], f"does column {table.quoted([j])} name the items?")


def insist_on_sums(columns: Columns, axis: Axis) -> None:
    """Where dates repeat and nothing names items, ask about a "Type" that has one row in each period."""
    table = columns.table
    for j in columns.having("status", among=columns.text)[:_MOST]:
        key = _Key(columns, j, None)
        unique = key.pairs(axis.index[:, 0]) == len(table) >= 0.8 * key.count * len(axis.stamps)
        if unique and not is_filtered_on(table, j, columns.log) and not any(map(is_return, key.examples)):
            raise _which(columns, [key], f"does column {table.quoted([j])} name the items?")


def _may_name_items(key: _Key, periods: Ints) -> bool:
    """Not a yes or no, nor a colour or a market, nor what the date alone settles, such as the weekday."""
    answers = all(_YES_OR_NO.fullmatch(text.casefold()) for text in key.examples)
    return not (answers or _TRAITS.search(fold(key.heading))) and key.pairs(periods) > periods.max() + 1


def _numbered(columns: Columns, periods: Ints, known: list[_Key]) -> list[_Key]:
    """Columns of whole numbers without which the rows of a period cannot be told apart."""
    figures = columns.having("", among=columns.numeric)
    others = columns.having("quantity", "sales", "value", "forecast", among=columns.numeric)
    if not 0 < len(figures) <= _MOST or len(figures) + len(others) < 2:
        return []
    rows = periods
    for j in columns.having("place", "party", "group") + [key.j for key in known]:
        rows = pd.factorize(rows * (len(columns.table.texts) + 1) + columns.table.codes[:, j])[0]
    found = []
    for key in (_Key(columns, j, periods) for j in figures if rows.max() + 1 < len(rows)):
        sizes = np.bincount(key.index)
        even = sizes.min() >= max(0.5 * sizes.max(), 2) and key.pairs(periods) >= 0.75 * key.count * (
            periods.max() + 1
        )
        if key.count > 1 and even and all(map(str.isdecimal, key.examples)):
            found.append(key)
            rows = pd.factorize(rows * len(sizes) + key.index)[0]
    if rows.max() + 1 < len(rows) or len(found) == len(figures) + len(others):
        return []
    columns.roles |= {key.j: "name" for key in found}
    return found


def _numbered_by_price(columns: Columns, periods: Ints) -> list[_Key]:
    """In order lines, a column of whole numbers that each have one price."""
    figures = columns.having("", among=columns.numeric)
    if not 1 < len(figures) <= _MOST or len(columns.numeric) < 3:
        return []
    keys = [_Key(columns, j, periods) for j in figures]
    keys = [
        key for key in keys if all(map(str.isdecimal, key.examples)) and 1 < key.count <= len(periods) / 4
    ]
    return [key for key in _with_prices(columns, keys) if min(map(len, key.examples)) >= 3]


def _with_prices(columns: Columns, keys: list[_Key]) -> list[_Key]:
    """The keys of which each value has one price. An unknown column may be a price if it has fractions."""
    figures = columns.having("money", "unit_cost", "", among=columns.numeric)[:_MOST]
    parts = where(np.nan_to_num(rough(columns.table.sample().with_columns(figures)) % 1).any(axis=0))
    prices = [_Key(columns, j, None) for n, j in enumerate(figures) if n in parts or columns.roles[j]]
    return [key for key in keys if any(price.count > 1 and key.refines(price) for price in prices)]


def _priced(columns: Columns, keys: list[_Key]) -> int:
    """Of columns that cross, such as product and shop, the one that settles a price. Else ask."""
    priced = _with_prices(columns, keys)
    if len(priced) == 1:
        return priced[0].j
    raise _which(columns, keys, "which column names the items?")


def _which(columns: Columns, keys: list[_Key], problem: str) -> Question:
    table = columns.table
    columns.named_by(None)
    choices = {
        table.name(key.j): f"{table.name(key.j)}: {key.count:,} such as {checks.shown(max(key.examples[:2]))}"
        for key in sorted(keys, key=lambda key: -key.count)
    }
    return Question(problem, "item_column", choices | {NO_COLUMN: "none: add all up"})
