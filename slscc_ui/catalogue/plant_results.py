"""A plant's plan on the Catalogue page."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from slscc_core.charts.plant import MOST_ROWS, schedule_chart
from slscc_core.common.words import percent, quantity
from slscc_core.exports.plant import marked_table, plant_bytes
from slscc_core.model.result import Status
from slscc_core.plant import summary
from slscc_core.plant.result import PlantResult
from slscc_ui.catalogue.inputs import Inputs
from slscc_ui.catalogue.opening import item_table
from slscc_ui.catalogue.plant_load import load_tab
from slscc_ui.catalogue.results import DELIVERED, download_menu
from slscc_ui.catalogue.runs import CatalogueRun
from slscc_ui.catalogue.tables import chosen_page, number_table
from slscc_ui.catalogue.tabs import concern_row, orders_to_release, result_tabs
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.text import literal

FINE_GAP = 1e-4  # of a longer search
_FORMS = {".xlsx": "Excel workbook", ".csv": "All orders as CSV"}


def plant_results(
    run: CatalogueRun,
    result: PlantResult,
    wanted: Inputs | None,
    solve: Callable[[str], None],
    is_running: bool,
) -> None:
    """Show the run's plan or, while it has none, the one before. `solve` takes "now" or "longer"."""
    is_stale = result is not run.result
    earlier = None if is_stale else run.earlier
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
            *lacking, overloaded, advice = summary.overload_sentences(result)
            lines = [*(f"**{literal(text)}**" for text in lacking[:5]), literal(f"{overloaded} {advice}")]
            st.error("  \n".join(lines), icon=":material/warning:")
    own: dict[str, Callable[[], None]] = {
        "Load": partial(load_tab, result, wanted, partial(solve, "now"), is_running),
        "Schedule": partial(_schedule, result),
        "Orders": partial(_orders, run, result),
        "Items": partial(_items, run, result),
        "Need attention": partial(_attention, run, summary.concerns(result)),
    }
    result_tabs(own, run, wanted, partial(solve, "now"))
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
            f"{'-' if change < 0 else '+'}{quantity(abs(change))} since the run before"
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
            "Service delivered": (percent(float(np.mean(delivered)), 1), DELIVERED),
            "Need attention": (
                f"{len(summary.concerns(result)):,}",
                "Items that are left out or late, or have a promise in doubt or a warning of their own.",
            ),
        }
        for name, (value, meaning) in figures.items():
            st.metric(name, value, help=literal(meaning or ""), border=True, height="stretch")


def _schedule(result: PlantResult) -> None:
    st.caption(literal(f"Lots by period of arrival. {summary.sharing(result) or ''}"))
    first = chosen_page(len(result.items), "schedule", MOST_ROWS).start
    show(schedule_chart(result, first), key="catalogue.schedule")
    if any(item.has_moved for item in result.items):
        with st.expander("The lots that moved"):
            number_table(result.to_frame("moves"), "catalogue.moves")


def _orders(run: CatalogueRun, result: PlantResult) -> None:
    head, rows = marked_table(result, "orders")
    orders = run.named(pd.DataFrame(rows, columns=head))
    is_due = orders["Release period"] == result.periods[0]
    orders_to_release(orders[is_due])
    if not is_due.all():
        with st.expander("Later orders"):
            number_table(orders[~is_due], "catalogue.later_orders", exact=True)


def _items(run: CatalogueRun, result: PlantResult) -> None:
    item_table(run, result.to_frame("items").reset_index())
    st.caption("**Open** plans an item by itself on the Plan page. The machines are not considered there.")


def _attention(run: CatalogueRun, concerns: dict[str, str]) -> None:
    if not concerns:
        st.caption("No item needs attention.")
    rows = st.container(gap="xsmall")
    for item, why in list(concerns.items())[chosen_page(len(concerns), "attention")]:
        with rows:
            concern_row(run, item, why)
