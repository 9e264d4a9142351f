"""Stock ledgers, in which the demand is booked with a minus among the receipts."""

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.words import counted, listed, quantity
from slscc_core.reading.cells.table import Table, where
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.layout.filters import ask_which_rows, is_filtered_on
from slscc_core.reading.layout.ledger import doubt_receipts
from slscc_core.reading.options import EVERY, JOINT, VALUES, Log, Question
from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.movement_words import (
    is_sale,
    is_sales_return,
    mentions_return,
    names_movements,
    names_types,
)

_FROM = pattern(r"(from|source)( location| warehouse)?|von|de|desde|origen|origem|откуда")
_TO = pattern(r"(to|destination)( location| warehouse)?|nach|vers|a|hasta|destino|куда")
_SAP_RECEIPTS = {"101", "102", "131", "501", "561"}
_MOST_TYPES = 40
_FEWEST = 3  # negative figures; fewer are returns


def as_demand(values: Floats, facts: Facts, log: Log) -> Floats:
    """The figures with demand counted as positive. Where too many are negative to be returns, ask."""
    if log.options.sign is None and not (values < 0).any() and (back := _returned(facts, log)) is not None:
        return np.where(back[:, None], -values, values)
    negative, positive = values < 0, values > 0
    out, into = -values[negative].sum(), values[positive].sum()
    sign = log.options.sign
    if sign is None and log.options.returns is None and negative.any():
        many = negative.sum() >= _FEWEST and (out >= 0.5 * into or negative.sum() > positive.sum())
        if not into or (
            many and log.options.where and positive.sum() <= 0.2 * negative.sum() and into <= 0.3 * out
        ):
            sign = "turn"
        elif many:
            _ask(values, facts, log)
    if sign is None and not negative.any() and (table := facts.labels) is not None:
        for j in where(list(map(names_movements, table.header))) + _destination(table):
            if set(types := table.distinct(j)[1]) <= _SAP_RECEIPTS:
                doubt_receipts(table, j, types, log)
            ask_which_rows(
                table, j, "holds several movements, of which some may be receipts", log, or_all=True
            )
    if sign or negative.any():
        log.chose("sign", sign or "keep")
    if sign == "turn":
        log.note("The demand is booked with a minus, as in a stock ledger, so every sign is turned.")
        return 0.0 - values
    if sign == "issues":
        log.note(
            f"The negative figures are the demand. Left out as receipts: "
            f"{counted(int(positive.sum()), 'positive figure')}, {quantity(into)} in all."
        )
        return 0.0 - np.minimum(values, 0)
    return values


def _destination(table: Table) -> list[int]:
    """The column "To", if goods also come from a place that is in it: then some rows are receipts."""
    source, target = (where([words.fullmatch(fold(text)) for text in table.header]) for words in (_FROM, _TO))
    if not (source and target):
        return []
    left, reached = table.codes[:, source[0]], table.codes[:, target[0]]
    return target[:1] if np.isin(reached[(reached > 0) & (reached != left)], left).any() else []


def _returned(facts: Facts, log: Log) -> Mask | None:
    """The rows of returns, where a column tells them from the sales and their figures have no minus."""
    if (table := facts.labels) is None:
        return None
    for j in where(list(map(names_types, table.header))):
        index, names = table.distinct(j)
        back = np.array(list(map(is_sales_return, names[:2])))
        if len(names) == 2 and back.any() and any(map(is_sale, names)):
            log.note(f"Rows whose {table.quoted([j])} is {names[back.argmax()]!r} count as negative.")
            log.chose("sign", None)
            return back[index]
    return None


def _ask(values: Floats, facts: Facts, log: Log) -> None:
    """Ask which movements are demand, unless they are called returns or the user has chosen them all."""
    problem = f"{int((values < 0).sum()):,} of the figures are negative, as in a stock ledger."
    table, net = facts.labels, np.nansum(values, axis=1)
    if table is not None and (j := _type_column(table, net)) is not None:
        index, names = table.distinct(j)
        totals = np.bincount(index, net)
        issues = [names[n] for n in np.argsort(totals) if totals[n] < 0]
        if all(map(mentions_return, issues)) or f"{table.name(j)}={EVERY}" in log.options.where:
            return
        if not is_filtered_on(table, j, log) and all(issues):
            answers = {
                name: f"{name}: {quantity(-totals[names.index(name)])} units go out" for name in issues
            }
            if len(issues) > 1:
                answers[JOINT.join(issues)] = f"all that go out: {listed(issues)}"
            answers[EVERY] = "all: the negative figures are returns"
            choices = {f"{table.name(j)}={value}": meaning for value, meaning in answers.items()}
            raise Question(f"{problem} Which {table.quoted([j])} is the demand?", "where", choices)
    choices = {sign: VALUES["sign"][sign].lower() for sign in ("issues", "keep", "turn")}
    raise Question(f"{problem} What is the demand?", "sign", choices)


def _type_column(table: Table, net: Floats) -> int | None:
    """The column whose few values best tell the sign of a row."""
    signs, purity = np.sign(net), {}
    for j in where([len(np.unique(codes)) <= _MOST_TYPES for codes in table.sample(2000).codes.T]):
        index, names = table.encoded(j)
        if 1 < len(names) <= min(_MOST_TYPES, len(table) / 2):
            purity[j] = np.abs(np.bincount(index, signs)).sum()
    best = max(purity, key=purity.__getitem__, default=None)
    # It must leave few of the rows unexplained that the commoner sign alone would.
    needed = 0.6 * np.abs(signs).sum() + 0.4 * abs(signs.sum())
    return best if best is not None and purity[best] >= needed else None
