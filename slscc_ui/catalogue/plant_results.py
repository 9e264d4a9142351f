"""A plant's plan on the Catalogue page."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from slscc_core.charts.plant import MOST_ROWS, schedule_chart
from slscc_core.common.words import percent, quantity
from slscc_core.exports.plant import plant_bytes
from slscc_core.model.result import Status
from slscc_core.plant import summary
from slscc_core.plant.result import PlantResult
from slscc_ui.catalogue.inputs import Inputs
from slscc_ui.catalogue.plant_load import load_tab
from slscc_ui.catalogue.results import PER_PAGE, download_menu
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.text import literal

FINE_GAP = 1e-4  # of a longer search
_FORMS = {".xlsx": "Excel workbook", ".csv": "Orders to release as CSV"}
_SHARES = ("Service promised", "Service delivered")


def plant_results(
    result: PlantResult,
    earlier: PlantResult | None,
    wanted: Inputs | None,
    solve: Callable[[str], None],
    is_stale: bool,
    is_running: bool,
) -> None:
    """Show the plan. `solve` takes "now" or "longer"; a stale plan is from before the last run."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"#### {summary.verdict(result)}" + " :gray-badge[Before your change]" * is_stale, width="stretch"
        )
        is_settled = result.status is Status.INFEASIBLE or (result.gap is not None and result.gap <= FINE_GAP)
        if wanted and wanted.plant and not (is_stale or is_settled):
            st.button("Search longer", icon=":material/play_arrow:", on_click=solve, args=["longer"])
        download_menu("plant", _FORMS, plant_bytes, result)
    with st.container():
        if result.fits:
            _figures(result, earlier)
        else:
            lacking, advice = summary.overload_sentences(result)[:-2], summary.overload_sentences(result)[-2:]
            lines = [*(f"**{literal(text)}**" for text in lacking[:5]), literal(" ".join(advice))]
            st.error("  \n".join(lines), icon=":material/warning:")
    concerns = summary.concerns(result)
    names = ["Load", "Schedule", "Orders", "Items", "Need attention"]
    load, schedule, orders, items, attention = st.tabs(names, key="catalogue.plant.tab", on_change="rerun")
    for tab, draw in (
        (load, partial(load_tab, result, wanted, partial(solve, "now"), is_running)),
        (schedule, partial(_schedule, result)),
        (orders, partial(_table, result.to_frame, "orders")),
        (items, partial(_table, result.to_frame, "items")),
        (attention, partial(_attention, concerns)),
    ):
        if tab.open:
            with tab:
                draw()
    for note in filter(None, [summary.proof_text(result) if result.fits else None, *result.notes]):
        st.caption(f":blue[:material/info:] {literal(note)}")


def _figures(result: PlantResult, earlier: PlantResult | None) -> None:
    assert result.cost is not None and result.gap is not None
    change = result.cost - earlier.cost if earlier and earlier.cost is not None else 0.0
    delivered = [item.validation["service_level"] for item in result.items if item.validation]
    with st.container(horizontal=True):
        st.metric(
            "Plan cost",
            quantity(result.cost),
            f"{'-' if change < 0 else '+'}{quantity(abs(change))} since the last plan"
            if abs(change) > 1e-6 * result.cost
            else None,
            "inverse",
            help=f"Production, set-ups and holding, and {quantity(result.overtime_cost)} for overtime.",
            border=True,
            height="stretch",
        )
        figures = {
            "Cost of sharing": (quantity(result.cost - (result.cost_alone or 0)), summary.sharing(result)),
            "Gap": (percent(result.gap), summary.proof_text(result)),
            "Service delivered": (
                percent(float(np.mean(delivered)), 1),
                "The share of fresh demand paths on which an item never runs short, as the mean over items.",
            ),
            "Need attention": (
                f"{len(summary.concerns(result)):,}",
                "Items that are left out or late, or have a promise in doubt or a warning of their own.",
            ),
        }
        for name, (value, meaning) in figures.items():
            st.metric(name, value, help=literal(meaning or ""), border=True, height="stretch")


def _page(count: int, size: int, key: str) -> int:
    """The first entry of the page that is chosen."""
    pages = -(-count // size)
    return size * (st.pagination(pages, key=f"catalogue.plant.{key}.{pages}") - 1) if pages > 1 else 0


def _schedule(result: PlantResult) -> None:
    st.caption(literal(f"Lots by period of arrival. {summary.sharing(result) or ''}"))
    show(schedule_chart(result, _page(len(result.items), MOST_ROWS, "schedule")), key="catalogue.schedule")
    if any(item.has_moved for item in result.items):
        with st.expander("The lots that moved"):
            _table(result.to_frame, "moves")


def _table(frame_of: Callable[[str], pd.DataFrame], kind: str) -> None:
    frame, config = frame_of(kind), st.column_config
    frame = frame.reset_index() if frame.index.name else frame
    numbers = frame.select_dtypes("number")
    frame = frame.round(
        {
            name: 0 if column.abs().median() >= 100 else 2
            for name, column in numbers.items()
            if name not in _SHARES
        }
    )
    frame = frame.assign(**{name: 100 * frame[name] for name in _SHARES if name in frame})
    columns: dict[str, Any] = dict.fromkeys(numbers, config.NumberColumn(format="localized"))
    columns |= dict.fromkeys(_SHARES, config.NumberColumn(format="%.1f%%"))
    st.dataframe(
        frame,
        key=f"catalogue.plant.{kind}",
        column_config=columns,
        hide_index=True,
        placeholder="",
        height=min(35 * len(frame) + 38, 563),
    )


def _attention(concerns: dict[str, str]) -> None:
    if not concerns:
        st.caption("No item needs attention.")
    rows = st.container(gap="xsmall")
    for item, why in list(concerns.items())[_page(len(concerns), PER_PAGE, "attention") :][:PER_PAGE]:
        with rows, st.container(border=True, gap="xxsmall"):
            st.markdown(f"**{literal(item)}**")
            st.caption(literal(why))
