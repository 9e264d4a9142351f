"""Tables that set plans beside each other. Data frames show text as it is, where Markdown would not."""

from collections.abc import Collection, Mapping, Sequence

import pandas as pd
import streamlit as st

from slscc_core.charts.style import PLAN, faded
from slscc_core.what_if.comparison import Option, figure_rows
from slscc_ui.widgets.text import literal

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


def text_table(columns: Mapping[str, Sequence[str]], highlight: int) -> None:
    """Show columns of text as a table, with the row numbered `highlight` shaded."""
    frame = pd.DataFrame(columns)
    shade = f"background-color: {faded(PLAN, 0.2)}"
    styled = frame.style.apply(lambda row: [shade * (row.name == highlight)] * len(row), axis=1)
    right = {name: st.column_config.TextColumn(alignment="right") for name in columns if name != "Status"}
    st.dataframe(styled, hide_index=True, height="content", row_height=28, column_config=right)


def rows_table(rows: Mapping[str, Sequence[str]], names: Sequence[str]) -> None:
    """Show titled rows of text as a table, with one column for each name.

    Names are only labels, since a user's could be any column's key.
    """
    frame = pd.DataFrame([[title, *cells] for title, cells in rows.items()]).rename(columns="c{}".format)
    labels = {f"c{n}": st.column_config.TextColumn(name) for n, name in enumerate([" ", *names])}
    st.dataframe(frame, hide_index=True, height="content", row_height=32, column_config=labels)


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
