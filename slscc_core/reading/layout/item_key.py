"""Which column names the items: the finest key of a product that recurs from period to period."""

import re

import numpy as np

from slscc_core.common.arrays import Ints
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.grouping import Grouping, which_names
from slscc_core.reading.layout.unmarked_items import unmarked_names, with_own_price
from slscc_core.reading.options import NO_COLUMN
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.roles import is_code, mentions, role

_REFERENCE = re.compile(r"^ref(erence|erencia)?\b")
_VARIANT = re.compile(r"variante?|model(l?o|l|e)?")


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
    if len(marked) > 1 and columns.having("code"):
        marked = [j for j in marked if not _numbers_lines(columns, j, marked)] or marked
    described = [
        j for j in columns.having("description", among=columns.text) if mentions("item", table.header[j])
    ]
    if periods is None or periods.max() + 1 == len(periods):
        if marked:
            return columns.named_by(_finest(columns, marked, None))
        return columns.named_by(
            None if periods is None else next(iter(described or with_own_price(columns)), None)
        )
    worded = [j for j in columns.having("") if role(table.header[j]).name == "item"]
    numbers = [j for j in worded if is_code(table.header[j]) and not re.search(r"\d", table.header[j])]
    marked = sorted(marked + numbers[:1]) or worded * (len(worded) == 1) or described[:1]
    if not marked:
        found, coarse = unmarked_names(columns, periods)
        if found is None or not coarse:
            return columns.named_by(found)
        marked = [found]
    return columns.named_by(_finest(columns, marked, periods))


def _numbers_lines(columns: Columns, j: int, marked: list[int]) -> bool:
    """Whether "Item" counts a document's lines, as 1, 2, 3 or 10, 20, 30, beside a product's own code."""
    head = columns.table.with_rows(slice(2000))
    if fold(head.header[j]) != "item" or j not in columns.numeric:
        return False
    numbers = set(head.distinct(j)[1])
    counts = any(numbers == {str(step * (n + 1)) for n in range(len(numbers))} for step in (1, 10))
    coded = [k for k in marked if k != j and is_code(head.header[k])]
    return counts and any(len(head.distinct(k)[1]) >= len(numbers) for k in coded)


def _never_recurs(columns: Columns, j: int, periods: Ints | None) -> bool:
    if periods is None or periods.max() < 5:
        return False
    return (key := Grouping(columns, j, periods)).count >= 20 and not key.recurs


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
    keys = {j: Grouping(columns, j, periods) for j in marked}
    usable = [key for key in keys.values() if key.filled.mean() > 0.2 and key.recurs]
    if not usable:
        others = [key for j in named if (key := Grouping(columns, j, periods)).recurs and key.count > 1]
        sparse = keys[marked[0]].filled.mean() <= 0.2 or len(columns.table) >= 20
        if others and sparse and not (is_code(header[marked[0]]) and keys[marked[0]].filled.all()):
            return others[0].j
    best, *rivals = usable or keys.values()
    rivals += [key for j in coded if (key := Grouping(columns, j, periods)).recurs]
    first = best
    for rival in rivals:
        if _is_finer(rival, best, rival.j in marked):
            best = rival
    twin = next((key for key in (first, *rivals) if _are_twins(key, best)), None)
    # Where no row repeats, "No." is anything's twin.
    if twin and (twin.j in marked or (periods is not None and columns.roles[twin.j] == "name")):
        best = _code_of(columns, best, twin)
    elif periods is not None:
        _keep_descriptions(columns, best, named)
    if periods is not None and all(text.isdecimal() and len(text) < 4 for text in best.examples):
        for key in (Grouping(columns, j, periods) for j in columns.having("description", among=named)):
            if key.recurs and best.pairs(key.index) > 1.5 * best.count:  # "Item" may number an order's lines
                raise which_names(columns, [best, key], "which column names the items?")
    _name_blanks(columns, best, [j for j in (*marked, *named) if j != best.j])
    return best.j


def _are_twins(a: Grouping, b: Grouping) -> bool:
    return bool(
        a is not b
        and a.count == b.count
        and a.filled.all()
        and b.filled.all()
        and a.pairs(b.index) == a.count
    )


def _code_of(columns: Columns, key: Grouping, twin: Grouping) -> Grouping:
    """Of two columns that name the same items, the one with their codes. The other's names are kept too."""
    if twin.are_codes and not is_code(key.heading) and (is_code(twin.heading) or not key.are_codes):
        key, twin = twin, key
    columns.log.other_names.update(zip(key.names(), twin.names(), strict=True))
    return key


def _keep_descriptions(columns: Columns, key: Grouping, described: list[int]) -> None:
    """A description that goes with one item each is that item's other name. The key stays as it is."""
    others = (Grouping(columns, j, None) for j in described if j != key.j)
    if twin := next((other for other in others if _are_twins(other, key)), None):
        columns.log.other_names.update(zip(key.names(), twin.names(), strict=True))


def _may_code_products(heading: str, periods: Ints | None) -> bool:
    """Such as "Code" or "Model no.", but not an order, a batch or, among rows that are unique, an "ID"."""
    other = mentions("code", heading) or re.search(r"\b(lot|serial|charge)\b", fold(heading))
    return is_code(heading) and not other and (periods is not None or "id" not in fold(heading).split())


def _is_finer(rival: Grouping, best: Grouping, marked: bool) -> bool:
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


def _name_blanks(columns: Columns, key: Grouping, others: list[int]) -> None:
    """A shop gives only some of its products a code. The others go by their names."""
    table = columns.table
    blank = table.codes[:, key.j] == 0
    for j in others if blank.any() else ():
        if table.codes[:, j].all() and (other := Grouping(columns, j, None)).count >= key.count:
            if key.filled.all() and other.refines(key) and key.refines(other):
                return  # merged cells
            name, code = table.quoted([j]), table.quoted([key.j])
            columns.log.note(f"Named by {name} for having no {code}: {table.row_list(blank)}.")
            columns.table = table.with_cells(key.j, np.where(blank, table.codes[:, j], table.codes[:, key.j]))
            return
