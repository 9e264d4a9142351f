"""Rows that hold no demand: leave them out with a note, and tell the row of probabilities."""

import re
from typing import Any

from slscc_core.reading.cells.table import Table
from slscc_core.reading.options import Log
from slscc_core.reading.values.roles import role

_SHARE = re.compile(r"-?[\d.,/]+\s*%?")


def leave_out(table: Table, which: Any, why: str, log: Log) -> Table:
    """The table without the rows marked in `which`, with a note that says which and why."""
    if not which.any():
        return table
    log.note(f"Left out {why}: {table.row_list(which)}.")
    return table.with_rows(~which)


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
