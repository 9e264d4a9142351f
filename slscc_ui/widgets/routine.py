"""What the Next period tabs of the Plan and Catalogue pages share."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from slscc_ui.widgets.fields import bound

CLOSE = "Close the period and plan again"
MEANINGS = {
    "Sold": "All demand that the history does not have yet, also what is still owed.",
    "Made": "All that came into stock, open orders included.",
    "Released": "What you ordered in the period, to arrive after the lead time.",
}
RULE_COMPARED = "A rule decides only the order to place now, so only that is compared with what was expected."


def carry_choice(label: str, **binding: Any) -> bool:
    """Ask whether open orders that were due and did not come are still expected."""
    meaning = (
        "They are then due in the next period. Otherwise they are cancelled, and the plan makes up for them."
    )
    return st.checkbox(label, help=meaning, **binding)


def freeze_field(key: str, frozen: int, most: int, change: Callable[[int], None]) -> None:
    """Ask how many periods keep the last plan's lots."""
    st.number_input(
        "Periods to freeze",
        0,
        max(most, frozen),
        width=200,
        help="The first periods keep the last plan's lots, now and each time that you close a period.",
        **bound(key, frozen, change),
    )
