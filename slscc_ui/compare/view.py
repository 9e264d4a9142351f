"""The Compare page: saved cases, and two to four of them side by side."""

from dataclasses import replace

import streamlit as st

from slscc_core.charts.comparison import cost_parts_chart, lots_chart, risks_chart, supplies_chart
from slscc_core.planning.working_case import WorkingCase
from slscc_core.storage.workspace import MAX_NAME
from slscc_core.what_if.comparison import MOST_COMPARED, Option, differences, solve_options
from slscc_ui.compare.backup import backup_panel
from slscc_ui.session import state
from slscc_ui.widgets import current_plan
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.layout import roomy_columns
from slscc_ui.widgets.running import run_job
from slscc_ui.widgets.side_by_side import caveats, figures_table, rows_table
from slscc_ui.widgets.text import literal

CHOSEN = "compare.chosen"
_CHARTS = {
    "Where the money goes": cost_parts_chart,
    "Lots": lots_chart,
    "When a shortage could happen": risks_chart,
    "Supply": supplies_chart,
}


def compare_view() -> None:
    """Draw the Compare page: save the working case, and set two to four cases side by side."""
    names = state.workspace().names()
    working = "Working case"
    while working in names:
        working += " (open)"
    save, pick = roomy_columns("cases", [2, 3], gap="small", border=True)
    with save:
        _save_form()
    with pick, st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = _chooser(names, working)
        _shelf(names)
    body = st.container()
    backup_panel()
    with body:
        _body(names, chosen, working)


def _body(names: list[str], chosen: list[str], working: str) -> None:
    if not names:
        st.info("Save the working case, change something, and the two appear here side by side.")
    elif len(chosen) < 2:
        st.info("Choose two to four cases to compare.")
    else:
        _comparison(
            {name: state.work() if name == working else state.workspace().saved(name) for name in chosen}
        )


def _save_form() -> None:
    with (
        st.form("save", border=False),
        st.container(horizontal=True, vertical_alignment="bottom", wrap=False),
    ):
        st.text_input(
            "Save the working case as",
            key="compare.name",
            max_chars=MAX_NAME,
            placeholder=state.work().case.name or "A name",
        )
        st.form_submit_button("Save", type="primary", on_click=_save)


def _chooser(names: list[str], working: str) -> list[str]:
    """Until the user chooses, the latest saved cases and the working one."""
    offered = [*names, working]
    chosen = [name for name in st.session_state.get(CHOSEN, offered[-MOST_COMPARED:]) if name in offered]
    return st.multiselect(
        "Compare",
        offered,
        max_selections=MOST_COMPARED,
        wrap=True,
        placeholder="Choose two to four",
        help="Differences are counted from the first.",
        **bound("compare.choice", chosen, lambda picked: st.session_state.update({CHOSEN: picked})),
    )


def _shelf(names: list[str]) -> None:
    with st.popover(f"Saved cases ({len(names)})", disabled=not names, key="compare.shelf"):
        for name in reversed(names):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False, width=380):
                st.markdown(literal(name), width="stretch")
                st.button("Open", key=f"compare.open.{name}", on_click=_open, args=[name])
                st.button("Delete", key=f"compare.delete.{name}", on_click=_delete, args=[name])


def _comparison(works: dict[str, WorkingCase]) -> None:
    st.markdown("**Inputs that differ**")
    if rows := differences(list(works.values())):
        rows_table(rows, list(works))
    else:
        st.caption("None. Change the working case, in the sidebar or on another page.")
    key = tuple((name, current_plan.work_key(work)) for name, work in works.items())
    options = run_job("compare", key, solve_options, works, **current_plan.solver_settings())
    if options:
        _outcomes(options)


def _outcomes(options: list[Option]) -> None:
    st.markdown("**Cost and service**")
    caveats(options)
    figures_table(options)
    if not any(option.plan for option in options):
        return
    cells = [*st.columns(2, gap="medium"), *st.columns(2, gap="medium")]
    for cell, (title, chart) in zip(cells, _CHARTS.items(), strict=True):
        with cell:
            st.markdown(f"**{title}**")
            show(chart(options), key=f"compare.{chart.__name__}")


def _save() -> None:
    work = state.work()
    name = st.session_state["compare.name"].strip() or (work.case.name or "").strip()[:MAX_NAME]
    with state.reported():
        replaced = name in state.workspace().names()
        state.workspace().save(name, replace(work, case=work.case.replace(name=name)))
        st.session_state["compare.name"] = ""
        chosen = st.session_state.get(CHOSEN)
        if chosen is not None and name not in chosen and len(chosen) < MOST_COMPARED:
            st.session_state[CHOSEN] = [*chosen, name]
        st.toast(f"Saved {literal(name)}." + " Undo opens the case that had this name." * replaced)


def _open(name: str) -> None:
    with state.reported():
        state.put(state.workspace().saved(name), undoable=True)
        st.toast(f"Opened {literal(name)}. Undo brings back what was open.")


def _delete(name: str) -> None:
    with state.reported():
        state.workspace().delete(name)
        st.toast(f"Deleted {literal(name)}. Undo opens it again.")
