"""The plan for the working case."""

from slscc_ui.plan.view import plan_view
from slscc_ui.shell.page import page

with page(controls=True):
    plan_view()
