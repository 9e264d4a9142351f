"""Replay plans against a history."""

from slscc_ui.backtest.view import backtest_view
from slscc_ui.shell.page import page

with page("Backtest", "Plan from earlier points of your history, then replay what really happened."):
    backtest_view()
