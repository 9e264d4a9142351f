"""Branch-and-bound, step by step."""

from slscc_ui.learn.view import learn_view
from slscc_ui.shell.page import page

with page("How branch-and-bound proves a plan"):
    learn_view()
