"""The tabs of a run's results, with those that a catalogue and a plant share."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from slscc_core.common.words import counted, label_name
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.finding import Finding
from slscc_core.exports.spreadsheet import csv_bytes
from slscc_ui.catalogue.draft import draft
from slscc_ui.catalogue.inputs import Inputs
from slscc_ui.catalogue.next_period import changes_tab, next_period_tab
from slscc_ui.catalogue.opening import open_button
from slscc_ui.catalogue.runs import CatalogueRun
from slscc_ui.catalogue.tables import chosen_page, number_table
from slscc_ui.widgets.csv_style import decimal_comma_choice
from slscc_ui.widgets.demand_edits import finding_row, reversed_names
from slscc_ui.widgets.demand_fields import item_label
from slscc_ui.widgets.text import literal

_OPEN = "catalogue.tab"
_THEN = ":gray[When the period is over, go to Next period.]"


def result_tabs(
    own: dict[str, Callable[[], None]], run: CatalogueRun, wanted: Inputs | None, solve: Callable[[], None]
) -> None:
    """Draw these tabs and the shared ones. The open one stays so while the plans are made again."""
    drawers = own | ({"Findings": partial(_findings, run, solve)} if run.findings else {})

    def after_closing() -> None:
        st.session_state[_OPEN] = "Changes"
        solve()

    if closed := draft().closed:
        drawers["Changes"] = partial(changes_tab, run, closed, wanted, solve)
    drawers["Next period"] = partial(next_period_tab, run, wanted, after_closing)
    # Only new tabs take the default.
    key, last = f"{_OPEN}.{next(iter(own))}.{closed and closed.periods}", st.session_state.get(_OPEN)
    tabs = st.tabs(
        list(drawers),
        default=last if last in drawers else None,
        key=key,
        on_change=lambda: st.session_state.update({_OPEN: st.session_state[key]}),
    )
    for tab, draw in zip(tabs, drawers.values(), strict=True):
        if tab.open:
            with tab:
                draw()


def orders_to_release(orders: pd.DataFrame) -> None:
    """List the orders to release now, and offer them as a file."""
    if orders.empty:
        st.markdown(f"**Nothing is to be released now.** {_THEN}")
        return
    periods = orders["Release period"].unique()
    when = f", in {literal(label_name(periods[0]))}" * (len(periods) == 1)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**Release {counted(len(orders), 'order')} now{when}.** {_THEN}", width="stretch")
        with st.popover("Download these orders", icon=":material/download:"):
            file, comma = st.container(), decimal_comma_choice("orders")
    content = csv_bytes(orders, comma)
    file.download_button(
        "Orders to release now as CSV",
        content,
        "orders.csv",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
    number_table(orders.drop(columns=["Release period"] if when else []), "catalogue.orders", exact=True)


def concern_row(run: CatalogueRun, item: str, why: str, beside: str = "") -> None:
    """Say why an item needs attention, with a button that opens it."""
    for finding in run.findings.get(item, ()):
        why = why.replace(finding.remedy, "The Findings tab can change that.")
    with st.container(border=True, gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{literal(_label(run, item))}** {beside}", width="stretch")
            open_button(run, item)
        st.caption(literal(why))


def _findings(run: CatalogueRun, solve: Callable[[], None]) -> None:
    st.caption(
        "What stood out in the histories, and what was done about it. Reverse one, and it is planned again."
    )
    found = [(item, finding) for item, own in run.findings.items() for finding in own]
    rows, edits = st.container(gap="xsmall"), draft().demand_edits

    def reverse(item: str, finding: Finding, on: bool) -> None:
        old = edits.pop(item, DemandEdits())
        if new := replace(old, reverse=reversed_names(old, finding, on)):
            edits[item] = new
        solve()

    for item, finding in found[chosen_page(len(found), "findings")]:
        is_reversed = edits.get(item, DemandEdits()).reverses(finding.kind, finding.periods)
        change = partial(reverse, item, finding)
        with rows:
            finding_row(finding, f"catalogue.finding.{item}", is_reversed, change, _label(run, item))


def _label(run: CatalogueRun, item: str) -> str:
    return item_label(run.request.demand if run.request else None, item)
