"""What a backtest found: a headline, a table, two charts and a download."""

from functools import partial

import streamlit as st

from slscc_core.backtest.result import Backtest, Window
from slscc_core.charts.backtest import replay_chart, trade_off_chart
from slscc_core.charts.replanning import cost_curves_chart, stock_held_chart
from slscc_core.common.words import quantity
from slscc_core.exports.tables import backtest_csv
from slscc_core.replanning.report import ReplanningReport
from slscc_core.replanning.result import Replanning
from slscc_ui.widgets.csv_style import csv_download
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.text import literal


def fixed_plan_findings(found: Backtest) -> None:
    """Draw how fixed plans kept their service level."""
    if not found.windows:
        st.error(literal(found.headline()))
        return
    _summary(found)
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
        pooled = len({window.item for window in windows}) > 1
        n = st.selectbox(
            "Plan to replay",
            range(len(windows)),
            len(windows) - 1,
            format_func=lambda n: _title(windows[n], pooled),
            label_visibility="collapsed",
        )
        with place:
            show(replay_chart(windows[n]), key="backtest.replay")
    _download(found)


def replanning_findings(found: Replanning, item: str) -> None:
    """Draw how a policy fared against its rivals, and the stock that each would have held of `item`."""
    report = ReplanningReport(found)
    _summary(report)
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**What each fill rate cost**")
        show(cost_curves_chart(found), key="backtest.curves")
        st.caption(
            "Each point is one safety setting. All rules get the same forecast, refitted each period on the "
            "past alone. Costs are set-ups and holding, for one item and period."
        )
    with right:
        shown = next((replay for replay in found.items if replay.item == item), found.items[0])
        whose = f": {literal(shown.item)}" if len(found.items) > 1 else ""
        st.markdown(f"**The stock that each would have held**{whose}")
        show(stock_held_chart(found, shown), key="backtest.stock")
        st.caption("The rivals are at their cheapest setting that fills as much. Crosses mark shortages.")
    _download(report)


def _summary(found: Backtest | ReplanningReport) -> None:
    st.markdown(f"#### {literal(found.headline())}")
    table, remarks = st.columns(2, gap="medium")
    table.table(found.table(), hide_index=True, border="horizontal")
    remarks.markdown(literal(" ".join(found.remarks())))


def _download(found: Backtest | ReplanningReport) -> None:
    csv_download("Every replay as CSV", "backtest.csv", partial(backtest_csv, found))


def _title(window: Window, pooled: bool) -> str:
    ours = window.outcomes["slscc"]
    fate = "never short" if ours.met else f"{quantity(ours.late)} late"
    return f"{f'{window.item}, from' if pooled else 'From'} {window.periods[0]}: {fate}"
