"""A finished or cancelled catalogue run on the page."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from slscc_core.catalogue import tables
from slscc_core.catalogue.export import export_bytes
from slscc_core.catalogue.result import Catalogue
from slscc_core.charts.catalogue import total_production_chart
from slscc_core.common.words import percent, quantity
from slscc_ui.catalogue.inputs import Inputs
from slscc_ui.catalogue.opening import item_table
from slscc_ui.catalogue.runs import CatalogueRun
from slscc_ui.catalogue.tables import SHARES, chosen_page
from slscc_ui.catalogue.tabs import concern_row, orders_to_release, result_tabs
from slscc_ui.session.workers import shared_pool
from slscc_ui.widgets.csv_style import decimal_comma_choice
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.text import literal

DELIVERED = "The share of fresh demand paths on which an item never runs short, as the mean over items."
_FORMS = {".xlsx": "Excel workbook", ".csv": "Plans as one long CSV"}
_SHOWN = ["Item", "Status", "Order now", "Plan cost", *SHARES, "Production", "Set-ups"]
_FINE = ("Optimal", "Reorder rule")


def results(
    run: CatalogueRun, catalogue: Catalogue, wanted: Inputs | None, solve: Callable[[], None]
) -> None:
    """Show a run's headline, downloads, figures and tabs. `solve` plans again."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"#### {tables.headline(catalogue)}", width="stretch")
        if catalogue.unfinished and wanted:
            st.button("Resume", type="primary", icon=":material/play_arrow:", on_click=solve)
        export = partial(export_bytes, extra={"since_last_plan": run.changes})
        download_menu("catalogue", _FORMS, export, catalogue)
    _figures(catalogue, len(run.concerns))
    for remark in tables.late_remarks(catalogue):
        st.caption(f":orange[:material/schedule:] {literal(remark)}")
    own: dict[str, Callable[[], None]] = {
        "Items": partial(_table, run),
        "Orders": partial(_orders, run),
        "Need attention": partial(_attention, run),
        "Total production": partial(_production, catalogue),
    }
    result_tabs(own, run, wanted, solve)
    for note in catalogue.notes:
        st.caption(f":blue[:material/info:] {literal(note)}")


def _figures(catalogue: Catalogue, concerns: int) -> None:
    totals = catalogue.totals
    if not totals.plans:
        return
    figures = {
        "Plan cost": (
            quantity(totals.cost),
            "Production, set-ups and holding of all plans, on time or late.",
        ),
        "Service delivered": (percent(totals.delivered / totals.plans, 1), DELIVERED),
        "Fill rate": (
            percent(totals.filled / totals.plans),
            "The share of fresh demand that is delivered on time, as the mean over items.",
        ),
        "Set-ups": (f"{sum(totals.by_period()['Set-ups']):,.0f}", "Over all items and periods."),
        "Need attention": (
            f"{concerns:,}",
            "Items with no plan, a late one, a promise in doubt, or a warning of their own.",
        ),
    }
    if totals.by_service_level:
        del figures["Fill rate"]
    with st.container(horizontal=True):
        for name, (value, meaning) in figures.items():
            st.metric(name, value, help=meaning, border=True)


def _orders(run: CatalogueRun) -> None:
    if run.plans:
        orders_to_release(run.named(tables.orders_now(run.plans)))
    else:
        st.caption("The orders are listed once all items have been planned.")


def _attention(run: CatalogueRun) -> None:
    """Rows of plain text, as a table would cut long reasons off."""
    if run.concerns.empty:
        st.caption("No item needs attention.")
        return
    st.caption("The most money at stake comes first: a plan's expected cost, and the worth of its shortage.")
    rows = st.container(gap="xsmall")
    for item, status, at_stake, why in run.concerns[chosen_page(len(run.concerns), "attention")].values:
        colour = "red" if pd.isna(at_stake) else "gray" if status in _FINE else "orange"
        money = "" if pd.isna(at_stake) else f"{quantity(at_stake)} at stake"
        with rows:
            concern_row(run, item, why, f":{colour}-badge[{status}] {money}")


def _table(run: CatalogueRun) -> None:
    frame = run.items.filter(_SHOWN)
    if frame["Service promised"].isna().equals(frame["Plan cost"].isna()):
        frame = frame.drop(columns="Fill rate")
    elif frame["Service promised"].isna().all():
        frame = frame.drop(columns=list(SHARES[:2]))
    if "Order now" in frame:  # a rule's set-ups are only an average, and the table is full
        frame = frame.drop(columns="Set-ups")
    frame["Needs attention"] = frame["Item"].isin(run.concerns["Item"]).map({True: "Yes", False: ""})
    item_table(run, frame)


def _production(catalogue: Catalogue) -> None:
    if not catalogue.totals.plans:
        st.caption("There is no plan to show.")
        return
    show(total_production_chart(catalogue.totals.by_period()), key="catalogue.production")
    st.caption(
        "These plans share no capacity. Add **Shared machines and other resources** to plan them together."
    )


def download_menu(name: str, forms: dict[str, str], export: Callable[..., bytes], plans: object) -> None:
    """Offer a file for each suffix of `forms`. A worker calls `export` for it on the click."""
    with st.popover("Download", icon=":material/download:"):
        files, comma = st.container(), decimal_comma_choice()
    with files:
        for suffix, label in forms.items():
            build = partial(shared_pool().call, export, plans, suffix, comma)
            st.download_button(
                label,
                build,
                f"{name}{suffix}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
