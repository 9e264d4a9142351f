"""The plan for the working case."""

from slscc_ui import state
from slscc_ui.page import page
from slscc_ui.plan_view import plan_view

with page(state.work().case.name or "Plan", controls=True):
    plan_view()
