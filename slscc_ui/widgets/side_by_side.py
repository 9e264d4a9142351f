"""Tables that set plans beside each other."""

from collections.abc import Collection, Mapping, Sequence

import streamlit as st

from slscc_core.what_if.comparison import Option, figure_rows
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.text_table import text_table

FIGURES = (
    "Plan cost",
    "Expected cost",
    "Service promised",
    "Service level",
    "Service delivered",
    "Fill rate promised",
    "Fill rate",
    "Expected shortage",
    "Set-ups",
    "Units made",
)


def rows_table(rows: Mapping[str, Sequence[str]], names: Sequence[str]) -> None:
    """Show titled rows of text as a table, with one column for each name."""
    text_table(["", *names], ([title, *cells] for title, cells in rows.items()))


def figures_table(options: Sequence[Option], leave_out: Collection[str] = ()) -> None:
    """Show the options' figures side by side, but for those named in `leave_out`."""
    if all("Service delivered" in option.figures for option in options):
        leave_out = [*leave_out, "Service level"]  # in sample, it would only flatter them
    if rows := figure_rows(options, [name for name in FIGURES if name not in leave_out]):
        rows_table(rows, [option.name for option in options])


def caveats(options: Sequence[Option]) -> None:
    """Show each option's caveat: a warning if it has a plan, an error if it has none."""
    for option in options:
        if option.caveat:
            (st.warning if option.plan else st.error)(f"**{literal(option.name)}:** {literal(option.caveat)}")
