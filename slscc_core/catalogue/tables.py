"""A catalogue as rows, for the page, the exports and the command line."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from slscc_core.catalogue.item_result import FAILED, INVALID, UNFINISHED, ItemResult
from slscc_core.catalogue.result import Catalogue
from slscc_core.common.words import counted, listed, quantity
from slscc_core.model.result import Status

PLAN_COLUMNS = (
    "Period",
    "Release",
    "Production",
    "Set-up",
    "Already ordered",
    "Expected demand",
    "Cumulative supply",
    "Expected stock",
    "Shortage risk",
)
ITEM_COLUMNS = (
    "Item",
    "Status",
    "Plan cost",
    "Expected cost",
    "Service promised",
    "Service delivered",
    "Fill rate",
    "Production",
    "Set-ups",
    "Warnings",
)
_WORDS = {
    Status.OPTIMAL: "Optimal",
    Status.INFEASIBLE: "Late",
    INVALID: "Bad input",
    FAILED: "Failed",
    UNFINISHED: "Not reached",
}


def status_word(item_result: ItemResult) -> str:
    """An item's status as the tables show it; "Not proven" if it has no word of its own."""
    return _WORDS.get(item_result.status, "Not proven")


def concerns(catalogue: Catalogue) -> pd.DataFrame:
    """The items that need attention and why, with the most money at stake first.

    Those without any plan lead, as nothing bounds what is at stake with them.
    """
    rows = (
        [o.item, status_word(o), o.at_stake, why]
        for o in catalogue.outcomes()
        if (why := catalogue.concern(o))
    )
    frame = pd.DataFrame(rows, columns=["Item", "Status", "At stake", "Why"]).astype({"At stake": float})
    return frame.sort_values("At stake", ascending=False, na_position="first", kind="stable")


def item_row(item_result: ItemResult) -> list[Any]:
    """The cells of `ITEM_COLUMNS`."""
    figures: list[Any] = [None] * 7
    if item_result.planned:
        result = item_result.figures
        figures = [
            result["cost"],
            result["expected_cost"],
            result["promised_service_level"],
            result["validation"]["service_level"],
            result["validation"]["fill_rate"],
            sum(item_result.table["Production"]),
            sum(item_result.table["Set-up"]),
        ]
    warnings = " ".join(filter(None, [item_result.problem, *item_result.warnings]))
    return [item_result.item, status_word(item_result), *figures, warnings]


def plan_rows(item_result: ItemResult) -> Iterator[tuple[Any, ...]]:
    """The cells of `PLAN_COLUMNS`, for each period."""
    if item_result.planned:
        made = item_result.table["Production"]
        table = {"Release": made, "Already ordered": [0.0] * len(made)} | item_result.table
        yield from zip(*(table[name] for name in PLAN_COLUMNS), strict=True)


def headline(catalogue: Catalogue) -> str:
    """Such as "Planned 809 of 811 items: 1 infeasible and 1 with bad input"."""
    totals = catalogue.totals
    kinds = {
        Status.INFEASIBLE: "infeasible",
        INVALID: "with bad input",
        FAILED: "failed",
        UNFINISHED: "not reached",
    }
    rest = [
        f"{totals.statuses[status]:,} {words}" for status, words in kinds.items() if totals.statuses[status]
    ]
    planned = f"Planned {totals.planned:,} of {counted(len(catalogue.keys), 'item')}"
    return f"{planned}: {listed(rest)}." if rest else f"{planned}."


def late_remarks(catalogue: Catalogue) -> list[str]:
    """What the recovery plans add to the totals; nothing if no item is late."""
    totals = catalogue.totals
    text = (
        f"The totals include late recovery plans for {counted(totals.late, 'infeasible item')}, at a cost of "
        f"{quantity(totals.late_cost)}. Their service counts from when they catch up; before that, a "
        f"shortage of {quantity(totals.late_shortage)} on average cannot be avoided."
    )
    return [text] if totals.late else []


def item_frame(catalogue: Catalogue) -> pd.DataFrame:
    """`ITEM_COLUMNS`, with a row for each item."""
    frame = pd.DataFrame(map(item_row, catalogue.outcomes()), columns=list(ITEM_COLUMNS))
    return frame.astype(dict.fromkeys(ITEM_COLUMNS[2:-1], float))
