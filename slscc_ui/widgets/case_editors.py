"""The editors for periods and scenarios."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from slscc_core.common.errors import InputError
from slscc_core.demand.forecast import SCENARIOS
from slscc_core.model.keys import PER_PERIOD, SETTINGS
from slscc_core.model.scenarios import MAX_PERIODS
from slscc_ui.session import state
from slscc_ui.session.case_tables import CaseTables
from slscc_ui.session.draft import case_tables
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.table_editor import table_editor


def _commit(tables: CaseTables, keeps_model: bool = True) -> None:
    old, before = state.work(), case_tables()
    if old.model and keeps_model and tables.firm_periods < before.firm_periods:
        tables = tables.with_paths(old.model.sample(len(tables.scenarios) or SCENARIOS))
    new = replace(old, model=old.model if keeps_model else None)
    try:
        new = replace(new, case=tables.to_case(old.case), draft=None)
    except InputError:
        new = replace(new, draft=tables.to_dict())
    shrinks = len(tables.periods) < len(before.periods) or len(tables.scenarios) < len(before.scenarios)
    state.put(
        new, undoable=shrinks or new.model is not old.model or tables.firm_periods != before.firm_periods
    )
    st.session_state["case_tables"] = (new, tables)


def _commit_periods(tables: CaseTables) -> None:
    _commit(tables, keeps_model=tables.periods["id"].equals(case_tables().periods["id"]))


def _number(title: str, **options: Any) -> Any:
    return st.column_config.NumberColumn(title, min_value=0.0, format="%.12g", **options)


def periods_editor() -> None:
    """Draw the editor for the horizon, the firm periods and each period's demand and costs."""
    tables = case_tables()
    horizon = len(tables.periods)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        resize = bound("horizon", max(horizon, 1), lambda n: _commit_periods(case_tables().with_horizon(n)))
        st.number_input("Periods", 1, MAX_PERIODS, width=150, **resize)
        st.slider(
            "Firm periods",
            0,
            max(horizon, 1),
            help="Demand is known in this many periods from the start. After them it follows the scenarios.",
            disabled=not horizon,
            **bound("firm", tables.firm_periods, lambda n: _commit(case_tables().with_firm_periods(n))),
        )
    last = tables.periods.iloc[-1].dropna() if horizon else {}
    columns = {
        key: _number(SETTINGS[key].label, default=last.get(key))
        for key in PER_PERIOD
        if key in tables.periods
    }
    table_editor(
        "periods",
        tables.periods,
        lambda table: _commit_periods(case_tables().with_periods(table)),
        num_rows="dynamic",
        column_config=columns
        | {
            "id": None,
            "period": st.column_config.TextColumn("Period"),
            "firm_demand": _number("Firm demand", help="Blank where the scenarios apply."),
            "receipts": _number(SETTINGS["receipts"].label, help=SETTINGS["receipts"].meaning, default=0.0),
        },
    )
    st.caption(
        "Type in a cell, or paste a block from a spreadsheet. Add a period in the last row; to remove one, "
        "tick it and press Delete."
    )


def _commit_scenarios(table: pd.DataFrame) -> None:
    tables = case_tables()
    # A new scenario has no demand of its own in the firm periods, whose columns are hidden.
    firm = tables.periods[: tables.firm_periods].set_index("id")["firm_demand"]
    _commit(replace(tables, scenarios=table.fillna(firm.to_dict())), keeps_model=False)


def _rescale(equal: bool) -> None:
    _commit(case_tables().with_probabilities(equal), keeps_model=equal)


def scenarios_editor() -> None:
    """Draw the editor for the scenarios' names, probabilities and demand in the uncertain periods."""
    tables = case_tables()
    ids = tables.uncertain_ids
    if not ids:
        st.info("Every period is firm. To add scenarios, lower **Firm periods** above the periods' table.")
        return
    if state.work().model:
        st.caption(
            "These scenarios are drawn from a demand model. If you edit them they become a plain table, "
            "and plans can no longer be checked on fresh demand. Undo brings the model back."
        )
    labels = tables.labels[tables.firm_periods :]
    table_editor(
        "scenarios",
        tables.scenarios,
        _commit_scenarios,
        num_rows="dynamic",
        column_order=["name", "percent", *ids],
        column_config={period: _number(label) for period, label in zip(ids, labels, strict=True)}
        | {
            "name": st.column_config.TextColumn("Scenario", pinned=True),
            "percent": st.column_config.NumberColumn("Probability", min_value=0.0, format="%.4g%%"),
        },
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"Probabilities add up to {tables.scenarios['percent'].sum():.6g}%. Add a scenario in the last "
            "row; to remove one, tick it and press Delete."
        )
        st.button("Scale to 100%", on_click=_rescale, args=[False])
        st.button("Make equal", on_click=_rescale, args=[True])
