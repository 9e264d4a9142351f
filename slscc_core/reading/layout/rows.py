"""Rows to leave out: totals, and those the user filters away."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Ints, Mask
from slscc_core.common.words import listed
from slscc_core.reading.cells.table import Table, matching, where
from slscc_core.reading.options import Log, Question, ReadError
from slscc_core.reading.values.vocabulary import DEMAND, SETTING_ROLES, is_total, mentions, role

_MAY_BE_TOTAL = r"(?i)tota|\bsuma?\b|summe|\bsom|gesamt|ergebnis|^all$"  # a quick first sieve
_MEASURES = (*DEMAND, *SETTING_ROLES, "forecast", "money")
_SHARE = re.compile(r"-?[\d.,/]+\s*%?")


def leave_out(table: Table, which: Any, why: str, log: Log) -> Table:
    """The table without the rows marked in `which`, with a note that says which and why."""
    if not which.any():
        return table
    log.note(f"Left out {why}: {table.row_list(which)}.")
    return table.with_rows(~which)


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
            if is_total(text) or (rest and rest in known) or (index[-1] == n and _closes(text)):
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


def filtered(table: Table, log: Log) -> Table:
    """The rows that meet the `where` option.

    Conditions on one column are alternatives; those on different columns must all hold.
    """
    log.chose("where", log.options.where, _filters(table))
    wanted: dict[int, list[str]] = {}
    for condition in log.options.where:
        column, equals, value = condition.partition("=")
        if not equals:
            raise ReadError(f"{checks.shown(condition)} is not a filter. Write it as COLUMN=VALUE.", "where")
        wanted.setdefault(table.find(column, "where"), []).append(value.strip())
    for j, values in wanted.items():
        index, texts = table.distinct(j)
        if absent := [value for value in values if value not in texts]:
            cure = f"Use one of: {listed(texts, 20)}."
            raise ReadError(f"no row has {absent[0]!r} in column {table.quoted([j])}. {cure}", "where")
        table = table.with_rows(np.isin(index, [texts.index(value) for value in values]))
    return table


def _filters(table: Table) -> list[str]:
    """Some to offer: the values of columns that have few."""
    sample, offered = table.sample(2000), []
    for j in range(min(table.width, 30)):
        values = [text for text in sample.distinct(j)[1] if text]
        if 1 < len(values) <= min(60, len(sample) / 2) and any(map(str.isalpha, "".join(values))):
            offered += [f"{table.name(j)}={value}" for value in values]
    return offered


def insist_on_one(table: Table, j: int, why: str, log: Log) -> None:
    """Ask which rows are meant, unless the column has one value or the user has filtered on it."""
    values = [text for text in table.distinct(j)[1] if text]
    chosen = any(table.find(condition.partition("=")[0], "where") == j for condition in log.options.where)
    if len(values) > 1 and not chosen:
        choices = {f"{table.name(j)}={value}": f"{table.name(j)}={value}" for value in values[:500]}
        raise Question(f"column {table.quoted([j])} {why}. Which one is meant?", "where", choices)


def note_sums(table: Table, columns: Iterable[int], log: Log) -> None:
    """Ask or warn if a column suggests that the rows of one item and period should not be added up."""
    for j in columns:
        meaning = role(table.header[j]).name
        if len(np.unique(table.sample(2000).codes[:, j])) > 12 and meaning != "measure":
            continue
        values = [text for text in table.distinct(j)[1] if text]
        measures = sum(name in _MEASURES and exact for name, exact in map(role, values[:20]))
        if meaning == "measure" or (measures > max(1, len(values) / 2) and meaning in ("", "status", "name")):
            insist_on_one(table, j, "holds several measures, which cannot be added up", log)
        elif meaning == "status" and len(values) > 1:
            shown = listed(list(map(checks.shown, values)), 8)
            log.note(
                f"Rows count whatever their {table.quoted([j])} ({shown}). Filter them if some should not."
            )


def names_in(table: Table, j: int, log: Log) -> tuple[list[str], Ints]:
    """The distinct names in a column, and each row's place among them."""
    blank = table.codes[:, j] == 0
    written = table.codes[~blank, j]
    # A name that is written once, with blanks under it, is a merged cell.
    if not blank[0] and blank.mean() >= 0.3 and len(written) <= 1.2 * len(np.unique(written)):
        log.note(f"Blank cells in column {table.quoted([j])} repeat the name above them.")
        table = table.filled_down(j)
    elif blank.any():
        log.note(
            f"Named '(blank)' for having nothing in column {table.quoted([j])}: {table.row_list(blank)}."
        )
    index, names = table.distinct(j)
    if (alike := checks.repeated(name.casefold() for name in names)) is not None:
        spellings = listed([checks.shown(name) for name in names if name.casefold() == alike])
        log.note(f"Names that differ only in capitals are kept apart, such as {spellings}.")
    return [name or "(blank)" for name in names], index[:, None]


def is_probability_row(cells: list[str]) -> bool:
    """Whether the row gives the scenarios' probabilities.

    Such as "Probability, 0.2, 0.8", above or below scenarios that stand side by side.
    """
    figures = [text for text in cells if _SHARE.fullmatch(text)]
    words = [text for text in cells if text and not _SHARE.fullmatch(text)]
    if not figures or len(words) > min(2, len(figures)):
        return False
    if any(role(text).name == "probability" or role(text) == ("weight", True) for text in words):
        # "Probability, 1, 2, 3" heads a table with one scenario a row.
        counting = [str(n + 1) for n in range(max(len(figures), 2))]
        return figures != counting and not any(role(text).name in ("scenario", "name") for text in words)
    return len(figures) > 1 and all(text.endswith("%") for text in figures) and _add_up(figures)


def _add_up(percentages: list[str]) -> bool:
    shares = [
        float(match[0].replace(",", "."))
        for text in percentages
        if (match := re.match(r"\d+([.,]\d+)?", text))
    ]
    return abs(sum(shares) - 100) < 2
