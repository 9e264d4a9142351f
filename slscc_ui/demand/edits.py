"""The findings of a history, and the planner's edits to past and coming periods."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from slscc_core.common.checks import LARGEST
from slscc_core.demand.finding import Finding
from slscc_core.demand.series import Series
from slscc_ui.widgets.demand_edits import change_edits, edits_key, edits_of, finding_row, reversed_names
from slscc_ui.widgets.table_editor import table_editor

TABLE_HEIGHT = 234


def finding_rows(series: Series, findings: Sequence[Finding]) -> None:
    """List each finding with a switch that reverses its action."""
    for finding in findings:
        finding_row(finding, edits_key(series), finding.is_reversed, partial(_reverse, series, finding))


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
        change_edits(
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
        f"{edits_key(series)}.past",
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
        change_edits(series, set_demand=_given(table, "Set to"), scale_demand=factors)

    st.caption("Coming periods")
    table = {
        "Period": periods,
        "Set to": [edits.set_demand.get(label, np.nan) for label in periods],
        "Scale, %": [round(100 * edits.scale_demand.get(label, np.nan), 9) for label in periods],
    }
    table_editor(
        f"{edits_key(series)}.coming",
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
    change_edits(series, reverse=reversed_names(edits_of(series), finding, on))
