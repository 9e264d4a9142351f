"""Questions about the current plan."""

from slscc_ui.shell.page import page
from slscc_ui.what_if.view import what_if_view

with page(
    "What if", "What another service level, other demand or a plan of your own would cost.", controls=True
):
    what_if_view()
