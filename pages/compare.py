"""Saved cases, side by side."""

from slscc_ui.compare import compare_view
from slscc_ui.page import page

with page("Compare", "Save cases by name, and see two to four side by side.", controls=True):
    compare_view()
