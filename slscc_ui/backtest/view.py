"""The Backtest page: how plans made in the past would have fared."""

from functools import partial

import streamlit as st

from slscc_core.backtest.replay import backtest, usual_origins
from slscc_core.backtest.result import Backtest, Window
from slscc_core.charts.backtest import replay_chart, trade_off_chart
from slscc_core.common.words import listed, quantity
from slscc_core.exports.tables import backtest_csv
from slscc_core.model.keys import RULES as PLANT_RULES
from slscc_core.model.keys import setting_name
from slscc_core.reading import Reading
from slscc_ui.widgets.csv_style import decimal_comma_choice
from slscc_ui.widgets.demand_fields import horizon_field, identity, item_field, kept, settings_fields
from slscc_ui.widgets.demand_source import chosen_file
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.text import literal

SECONDS_A_PLAN = 10


def backtest_view() -> None:
    """Draw the Backtest page: choose a sales history, replay plans on it and show how they fared."""
    reading = chosen_file("Sales history", prefer="history")
    if reading is None:
        return
    if reading.kind != "history":
        st.info("A backtest replays what really happened, so it needs a sales history.")
    elif found := _run(reading):
        _findings(found)


def _run(reading: Reading) -> Backtest | None:
    item, periods, count, scope = st.columns([2, 1, 1, 1], vertical_alignment="bottom")
    with item:
        series = item_field(reading)
    with periods:
        horizon = horizon_field(series.frequency)
    every = len(reading.series) > 1 and scope.toggle("Pool all items", **kept("pool"))
    histories = list(reading.series.values()) if every else [series]
    origins = count.number_input(
        "Plans for each item",
        1,
        1000,
        usual_origins(len(histories)),
        help="They start at points spread over the later half of the history.",
        **kept("origins", len(histories)),
    )
    settings = settings_fields(series.item, horizon)
    if rules := [setting_name(key) for key in PLANT_RULES if key in settings]:
        st.caption(f"The working case's plant rules apply too: {listed(rules, 6)}.")
    key = (tuple(map(identity, histories)), horizon, origins, repr(settings))
    return run_job(
        "backtest",
        key,
        backtest,
        histories,
        horizon,
        settings,
        origins=origins,
        time_limit=SECONDS_A_PLAN,
        label="Replaying",
    )


def _findings(found: Backtest) -> None:
    if not found.windows:
        st.error(literal(found.headline()))
        return
    st.markdown(f"#### {literal(found.headline())}")
    table, remarks = st.columns(2, gap="medium")
    table.table(found.table(), hide_index=True, border="horizontal")
    remarks.markdown(literal(" ".join(found.remarks())))
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**What the service cost**")
        show(trade_off_chart(found), key="backtest.trade_off")
        st.caption(
            "Both rival rules run Wagner-Whitin on the same forecast. The safety stock is the "
            "textbook one for your service level. Shortages are not charged."
        )
    with right:
        st.markdown("**One plan under the real demand**")
        place = st.container()
        windows = found.windows
        n = st.selectbox(
            "Plan to replay",
            range(len(windows)),
            len(windows) - 1,
            format_func=lambda n: _title(windows[n]),
            label_visibility="collapsed",
        )
        with place:
            show(replay_chart(windows[n]), key="backtest.replay")
    row = st.container(horizontal=True, vertical_alignment="center")
    button = row.container(width="content")
    with row:
        decimal_comma = decimal_comma_choice()
    button.download_button(
        "Every replay as CSV",
        partial(backtest_csv, found, decimal_comma),
        "backtest.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )


def _title(window: Window) -> str:
    ours = window.outcomes["slscc"]
    fate = "never short" if ours.met else f"{quantity(ours.late)} late"
    return f"{window.item}, from {window.periods[0]}: {fate}"
