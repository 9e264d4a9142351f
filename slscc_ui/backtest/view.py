"""The Backtest page: how plans made in the past would have fared."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from slscc_core.backtest.replay import backtest, plans_again, usual_origins
from slscc_core.backtest.result import Backtest
from slscc_core.common.words import listed
from slscc_core.demand.series import Series
from slscc_core.model.keys import RULES as PLANT_RULES
from slscc_core.model.keys import setting_name
from slscc_core.reading import Reading
from slscc_core.replanning.replay import replan, replayed_span
from slscc_core.replanning.result import Replanning
from slscc_ui.backtest.findings import fixed_plan_findings, replanning_findings
from slscc_ui.widgets.demand_fields import horizon_field, identity, item_field, kept, settings_fields
from slscc_ui.widgets.demand_source import chosen_file
from slscc_ui.widgets.running import run_job

SECONDS_A_PLAN = 10
POLICIES = {"fixed": "Fixed plan", "reorder": "Reorder rule, planned again each period"}


def backtest_view() -> None:
    """Draw the Backtest page: choose a sales history, replay plans on it and show how they fared."""
    reading = chosen_file("Sales history", prefer="history")
    if reading is None:
        return
    if reading.kind != "history":
        st.info("A backtest replays what really happened, so it needs a sales history.")
        return
    item, *fields = st.columns([2, 1, 1, 1], vertical_alignment="bottom")
    with item:
        series = item_field(reading)
    if isinstance(found := _run(reading, series, fields), Backtest):
        fixed_plan_findings(found)
    elif found:
        replanning_findings(found, series.item)


def _run(reading: Reading, series: Series, fields: list[Any]) -> Backtest | Replanning | None:
    periods, count, scope = fields
    with periods:
        horizon = horizon_field(series.frequency)
    every = len(reading.series) > 1 and scope.toggle("Pool all items", **kept("pool"))
    histories = list(reading.series.values()) if every else [series]
    settings = settings_fields(series.item, horizon)
    usual = settings.get("policy", "fixed")
    settings["policy"] = st.segmented_control(
        "Policy",
        POLICIES,
        default=usual,
        required=True,
        format_func=POLICIES.__getitem__,
        label_visibility="collapsed",
        **kept("policy", usual),
    )
    if again := plans_again(settings):
        longest = max(len(replayed_span(history.finished(), None, 0)) for history in histories)
        label, start, meaning = "Periods to replay", max(longest, 1), "They are the last of the history."
    else:
        label, start = "Plans for each item", usual_origins(len(histories))
        meaning = "They start at points spread over the later half of the history."
    origins = count.number_input(label, 1, 1000, start, help=meaning, **kept("origins", label, start))
    if rules := [setting_name(key) for key in PLANT_RULES if key in settings]:
        st.caption(f"The working case's plant rules apply too: {listed(rules, 6)}.")
    job: Callable[..., Backtest | Replanning] = replan if again else backtest
    return run_job(
        "backtest",
        (tuple(map(identity, histories)), horizon, origins, repr(settings)),
        job,
        histories,
        horizon,
        settings,
        origins=None if again and origins == start else origins,  # so each item keeps half to learn from
        time_limit=SECONDS_A_PLAN,
        label="Replaying",
    )
