"""A plan for every item in a file."""

from slscc_ui.catalogue.view import catalogue_view
from slscc_ui.shell.page import page

with page(
    "Catalogue",
    "Plan every item in a file: each on its own, or all together on the machines that they share.",
):
    catalogue_view()
