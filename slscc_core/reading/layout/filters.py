"""The `where` option: keep the rows that the user picks, and ask which those are."""

import numpy as np

from slscc_core.common import checks
from slscc_core.common.words import listed
from slscc_core.reading.cells.table import Table, letters
from slscc_core.reading.layout.name_cells import unmerged
from slscc_core.reading.options import EVERY, JOINT, Log, Question, ReadError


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


def ask_which_rows(table: Table, j: int, why: str, log: Log, or_all: bool = False) -> None:
    """Ask which rows are meant, unless the column has one value or the user has filtered on it."""
    values = [text for text in table.distinct(j)[1] if text]
    if len(values) > 1 and not is_filtered_on(table, j, log):
        answers = {value: value for value in values[:500]} | ({EVERY: "all: add them up"} if or_all else {})
        choices = {f"{table.name(j)}={value}": meaning for value, meaning in answers.items()}
        raise Question(f"column {table.quoted([j])} {why}. Which one is meant?", "where", choices)
