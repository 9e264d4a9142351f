"""Bring demand: a file of any kind, or a few figures."""

from slscc_ui.demand.view import demand_view
from slscc_ui.shell.page import page

with page("Demand", "Start from sales history, a forecast, your own scenarios or just a few figures."):
    demand_view()
