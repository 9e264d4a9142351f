"""The Next period tab: close a period, see what changed since the last plan, and freeze its first lots."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

from slscc_core.common.checks import LARGEST
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, listed, quantity
from slscc_core.demand.model import in_whole_units
from slscc_core.model.evaluate import expected_demand
from slscc_core.model.summary import period_name
from slscc_core.planning.plan import Plan
from slscc_core.planning.routine.closing import close_period, close_with_history, new_sales, source_of
from slscc_core.planning.routine.ledger import FollowedPlan
from slscc_core.planning.routine.lot_changes import LastPlan, LotChange, changes_sentence, lot_changes
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading import Reading
from slscc_ui.session import state
from slscc_ui.widgets import routine
from slscc_ui.widgets.running import forget, run_job
from slscc_ui.widgets.shared_files import offer
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.upload import clear, upload

_CLOSING, _HISTORY = "routine.closing", "routine.history"


def routine_tab(plan: Plan | None, current: bool) -> None:
    """Draw the tab. Only a plan that is `current` can be closed or compared."""
    if plan is None or not current:
        st.caption("A period can be closed once the plan is up to date.")
        return
    evaluation, work = plan.result.evaluation, state.work()
    assert evaluation
    followed = FollowedPlan(work.case, evaluation.production, evaluation.rule)
    _finish_closing(work)
    closing, changes = st.columns(2, gap="medium", border=True)
    with closing:
        expected = float(expected_demand(plan.case, evaluation)[0])
        _form(work, followed, round(expected, 0 if in_whole_units(plan.case.demand) else 12))
    with changes:
        _changes(plan)
    if (source := source_of(work)) and not source.series.is_forecast:
        _longer_history(work, followed)


def changes_caption(plan: Plan) -> None:
    """Say in a line what changed since the last plan and what is frozen, if anything is."""
    found, frozen = _found(plan), len(plan.case.frozen_lots)
    parts = [] if found is None else [changes_sentence(found)]
    parts += [f"{counted(frozen, 'period')} frozen."] * bool(frozen)
    if parts:
        st.caption(f":blue[:material/update:] {' '.join(parts)} See **Next period**.")


def _last_plan() -> LastPlan | None:
    last, periods = state.work().last_plan, state.work().case.periods
    return last if last and last.periods[: len(periods)] == periods[: len(last.periods)] else None


def _found(plan: Plan) -> list[LotChange] | None:
    last = _last_plan()
    return lot_changes(last, plan.case, plan.production) if last else None


def _form(work: WorkingCase, followed: FollowedPlan, expected: float) -> None:
    case = work.case
    name, lead, key = literal(period_name(case, 0)), case.lead_time, f"routine.{case.fingerprint}"

    def field(label: str, value: float) -> float:
        meaning = routine.MEANINGS[label]
        shown = float(quantity(value).replace(",", ""))
        entered = st.number_input(label, 0.0, LARGEST, shown, 1.0, "%.10g", f"{key}.{label}.{value}", meaning)
        return value if entered == shown else entered

    st.markdown(f"**Close {name}**")
    source = source_of(work)
    # The key changes with the period, so that a second click cannot close the next one too.
    with st.form(key, border=False, enter_to_submit=False):
        with st.container(horizontal=True):
            sold = field("Sold", expected)
            arrived = field("Made", float(followed.production[0] + case.receipts[0]))
            released = (
                field("Released", float(followed.production[lead])) if 0 < lead < case.horizon else None
            )
        carries = not case.receipts[0] or routine.carry_choice(
            f"If less than the {quantity(case.receipts[0])} on order came, still expect the rest",
            value=True,
            key=f"{key}.carry",
        )
        if st.form_submit_button(routine.CLOSE, type="primary"):
            _start(work, close_period, followed, sold, arrived, released, carries)
    if source is None:
        demand = "The new last period copies an earlier one: check it under Periods and costs."
    else:
        demand = (
            "The forecast starts a period later."
            if source.series.is_forecast
            else "The forecast is refitted."
        )
    st.caption(f"The fields start from the plan. Stock, open orders and the horizon move on. {demand}")


def _longer_history(work: WorkingCase, followed: FollowedPlan) -> None:
    assert work.source
    st.markdown("**Or bring the longer history**")
    own = work.source.series

    def is_longer(reading: Reading) -> bool:
        series = reading.series.get(own.item)
        return series is not None and not series.is_forecast and own.periods[-1] in series.periods[:-1]

    offer("Catalogue", _HISTORY, suits=is_longer)
    if not (reading := upload(_HISTORY, "Sales history", prefer="history")):
        return
    try:
        only = len(reading.with_series().series) == 1
        series = reading.series_named(None if only else own.item)
        sales = new_sales(work.source, series)
        opening = followed.after(sales)
    except InputError as error:
        st.info(literal(str(error)))
        return
    closed = work.case.periods[: len(sales) - 1]
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(literal(f"Close {listed(closed)}") if closed else "Take the new sales", type="primary"):
            _start(work, close_with_history, followed, series)
        st.caption(
            literal(
                f"{series.item} sold {quantity(float(np.sum(sales)))}. If the plan was followed, the "
                f"stock is now {quantity(opening.initial_stock)}. If not, correct it in the sidebar."
                + f" Open orders of {quantity(opening.due)} are taken to have arrived."
                * bool(opening.due)
            )
        )


def _start(work: WorkingCase, close: Callable[..., WorkingCase], *arguments: Any) -> None:
    forget(_CLOSING)
    st.session_state[_CLOSING] = (work, close, arguments)
    st.rerun()


def _finish_closing(work: WorkingCase) -> None:
    """A long history takes a while to fit, so a worker does that."""
    asked_of, close, arguments = st.session_state.get(_CLOSING, (None, close_period, ()))
    if asked_of is not work:
        return
    try:
        moved = run_job(_CLOSING, id(work), close, work, *arguments, label="Moving on")
    except InputError as error:
        del st.session_state[_CLOSING]
        st.error(literal(str(error)))
        return
    if moved:
        del st.session_state[_CLOSING]
        clear(_HISTORY)
        state.put(moved, undoable=True)
        st.rerun()


def _changes(plan: Plan) -> None:
    st.markdown("**Since the last plan**")
    last, found, frozen = _last_plan(), _found(plan), len(plan.case.frozen_lots)
    if last is None or found is None:
        st.caption("Once a period is closed, this lists the lots that are new, moved, resized or cancelled.")
        if frozen:
            st.button("Release the frozen lots", on_click=lambda: state.edit(frozen_lots=()))
        return
    with st.container(height=260 if len(found) > 9 else "content", border=False):
        st.markdown("\n".join(f"- {literal(str(change))}" for change in found) or changes_sentence(found))
    if "reorder" in (last.policy, plan.policy):
        st.caption(routine.RULE_COMPARED)
    if last.policy == "fixed" and last.lots:
        most = min(len(last.lots), plan.case.horizon)
        routine.freeze_field("routine.freeze", frozen, most, lambda n: state.edit(frozen_lots=last.frozen(n)))
    st.caption("Undo, in the sidebar, opens the period again.")
