"""A catalogue as rows, for the page, the exports and the command line."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from slscc_core.catalogue.item_result import FAILED, INVALID, UNFINISHED, ItemResult
from slscc_core.catalogue.result import Catalogue
from slscc_core.common.words import counted, listed, quantity
from slscc_core.model.plan_table import RULE_COLUMNS
from slscc_core.model.result import Status
from slscc_core.planning.routine.handover import Plans
from slscc_core.planning.routine.lot_changes import CHANGE_COLUMNS, change_rows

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
    if item_result.status == Status.FEASIBLE and item_result.result["gap"] is None:
        return "Reorder rule"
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


def item_columns(catalogue: Catalogue) -> tuple[str, ...]:
    """`ITEM_COLUMNS`, and those that the items' targets and policies call for."""
    totals = catalogue.totals
    more = ["Fill rate promised"] * bool(totals.targets["fill_rate"]) + ["Order now"] * bool(totals.rules)
    return (*ITEM_COLUMNS[:-1], *more, ITEM_COLUMNS[-1])


def period_columns(catalogue: Catalogue) -> tuple[str, ...]:
    """`PLAN_COLUMNS`, and those of a reorder rule if an item has one."""
    return PLAN_COLUMNS + RULE_COLUMNS * bool(catalogue.totals.rules)


def item_row(item_result: ItemResult, columns: Sequence[str] = ITEM_COLUMNS) -> list[Any]:
    """An item's cells in these columns."""
    cells: dict[str, Any] = {
        "Item": item_result.item,
        "Status": status_word(item_result),
        "Warnings": " ".join(filter(None, [item_result.problem, *item_result.warnings])),
    }
    if item_result.planned:
        result, table = item_result.figures, item_result.table
        cells |= {
            "Plan cost": result["cost"],
            "Expected cost": result["expected_cost"],
            "Service promised": result["promised_service_level"],
            "Service delivered": result["validation"]["service_level"],
            "Fill rate promised": result["promised_fill_rate"],
            "Fill rate": result["validation"]["fill_rate"],
            "Order now": table.get("Release", table["Production"])[0],
            "Production": sum(table["Production"]),
            "Set-ups": sum(table["Set-up"]),
        }
    return [cells.get(name) for name in columns]


def plan_rows(item_result: ItemResult, columns: Sequence[str] = PLAN_COLUMNS) -> Iterator[tuple[Any, ...]]:
    """An item's cells in these columns, for each period."""
    if item_result.planned:
        made = item_result.table["Production"]
        table = {"Release": made, "Already ordered": [0.0] * len(made)} | item_result.table
        yield from zip(*(table.get(name, [None] * len(made)) for name in columns), strict=True)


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
        f"shortage of {quantity(totals.late_shortage)} on average "
        + ("cannot be avoided." if totals.by_service_level and not totals.rules else "remains.")
    )
    return [text] if totals.late else []


def item_frame(catalogue: Catalogue) -> pd.DataFrame:
    """The `item_columns`, with a row for each item."""
    columns = item_columns(catalogue)
    frame = pd.DataFrame(
        (item_row(result, columns) for result in catalogue.outcomes()), columns=list(columns)
    )
    return frame.astype(dict.fromkeys(columns[2:-1], float))


def orders_now(plans: Plans) -> pd.DataFrame:
    """A row for each lot to release in its plan's first period."""
    rows = []
    for item, plan in plans.items():
        periods, lead = plan["periods"], plan["opening"].get("lead_time", 0)
        if lead < len(periods) and plan["production"][lead]:
            rows.append([item, periods[0], periods[lead], plan["production"][lead]])
    return pd.DataFrame(rows, columns=["Item", "Release period", "Arrival", "Quantity"])


def change_frame(records: Sequence[Mapping[str, Any]], plans: Plans) -> pd.DataFrame:
    """The plans' `since_last_plan`: a row for each change, soonest first, and a blank for no lot."""

    def soonest(row: tuple[Any, ...]) -> int:
        item, _, period, _, was_in, _ = row
        return min(plans[item]["periods"].index(label) for label in (period, was_in) if label)

    frame = pd.DataFrame(sorted(change_rows(records), key=soonest), columns=list(CHANGE_COLUMNS))
    lots = {name: frame[name].where(frame[name] > 0) for name in ("Lot", "Was")}
    return frame.assign(Change=frame["Change"].map(str.capitalize), **lots)
