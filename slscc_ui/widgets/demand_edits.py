"""This tab's edits to an item's demand, and the row in which a finding is reversed."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.finding import KINDS, Finding
from slscc_core.demand.series import Series
from slscc_ui.session import state
from slscc_ui.widgets.demand_fields import identity
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.text import literal

SAME_FIGURES = 0.8  # of the periods that two files share


def edits_of(series: Series) -> DemandEdits:
    """This tab's edits to a series. They start as those saved with the working case, if it is that item's."""
    started_from, edits = st.session_state.get(edits_key(series), (None, None))
    return edits if started_from == _saved(series) else _saved(series)


def finding_row(
    finding: Finding, key: str, is_reversed: bool, change: Callable[[bool], None], item: str = ""
) -> None:
    """Show a finding with a switch that reverses its action."""
    row = st.container(border=True, horizontal=True, vertical_alignment="center")
    name = f"**{literal(item)}** " * bool(item)
    row.markdown(f"{name}:orange-badge[{KINDS[finding.kind]}] {literal(finding.text)}", width="stretch")
    row.toggle("Reverse", **bound(f"{key}.{finding.kind}.{finding.periods[0]}", is_reversed, change))


def reversed_names(edits: DemandEdits, finding: Finding, on: bool) -> tuple[str, ...]:
    """The edits' `reverse`, with this finding reversed or not."""
    others = [name for name in edits.reverse if name not in (finding.kind, *finding.periods)]
    return (*others, *finding.periods[:on])


def change_edits(series: Series, **changes: Any) -> None:
    """Change fields of this tab's edits to a series."""
    st.session_state[edits_key(series)] = (_saved(series), replace(edits_of(series), **changes))


def _saved(series: Series) -> DemandEdits:
    """A newer file of the same item keeps the edits. A name alone, such as "Sales", proves nothing."""
    source = state.work().source
    if source is None or source.series.item != series.item:
        return DemandEdits()
    old = dict(zip(source.series.periods, np.nan_to_num(source.series.values), strict=True))
    same = [
        old[t] == value
        for t, value in zip(series.periods, np.nan_to_num(series.values), strict=True)
        if t in old
    ]
    return source.edits if same and np.mean(same) >= SAME_FIGURES else DemandEdits()


def edits_key(series: Series) -> str:
    """Where the edits to a series are kept, and how the keys of their widgets begin."""
    return f"demand.edits.{identity(series)}"
