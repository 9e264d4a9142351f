"""Rows to leave out: totals, and those the user filters away."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from slscc_core.common import checks
from slscc_core.common.arrays import Ints, Mask
from slscc_core.common.words import listed
from slscc_core.reading.cells.table import Table, letters, matching, where
from slscc_core.reading.options import EVERY, JOINT, Log, Question, ReadError
from slscc_core.reading.values.numbers import numeric_columns
from slscc_core.reading.values.vocabulary import TIMES, is_total, mentions, role

_MAY_BE_TOTAL = r"(?i)tota|\bsuma?\b|summe|\bsom|gesamt|ergebnis|^all$"  # a quick first sieve
_SUBTOTAL = re.compile(r"(?i)(sub[ -]?total|sous-total|zwischensumme)\b")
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
    if wanted:
        table = unmerged(table, max(wanted), log)
    for j, given in wanted.items():
        index, texts = table.distinct(j)
        values = [part for value in given for part in ([value] if value in texts else value.split(JOINT))]
        if EVERY in values and EVERY not in texts:
            continue
        if absent := [value for value in values if value not in texts]:
            cure = f"Use one of: {listed(texts, 20)}."
            raise ReadError(f"no row has {absent[0]!r} in column {table.quoted([j])}. {cure}", "where")
        table = table.with_rows(np.isin(index, [texts.index(value) for value in values]))
    return table


def is_merged(table: Table, j: int) -> bool:
    """Whether the column's blanks stand for the text above: each is written once, or at even steps."""
    written = np.flatnonzero(table.codes[:, j])
    if not len(written) or written[0] > 2 or len(written) > 0.7 * len(table):
        return False
    steps = np.diff(written)
    if len(steps) > 1 and steps.min() == steps.max() > 1:
        return True
    return bool(written[0] == 0 and len(written) <= 1.2 * len(np.unique(table.codes[written, j])))


def unmerged(table: Table, last: int, log: Log) -> Table:
    """The table with merged names filled down, as they must be before rows are dropped.

    They are the labels up to column `last`, and the items wherever they stand.
    """
    for j in range(min(table.width, max(last + 1, 12))):
        meaning = role(table.header[j]).name
        if (j > last and meaning != "item") or not is_merged(table, j):
            continue
        column = table.with_columns([j])
        label = j == 0 or meaning in ("item", "name", "code", *TIMES) or not numeric_columns(column)[0]
        if label and (j != last or np.count_nonzero(np.unique(column.codes)) > 1):
            table = _filled_down(table, j, log)
    return table


def _filled_down(table: Table, j: int, log: Log) -> Table:
    log.note(f"Blank cells in column {table.quoted([j])} repeat the name above them.")
    return table.filled_down(j)


def _filters(table: Table) -> list[str]:
    """Some to offer: the values of columns that have few."""
    sample, offered = table.sample(2000), []
    for j in range(min(table.width, 30)):
        values = [text for text in sample.distinct(j)[1] if text]
        if 1 < len(values) <= min(60, len(sample) / 2) and any(map(str.isalpha, "".join(values))):
            offered += [f"{table.name(j)}={value}" for value in values]
    return offered


def is_filtered_on(table: Table, j: int, log: Log) -> bool:
    """Whether the user has said which of a column's rows count."""
    named = {condition.partition("=")[0].strip().casefold() for condition in log.options.where}
    return not named.isdisjoint([table.name(j).casefold(), letters(table.columns[j]).lower()])


def insist_on_one(table: Table, j: int, why: str, log: Log, or_all: bool = False) -> None:
    """Ask which rows are meant, unless the column has one value or the user has filtered on it."""
    values = [text for text in table.distinct(j)[1] if text]
    if len(values) > 1 and not is_filtered_on(table, j, log):
        answers = {value: value for value in values[:500]} | ({EVERY: "all: add them up"} if or_all else {})
        choices = {f"{table.name(j)}={value}": meaning for value, meaning in answers.items()}
        raise Question(f"column {table.quoted([j])} {why}. Which one is meant?", "where", choices)


def names_in(table: Table, j: int, log: Log) -> tuple[list[str], Ints]:
    """The distinct names in a column, and each row's place among them."""
    blank = table.codes[:, j] == 0
    if is_merged(table, j):
        table = _filled_down(table, j, log)
    elif blank.any():
        log.note(
            f"Named '(blank)' for having nothing in column {table.quoted([j])}: {table.row_list(blank)}."
        )
    index, names = table.distinct(j)
    spelling: dict[str, str] = {}  # names that differ only in their spaces look the same
    merged, kept = pd.factorize(
        np.array([spelling.setdefault(" ".join(n.split()), n) for n in names], dtype=object)
    )
    index, names = merged[index], list(kept)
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
