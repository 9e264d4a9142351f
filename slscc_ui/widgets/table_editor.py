"""A table editor that loses no edit.

`st.data_editor` keeps a list of edits against the table it was first given. So that table stays
fixed while the widget lives, and a new widget starts whenever the table changes by other means.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from slscc_ui.session import state


@dataclass
class _Editor:
    version: int
    base: pd.DataFrame
    latest: pd.DataFrame  # the base with the widget's edits


def table_editor(
    name: str, table: pd.DataFrame, change: Callable[[pd.DataFrame], None], **options: Any
) -> None:
    """Show `table` and call `change` with the whole edited table. `options` are `st.data_editor`'s.

    A column named `id` is the caller's to fill in for new rows.
    """
    editor = st.session_state.get(f"{name}.editor") or _Editor(0, table, table)
    same = editor.latest.drop(columns="id", errors="ignore").equals(table.drop(columns="id", errors="ignore"))
    if not same or f"{name}.{editor.version}" not in st.session_state:
        editor = _Editor(editor.version + 1, table, table)
    st.session_state[f"{name}.editor"] = editor
    key = f"{name}.{editor.version}"

    def changed() -> None:
        editor.latest = with_edits(editor.base, st.session_state[key])
        with state.reported():
            change(editor.latest)

    st.data_editor(editor.base, key=key, on_change=changed, hide_index=True, placeholder="", **options)


def with_edits(base: pd.DataFrame, edits: Mapping[str, Any]) -> pd.DataFrame:
    """A copy of `base` with the rows that `st.data_editor` reports as edited, added and deleted."""
    table = base.reindex(range(len(base) + len(edits["added_rows"])))
    rows = [*edits["edited_rows"].items(), *enumerate(edits["added_rows"], len(base))]
    for row, cells in rows:
        for column, value in cells.items():
            if column in table:
                table.loc[int(row), column] = value
    return table.drop(index=list(edits["deleted_rows"])).reset_index(drop=True).astype(base.dtypes)
