"""Branch-and-bound, step by step."""

from slscc_ui.learn import learn_view
from slscc_ui.page import page

with page("How branch-and-bound proves a plan"):
    learn_view()
