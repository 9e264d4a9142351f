"""How the Catalogue page shows long lists: as a table of figures, or a page at a time."""

from typing import Any, Literal

import pandas as pd
import streamlit as st

from slscc_ui.widgets.column_widths import text_widths

PER_PAGE = 10
SHARES = ("Service promised", "Service delivered", "Fill rate promised", "Fill rate")


def table_height(frame: pd.DataFrame) -> Literal["content"] | int:
    """That of all rows, or of about a screenful that ends within a row, to show that more follow."""
    return "content" if len(frame) <= 13 else 474


def number_table(frame: pd.DataFrame, key: str, exact: bool = False, **more: Any) -> None:
    """Show a table with shares as percentages, and large figures whole unless `exact`.

    `more` configures other columns.
    """
    numbers, config = frame.select_dtypes("number"), st.column_config
    amounts = [name for name in numbers if name not in SHARES]
    large = [name for name in amounts if numbers[name].abs().median() >= 100 and not exact]
    frame = frame.round({name: 0 if name in large else 2 for name in amounts})
    frame = frame.assign(**{name: 100 * frame[name] for name in SHARES if name in frame})
    columns = dict.fromkeys(amounts, config.NumberColumn(format="localized"))
    columns |= dict.fromkeys(SHARES, config.NumberColumn(format="%.1f%%")) | text_widths(frame) | more
    st.dataframe(
        frame, key=key, column_config=columns, hide_index=True, placeholder="", height=table_height(frame)
    )


def chosen_page(count: int, key: str, size: int = PER_PAGE) -> slice:
    """Offer the pages of `count` entries if there are several, and return the entries of the chosen one."""
    pages = -(-count // size)
    first = size * (st.pagination(pages, key=f"catalogue.page.{key}.{pages}") - 1) if pages > 1 else 0
    return slice(first, first + size)
