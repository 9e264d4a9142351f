"""A plan for every item in a file."""

from slscc_ui.catalogue.view import catalogue_view
from slscc_ui.shell.page import page

with page("Catalogue", "Plan every item in a file. Each is planned on its own: items share no capacity."):
    catalogue_view()
