"""A finished or cancelled catalogue run on the page."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from slscc_core.catalogue import tables
from slscc_core.catalogue.export import export_bytes
from slscc_core.catalogue.item import work_for
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.result import Catalogue
from slscc_core.charts.catalogue import total_production_chart
from slscc_core.common.errors import InputError
from slscc_core.common.words import percent, quantity
from slscc_core.storage.folders import ROOT
from slscc_ui.catalogue.runs import CatalogueRun
from slscc_ui.session import state
from slscc_ui.session.workers import shared_pool
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.text import literal

_OPENING = "catalogue.opening"
_FORMS = {".xlsx": "Excel workbook", ".csv": "Plans as one long CSV"}
_SHARES = ["Service promised", "Service delivered"]
_SHOWN = ["Item", "Status", "Plan cost", *_SHARES, "Production", "Set-ups", "Warnings"]


def results(run: CatalogueRun, catalogue: Catalogue, start: Callable[[Request], None]) -> None:
    """Show a run's headline, downloads and figures, with tabs for items, concerns and total production."""
    _open_in_planner(run)
    concerns = run.items[run.items["Why"] != ""].sort_values("Urgency", kind="stable")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"#### {tables.headline(catalogue)}", width="stretch")
        if catalogue.unfinished:
            st.button(
                "Resume", type="primary", icon=":material/play_arrow:", on_click=start, args=[run.request]
            )
        _downloads(catalogue)
    _figures(catalogue, len(concerns))
    items, attention, production = st.tabs(
        ["Items", f"Need attention ({len(concerns):,})", "Total production"]
    )
    with items:
        _table(run, "items", run.items[_SHOWN])
    with attention:
        if len(concerns):
            _table(run, "attention", concerns[["Item", "Status", "Why"]], row_height=70)
        else:
            st.caption("No item needs attention.")
    with production:
        _production(catalogue)
    for note in catalogue.notes:
        st.caption(f":blue[:material/info:] {literal(note)}")


def _figures(catalogue: Catalogue, concerns: int) -> None:
    totals = catalogue.totals
    if not totals.planned:
        return
    figures = {
        "Plan cost": (quantity(totals.cost), "Production, set-ups and holding of all the planned items."),
        "Service delivered": (
            percent(totals.delivered / totals.planned, 1),
            "The share of fresh demand paths on which an item never runs short, as the mean over items.",
        ),
        "Set-ups": (f"{sum(totals.by_period()['Set-ups']):,}", "Over all items and periods."),
        "Need attention": (
            f"{concerns:,}",
            "Items with no plan, a promise in doubt, or a warning of their own.",
        ),
    }
    with st.container(horizontal=True):
        for name, (value, meaning) in figures.items():
            st.metric(name, value, help=meaning, border=True)


def _table(run: CatalogueRun, name: str, frame: pd.DataFrame, row_height: int | None = None) -> None:
    key, config = f"catalogue.open.{name}", st.column_config

    def clicked() -> None:
        st.session_state[_OPENING] = run, frame["Item"].iloc[st.session_state[key].row]

    shown = frame.assign(**{share: 100 * frame[share] for share in _SHARES if share in frame})
    shown = shown.round(
        {"Plan cost": _decimals(frame.get("Plan cost")), "Production": _decimals(frame.get("Production"))}
    )
    shown.insert(0, "Open", ":material/open_in_new: Open")
    columns: dict[str, Any] = {
        "Open": config.ButtonColumn("", width=84, type="tertiary", on_click=clicked, key=key),
        "Why": config.TextColumn(width=700),
        "Warnings": config.TextColumn(width=280, help="Double-click a cell to read all of it."),
        **dict.fromkeys(["Plan cost", "Production"], config.NumberColumn(format="localized")),
        **dict.fromkeys(_SHARES, config.NumberColumn(format="%.1f%%")),
    }
    st.dataframe(
        shown,
        key=f"catalogue.{name}",
        column_config=columns,
        hide_index=True,
        row_height=row_height,
        placeholder="",
    )


def _decimals(values: pd.Series | None) -> int:
    return 0 if values is not None and values.median() >= 1000 else 2


def _production(catalogue: Catalogue) -> None:
    if not catalogue.totals.planned:
        st.caption("There is no plan to show.")
        return
    show(total_production_chart(catalogue.totals.by_period()), key="catalogue.production")
    st.caption("Items share no capacity: check here whether the plant can carry the peaks.")


def _open_in_planner(run: CatalogueRun) -> None:
    clicked_in, item = st.session_state.get(_OPENING, (None, ""))
    if clicked_in is not run:
        return
    try:
        work = run_job(_OPENING, (run, item), work_for, run.request.task(item), label="Opening")
    except InputError as error:
        del st.session_state[_OPENING]
        st.error(literal(f"{item} cannot be opened. {error}"))
        return
    if work:
        del st.session_state[_OPENING]
        state.load(work.case, work.model)
        st.switch_page(ROOT / "pages" / "plan.py")


def _downloads(catalogue: Catalogue) -> None:
    """Files are built on the click."""
    with st.popover("Download", icon=":material/download:"):
        for suffix, label in _FORMS.items():
            build = partial(shared_pool().call, export_bytes, catalogue, suffix)
            st.download_button(
                label,
                build,
                f"catalogue{suffix}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
