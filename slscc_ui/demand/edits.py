"""The findings of a history, and the planner's edits to past and coming periods."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from slscc_core.common.checks import LARGEST
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.finding import KINDS, Finding
from slscc_core.demand.series import Series
from slscc_ui.session import state
from slscc_ui.widgets.demand_fields import identity
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.table_editor import table_editor
from slscc_ui.widgets.text import literal

TABLE_HEIGHT = 234
SAME_FIGURES = 0.8  # of the periods that two files share


def edits_of(series: Series) -> DemandEdits:
    """This tab's edits to a series. They start as those saved with the working case, if it is that item's."""
    started_from, edits = st.session_state.get(_key(series), (None, None))
    return edits if started_from == _saved(series) else _saved(series)


def finding_rows(series: Series, findings: Sequence[Finding]) -> None:
    """List each finding with a switch that reverses its action."""
    for finding in findings:
        text, switch = st.container(border=True).columns((6, 1), vertical_alignment="center")
        text.markdown(f":orange-badge[{KINDS[finding.kind]}] {literal(finding.text)}")
        key = f"{_key(series)}.{finding.kind}.{finding.periods[0]}"
        switch.toggle("Reverse", **bound(key, finding.is_reversed, partial(_reverse, series, finding)))


def period_editors(series: Series, coming: Sequence[str]) -> None:
    """Tables, folded away, in which past periods are left out or corrected and coming ones set or scaled."""
    box = st.expander("Edit periods", icon=":material/edit:", key="demand.periods", on_change="rerun")
    if not box.open:
        return
    with box:
        if series.is_forecast:
            _coming_editor(series, coming)
            return
        past, future = st.columns((5, 4))
        with past:
            _past_editor(series)
        with future:
            _coming_editor(series, coming)


def _past_editor(series: Series) -> None:
    edits, history = edits_of(series), series.finished()
    periods = history.periods[::-1]

    def change(table: pd.DataFrame) -> None:
        _change(
            series,
            leave_out=table["Period"][table["Leave out"]].tolist(),
            correct=_given(table, "Correct to"),
        )

    st.caption("Past periods, latest first")
    table = {
        "Period": periods,
        "Sold": history.values[::-1],
        "Correct to": [edits.correct.get(label, np.nan) for label in periods],
        "Leave out": [label in edits.leave_out for label in periods],
    }
    table_editor(
        f"{_key(series)}.past",
        pd.DataFrame(table),
        change,
        disabled=["Period", "Sold"],
        column_config={"Correct to": _number("The true demand, in place of what was sold.")},
        height=TABLE_HEIGHT,
    )


def _coming_editor(series: Series, periods: Sequence[str]) -> None:
    edits = edits_of(series)

    def change(table: pd.DataFrame) -> None:
        factors = {label: share / 100 for label, share in _given(table, "Scale, %").items()}
        _change(series, set_demand=_given(table, "Set to"), scale_demand=factors)

    st.caption("Coming periods")
    table = {
        "Period": periods,
        "Set to": [edits.set_demand.get(label, np.nan) for label in periods],
        "Scale, %": [round(100 * edits.scale_demand.get(label, np.nan), 9) for label in periods],
    }
    table_editor(
        f"{_key(series)}.coming",
        pd.DataFrame(table),
        change,
        disabled=["Period"],
        column_config={
            "Set to": _number("The demand to expect. It stays as uncertain as the forecast, in proportion."),
            "Scale, %": _number("150 for a promotion that sells half as much again; 0 for a holiday."),
        },
        height=TABLE_HEIGHT,
    )


def _number(meaning: str) -> Any:
    return st.column_config.NumberColumn(help=meaning, min_value=0.0, max_value=LARGEST)


def _given(table: pd.DataFrame, column: str) -> dict[str, float]:
    return dict(table[["Period", column]].dropna().itertuples(index=False))


def _reverse(series: Series, finding: Finding, on: bool) -> None:
    others = [name for name in edits_of(series).reverse if name not in (finding.kind, *finding.periods)]
    _change(series, reverse=[*others, *finding.periods[:on]])


def _change(series: Series, **changes: Any) -> None:
    st.session_state[_key(series)] = (_saved(series), replace(edits_of(series), **changes))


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


def _key(series: Series) -> str:
    return f"demand.edits.{identity(series)}"
