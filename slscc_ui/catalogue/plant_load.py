"""The Load tab of a plant: before and after, what an hour is worth, and the capacity to change."""

from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd
import streamlit as st

from slscc_core.charts.plant import load_chart, price_chart
from slscc_core.plant import tables
from slscc_core.plant.parts import Resource
from slscc_core.plant.result import PlantResult
from slscc_core.reading.meaning.resource_table import ResourceRow
from slscc_ui.catalogue.editors import amount_column, set_resource_rows
from slscc_ui.catalogue.inputs import Inputs
from slscc_ui.session import state
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.table_editor import table_editor
from slscc_ui.widgets.text import literal

MOST_SIDE_BY_SIDE = 6  # resources to choose from
_CHOSEN, _PILLS = "catalogue.resource", "catalogue.closed"
_ROWS = {"capacity": "Capacity", "overtime": "Most overtime"}


def load_tab(result: PlantResult, wanted: Inputs | None, solve: Callable[[], None], is_running: bool) -> None:
    """Draw one resource's load and prices. A change to its capacity calls `solve`."""
    resource = tables.resource_named(result, _choice(result))
    before, after = st.columns(2, gap="medium")
    with before:
        st.markdown("**Before:** each item planned by itself")
        show(load_chart(result, resource, alone=True), key="catalogue.load.before")
    with after:
        st.markdown("**After:** all items together" + ("" if result.fits else " :red-badge[Overloaded]"))
        show(load_chart(result, resource), key="catalogue.load.after")
    known = {own.name: own for own in wanted.plant.resources} if wanted and wanted.plant else {}
    if wanted and resource.name in known:
        with st.container(border=True):
            busy = ":blue-badge[:material/progress_activity: Planning again]"
            then = busy if is_running else "The plant is then planned again."
            st.markdown(f"**Change the hours of {literal(resource.name)}.** {then}")
            _capacity(wanted, known[resource.name], solve)
    if result.fits:
        st.markdown(f"**What one more hour of {literal(resource.name)} is worth**")
        if any(resource.price):
            show(price_chart(result, resource), key="catalogue.price")
            st.caption(
                "The prices behind the bound. They are estimates, as set-ups come whole: "
                "change the capacity above to see what it really saves."
            )
        else:
            st.caption("Nothing, by the prices behind the bound: it has time to spare in every period.")


def _choice(result: PlantResult) -> str:
    """At first, the resource that lacks most time, or else the one whose time is worth most."""
    names = [resource.name for resource in result.resources]
    if st.session_state.get(_CHOSEN) not in names:
        scarcest = max(result.resources, key=lambda resource: (sum(resource.overload), sum(resource.price)))
        st.session_state[_CHOSEN] = scarcest.name
    binding = bound(
        f"{_CHOSEN}.field", st.session_state[_CHOSEN], partial(st.session_state.__setitem__, _CHOSEN)
    )
    if len(names) > MOST_SIDE_BY_SIDE:
        st.selectbox("Resource", names, width=320, **binding)
    elif len(names) > 1:
        st.segmented_control(
            "Resource", names, format_func=literal, required=True, label_visibility="collapsed", **binding
        )
    return st.session_state[_CHOSEN]


def _capacity(wanted: Inputs, resource: Resource, solve: Callable[[], None]) -> None:
    assert wanted.plant is not None
    periods, rows = wanted.plant.periods, list(wanted.resource_rows)

    def put(period: str, **figures: float | None) -> None:
        """Set figures in the resource's row for one period. None goes back to its usual figure."""
        own = [row for row in rows if (row.resource.strip(), row.period) == (resource.name, period)]
        row = (own[0] if own else ResourceRow(resource.name, period))._replace(**figures)  # type: ignore[arg-type]
        rows[:] = [other for other in rows if other not in own] + [row] * any(x is not None for x in row[2:5])
        set_resource_rows(rows, periods)
        solve()

    closed = [period for period, time in zip(periods, resource.capacity, strict=True) if time == 0]
    has_usual = any(row.resource.strip() == resource.name and not row.period and row.capacity for row in rows)

    def close(chosen: list[str]) -> None:
        for period in set(chosen) - set(closed):
            put(period, capacity=0.0, overtime=None)
        for period in set(closed) - set(chosen):
            put(period, capacity=None if has_usual else max(resource.capacity), overtime=None)

    table = pd.DataFrame(
        [getattr(resource, key) for key in _ROWS], columns=[f"t{t}" for t in range(len(periods))], dtype=float
    )
    table.insert(0, "Hours", list(_ROWS.values()))

    def change(edited: pd.DataFrame) -> None:
        for t, period in enumerate(periods):
            for key, old, new in zip(_ROWS, table[f"t{t}"], edited[f"t{t}"], strict=True):
                if new != old:
                    put(period, **{key: None if pd.isna(new) else new})

    columns = {f"t{t}": amount_column(period) for t, period in enumerate(periods)}
    table_editor("catalogue.hours", table, change, column_config=columns, disabled=["Hours"])
    _closed_pills(periods, closed, close)


def _closed_pills(periods: Sequence[str], closed: list[str], close: Callable[[list[str]], None]) -> None:
    """A new widget whenever the periods close by other means: a value sent to one could undo a click."""
    version, first = st.session_state.get(_PILLS, (0, closed))
    shown = st.session_state.get(f"{_PILLS}.{version}")
    if shown is None or set(shown) != set(closed) or not set(first) <= set(periods):
        version, first = version + 1, closed
    st.session_state[_PILLS], key = (version, first), f"{_PILLS}.{version}"

    def changed() -> None:
        with state.reported():
            close(st.session_state[key])

    st.pills(
        "Closed periods",
        periods,
        selection_mode="multi",
        default=first,
        format_func=literal,
        key=key,
        on_change=changed,
    )
