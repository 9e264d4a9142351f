"""The Next period and Changes tabs of a catalogue or a plant: close a period, compare, and freeze lots."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from slscc_core.catalogue.closed_periods import ClosedPeriods, ClosingRow, closing_rows, goes_beyond
from slscc_core.catalogue.tables import change_frame
from slscc_core.common.checks import LARGEST
from slscc_core.common.errors import InputError
from slscc_core.common.words import label_name, listed, quantity
from slscc_core.demand.forecast import planned_periods
from slscc_core.reading import Reading
from slscc_ui.catalogue import undo
from slscc_ui.catalogue.draft import DEMAND, KINDS, draft, signature
from slscc_ui.catalogue.inputs import Inputs
from slscc_ui.catalogue.runs import CatalogueRun
from slscc_ui.catalogue.tables import number_table, table_height
from slscc_ui.session import state
from slscc_ui.widgets import routine
from slscc_ui.widgets.column_widths import text_widths
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.shared_files import offer
from slscc_ui.widgets.table_editor import table_editor
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.upload import amend, clear, held, hold, upload

_LONGER, _CARRY = "catalogue_longer", "catalogue.carry"


def next_period_tab(run: CatalogueRun, wanted: Inputs | None, solve: Callable[[], None]) -> None:
    """Draw the figures to close a period with. `solve` plans again."""
    if wanted is None or not run.plans:
        st.caption("A period can be closed once all items have been planned.")
        return
    longer = wanted.file if goes_beyond(run.plans, wanted.file) else None
    if longer is None and run.signature != signature():
        st.caption("A period can be closed once the plans are up to date.")
        return
    if wanted.file.kind == "forecast" or (longer and not held(_LONGER)):
        closing = st.container(border=True)
    elif held(_LONGER):  # what was read needs the whole width
        if (longer := _longer_history(run)) is None:
            return
        closing = st.container(border=True)
    else:
        closing, history = st.columns((2, 1), border=True)
        with history:
            st.markdown("**Or bring the longer history**")
            _longer_history(run)
    with closing:
        try:
            _form(run, longer or wanted.request.demand, longer is not None, solve)
        except InputError as error:
            st.info(literal(str(error)))


def _longer_history(run: CatalogueRun) -> Reading | None:
    offer("Demand", _LONGER, suits=partial(goes_beyond, run.plans))
    return upload(_LONGER, "It says what all items sold", KINDS[DEMAND])


def _form(run: CatalogueRun, demand: Reading, is_longer: bool, solve: Callable[[], None]) -> None:
    planned = closing_rows(run.plans, demand, is_longer)
    rows, carries = [_as_entered(row, is_longer) for row in planned], st.session_state.get(_CARRY, True)
    periods = max((row.periods for row in rows), key=len)
    name = listed([label_name(period) for period in periods])
    st.markdown(f"**Close {literal(name)}**")
    sales = "Sales are the longer history's, and the rest starts" if is_longer else "The figures start"
    st.caption(f"{sales} from the plan. Type or paste what really happened.")
    table = pd.DataFrame(
        {
            "Item": [row.item for row in rows],
            "Stock": [row.plan.case.initial_stock for row in rows],
            "Made": [row.made for row in rows],
            "Sold": [sum(row.sales) for row in rows],
            "Released": pd.Series([row.released for row in rows], dtype=float),
        }
    )
    _editor(run.named(table).dropna(axis="columns", how="all"), rows, is_longer)
    overdue = [f"{quantity(row.overdue)} of {row.item}" for row in rows if row.overdue]
    if overdue:
        routine.carry_choice(
            f"Still expect what was due and did not come: {literal(listed(overdue))}",
            **bound(f"{_CARRY}.field", carries, partial(st.session_state.__setitem__, _CARRY)),
        )
    if is_longer and (closed := draft().closed) and (differences := closed.differences(demand)):
        st.warning(
            f"The history differs from what was entered: {literal(listed(differences, 5))}. The stock went "
            "by the entries, so after closing type today's count under **Edit the items**."
        )
    if run.result and not run.result.fits:
        st.warning("These figures start from an overloaded plan. Enter what was really made.")

    def close() -> None:
        # A cell that was still open is sent with the click, so the rows are made anew.
        entered = [_as_entered(row, is_longer) for row in planned]
        with state.reported():
            if run.plans and signature() == drawn_for:  # a second click must not close again
                _close(run, entered, demand, is_longer, name)
                solve()

    drawn_for = signature()
    st.button(routine.CLOSE, f"catalogue.close.{run.id}", type="primary", on_click=close)


def _as_entered(row: ClosingRow, is_longer: bool) -> ClosingRow:
    entered = draft().entered.get(row.item, {})
    return replace(
        row,
        sales=row.sales if is_longer else (entered.get("Sold", row.sales[0]), 0.0),
        made=entered.get(_cell("Made", row), row.made),
        released=None if row.released is None else entered.get(_cell("Released", row), row.released),
    )


def _cell(column: str, row: ClosingRow) -> str:
    """What was made in one period is not what was made in two."""
    return column if column == "Sold" else f"{column} {len(row.periods)}"


def _editor(table: pd.DataFrame, rows: list[ClosingRow], is_longer: bool) -> None:
    typed = [name for name in routine.MEANINGS if name in table and not (is_longer and name == "Sold")]

    def change(edited: pd.DataFrame) -> None:
        for name in typed:
            for row, old, new in zip(rows, table[name], edited[name], strict=True):
                if pd.isna(new):  # a cleared cell goes back to the plan's figure
                    draft().entered.get(row.item, {}).pop(_cell(name, row), None)
                elif new != old:
                    draft().entered.setdefault(row.item, {})[_cell(name, row)] = float(new)

    columns = {
        name: st.column_config.NumberColumn(
            help=routine.MEANINGS.get(name),
            min_value=0.0 if name in typed else None,
            max_value=LARGEST,
            format="localized",
        )
        for name in table.select_dtypes("number")
    } | text_widths(table)
    fixed = [name for name in table if name not in typed]
    table_editor(
        "catalogue.closing", table, change, column_config=columns, disabled=fixed, height=table_height(table)
    )


def _close(run: CatalogueRun, rows: list[ClosingRow], demand: Reading, is_longer: bool, name: str) -> None:
    fields, file = draft(), held(_LONGER) if is_longer else None
    carries = st.session_state.pop(_CARRY, True)
    closed = ClosedPeriods.of(run.plans, rows, demand, is_longer, carries, fields.closed)
    undo.remember(f"Undo closing {name}", with_demand=file is not None)
    if file:
        hold(DEMAND, *file)
        amend(DEMAND, demand)
        clear(_LONGER)
    fields.closed, fields.entered = closed, {}
    fields.set_typed_stock({})
    # A forecast may run out.
    moved = closed.demand(demand).series.values()
    fields.horizon = min(len(planned_periods(series, fields.horizon)) for series in moved)


def changes_tab(
    run: CatalogueRun, closed: ClosedPeriods, wanted: Inputs | None, solve: Callable[[], None]
) -> None:
    """List the lots that differ from the last plan's, and offer to freeze its first periods."""
    fields, rules = draft(), [plan["reorder_point"] is not None for plan in closed.plans.values()]

    def freeze(count: int) -> None:
        fields.freeze = count
        solve()

    if wanted and not all(rules):
        routine.freeze_field("catalogue.freeze", fields.freeze, fields.horizon - 1, freeze)
    st.markdown("**Since the last plan,** by period of arrival, the soonest first")
    if run.changes is not None:
        if len(frame := change_frame(run.changes, run.plans)):
            frame["Was in"] = frame["Was in"].mask(frame["Was in"] == frame["Period"])
            number_table(run.named(frame), "catalogue.changes")
        else:
            st.caption("No lot has changed.")
    if any(rules):
        st.caption(routine.RULE_COMPARED)
