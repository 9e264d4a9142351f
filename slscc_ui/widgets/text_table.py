"""A table that is only read. Its cells wrap, where those of `st.dataframe` are cut off."""

from collections.abc import Collection, Iterable, Sequence
from html import escape

import streamlit as st

MOST_ROWS = 20  # a longer table scrolls under its headings
LONG_WORD = 24  # letters; a longer word may be broken


def text_table(
    headings: Iterable[str],
    rows: Iterable[Sequence[str]],
    right: Collection[int] = (),
    highlight: int | None = None,
) -> None:
    """Show rows of plain text. The columns numbered in `right` are figures, and row `highlight` is shaded."""

    def line(tag: str, cells: Iterable[str], marked: bool = False) -> str:
        drawn = (f"<{tag}{_look(text, n in right)}>{escape(text)}</{tag}>" for n, text in enumerate(cells))
        return f"<tr{' class=marked' * marked}>{''.join(drawn)}</tr>"

    body = [line("td", row, n == highlight) for n, row in enumerate(rows)]
    st.html(
        f'<div class="text-table{" long" * (len(body) > MOST_ROWS)}" tabindex="0"><table>'
        f"<thead>{line('th', headings)}</thead><tbody>{''.join(body)}</tbody></table></div>"
    )


def _look(text: str, is_figure: bool) -> str:
    if is_figure:
        return " class=figure"
    if any(len(word) > LONG_WORD for word in text.split()):
        return " class=breakable"
    return "" if " " in text else " class=word"  # such as 2027-01, which would wrap at its hyphen
