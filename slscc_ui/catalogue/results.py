"""A finished or cancelled catalogue run on the page."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from slscc_core.catalogue import tables
from slscc_core.catalogue.export import export_bytes
from slscc_core.catalogue.item import work_for
from slscc_core.catalogue.result import Catalogue
from slscc_core.charts.catalogue import total_production_chart
from slscc_core.common.errors import InputError
from slscc_core.common.words import percent, quantity
from slscc_core.storage.folders import ROOT
from slscc_ui.catalogue.runs import CatalogueRun
from slscc_ui.session import state
from slscc_ui.session.workers import shared_pool
from slscc_ui.widgets.csv_style import decimal_comma_choice
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.text import literal

_OPENING = "catalogue.opening"
_FORMS = {".xlsx": "Excel workbook", ".csv": "Plans as one long CSV"}
_SHARES = ["Service promised", "Service delivered", "Fill rate promised", "Fill rate"]
_SHOWN = ["Item", "Status", "Order now", "Plan cost", *_SHARES, "Production", "Set-ups"]
_FINE = ("Optimal", "Reorder rule")
PER_PAGE = 10


def results(run: CatalogueRun, catalogue: Catalogue, resume: Callable[[], None] | None) -> None:
    """Show a run's headline, downloads and figures, with tabs for items, concerns and total production."""
    _open_in_planner(run)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"#### {tables.headline(catalogue)}", width="stretch")
        if catalogue.unfinished and resume:
            st.button("Resume", type="primary", icon=":material/play_arrow:", on_click=resume)
        download_menu("catalogue", _FORMS, export_bytes, catalogue)
    concerns = run.concerns
    _figures(catalogue, len(concerns))
    for remark in tables.late_remarks(catalogue):
        st.caption(f":orange[:material/schedule:] {literal(remark)}")
    items, attention, production = st.tabs(
        ["Items", f"Need attention ({len(concerns):,})", "Total production"]
    )
    with items:
        _table(run)
    with attention:
        if len(concerns):
            _attention(run)
        else:
            st.caption("No item needs attention.")
    with production:
        _production(catalogue)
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
        "Service delivered": (
            percent(totals.delivered / totals.plans, 1),
            "The share of fresh demand paths on which an item never runs short, as the mean over items.",
        ),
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


def _attention(run: CatalogueRun) -> None:
    """Rows of plain text, as a table would cut long reasons off."""
    st.caption("The most money at stake comes first: a plan's expected cost, and the worth of its shortage.")
    rows, pages = st.container(gap="xsmall"), -(-len(run.concerns) // PER_PAGE)
    page = st.pagination(pages, key=f"catalogue.attention.{id(run)}") if pages > 1 else 1
    for row, (item, status, at_stake, why) in run.concerns[(page - 1) * PER_PAGE :][:PER_PAGE].iterrows():
        with rows, st.container(border=True, gap="xxsmall"):
            with st.container(horizontal=True, vertical_alignment="center"):
                colour = "red" if pd.isna(at_stake) else "gray" if status in _FINE else "orange"
                money = "" if pd.isna(at_stake) else f"{quantity(at_stake)} at stake"
                st.markdown(f"**{literal(item)}** :{colour}-badge[{status}] {money}", width="stretch")
                st.button(
                    "Open",
                    key=f"catalogue.attend.{row}",
                    type="tertiary",
                    icon=":material/open_in_new:",
                    on_click=st.session_state.update,
                    args=[{_OPENING: (run, item)}],
                )
            st.caption(literal(why))


def _table(run: CatalogueRun) -> None:
    key, config, frame = "catalogue.open.items", st.column_config, run.items.filter(_SHOWN)
    if frame["Service promised"].isna().equals(frame["Plan cost"].isna()):
        frame = frame.drop(columns="Fill rate")
    elif frame["Service promised"].isna().all():
        frame = frame.drop(columns=_SHARES[:2])
    if "Order now" in frame:  # a rule's set-ups are only an average, and the table is full
        frame = frame.drop(columns="Set-ups")

    def clicked() -> None:
        st.session_state[_OPENING] = run, frame["Item"].iloc[st.session_state[key].row]

    shown = frame.assign(**{share: 100 * frame[share] for share in _SHARES if share in frame})
    shown = shown.round(
        {name: 0 if frame[name].median() >= 1000 else 2 for name in ("Plan cost", "Production")}
    )
    shown["Needs attention"] = frame["Item"].isin(run.concerns["Item"]).map({True: "Yes", False: ""})
    shown.insert(0, "Open", ":material/open_in_new: Open")
    columns: dict[str, Any] = {
        "Open": config.ButtonColumn("", width=84, type="tertiary", on_click=clicked, key=key),
        **dict.fromkeys(
            ["Order now", "Plan cost", "Production", "Set-ups"], config.NumberColumn(format="localized")
        ),
        **dict.fromkeys(_SHARES, config.NumberColumn(format="%.1f%%")),
    }
    st.dataframe(shown, key="catalogue.items", column_config=columns, hide_index=True, placeholder="")


def _production(catalogue: Catalogue) -> None:
    if not catalogue.totals.plans:
        st.caption("There is no plan to show.")
        return
    show(total_production_chart(catalogue.totals.by_period()), key="catalogue.production")
    st.caption(
        "These plans share no capacity. Add **Shared machines and other resources** to plan them together."
    )


def _open_in_planner(run: CatalogueRun) -> None:
    clicked_in, item = st.session_state.get(_OPENING, (None, ""))
    if clicked_in is not run:
        return
    try:
        if run.request is None or item not in run.request.items:
            raise InputError("Its demand is no longer on this page. Upload it again.")
        work = run_job(_OPENING, (run, item), work_for, run.request.task(item), label="Opening")
    except InputError as error:
        del st.session_state[_OPENING]
        st.error(literal(f"{item} cannot be opened. {error}"))
        return
    if work:
        del st.session_state[_OPENING]
        state.put(work, undoable=True)
        st.switch_page(ROOT / "pages" / "plan.py")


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
