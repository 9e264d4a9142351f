"""Saved cases, side by side."""

from slscc_ui.compare.view import compare_view
from slscc_ui.shell.page import page

with page("Compare", "Save cases by name, and see two to four side by side.", controls=True):
    compare_view()
