"""Names read in the wrong code page or from the wrong column, put right by the same names from elsewhere."""

import unicodedata
from collections.abc import Collection
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from slscc_core.reading.options import Choice
from slscc_core.reading.raw.decoding import CODE_PAGES, GUESSED

if TYPE_CHECKING:
    from slscc_core.reading.result import Reading


def respelt(reading: "Reading", names: Collection[str]) -> "Reading":
    """The reading in the code page, and by the column, that gives most of these `names`.

    Without a better one, this is the very same reading.
    """
    return _by_other_names(_in_code_page(reading, names), set(names))


def _by_other_names(reading: "Reading", names: set[str]) -> "Reading":
    """One file may have both the items' codes and their names, and the other only one of them."""
    other = reading.other_names
    if len(names.intersection(other.values())) <= len(names.intersection(other)):
        return reading
    note = "The items go by their other column of names, which matches those given elsewhere."
    back = {new: old for old, new in other.items()}
    return replace(_renamed(reading, other), other_names=back, notes=(*reading.notes, note))


def _in_code_page(reading: "Reading", names: Collection[str]) -> "Reading":
    """A few short names cannot show their code page, so it may have been a guess."""
    own = {*reading.series, *reading.item_settings}
    wanted = [name for name in names if not name.isascii()]
    if not any(note.startswith(GUESSED) for note in reading.notes) or own.issuperset(wanted):
        return reading
    guess = reading.choices["encoding"].value
    spellings = {page: {_recoded(name, page, guess): name for name in wanted[:2000]} for page in CODE_PAGES}
    page = max(spellings, key=lambda page: len(own & spellings[page].keys()))
    if len(own & spellings[page].keys()) <= len(own.intersection(wanted[:2000])):
        return reading
    known = {_recoded(name, page, guess): name for name in wanted}
    new = {name: known.get(name) or _recoded(name, guess, page) for name in own}
    if len(set(new.values())) < len(new):
        return reading
    note = f"The names are read as {page}, in which they match those given elsewhere."
    return replace(
        _renamed(reading, new),
        notes=tuple(note if text.startswith(GUESSED) else text for text in reading.notes),
        choices=reading.choices | {"encoding": Choice(page, reading.choices["encoding"].offered)},
    )


def _renamed(reading: "Reading", new: dict[str, str]) -> "Reading":
    def renamed(by_item: dict[str, Any]) -> dict[str, Any]:
        return {new.get(name, name): value for name, value in by_item.items()}

    return replace(
        reading,
        totals=renamed(reading.totals),
        series={name: replace(series, item=name) for name, series in renamed(reading.series).items()},
        item_settings=renamed(reading.item_settings),
        faults=renamed(reading.faults),
        routing=reading.routing and reading.routing.renamed(new),
        other_names=renamed(reading.other_names),
    )


def spelt_alike(demand: "Reading", table: "Reading") -> tuple["Reading", "Reading"]:
    """A demand file and an item table, of which each may have put the other's names right."""
    table = respelt(table, demand.series)
    return respelt(demand, table.item_settings), table


def _recoded(name: str, written: str, read: str) -> str:
    return unicodedata.normalize("NFC", name.encode(written, "replace").decode(read, "replace"))
