"""The planning page's Download menu."""

import re
from functools import partial

import streamlit as st

from slscc_core.exports.case_file import case_json
from slscc_core.exports.files import plan_bytes
from slscc_core.planning.plan import Plan
from slscc_core.planning.saved_forecast import saved_forecast
from slscc_core.planning.service_text import page_sentences
from slscc_core.planning.working_case import WorkingCase
from slscc_ui.session import state
from slscc_ui.session.workers import shared_pool
from slscc_ui.widgets.csv_style import decimal_comma_choice

_JSON = "application/json"
_FORMS = {
    ".xlsx": ("Excel workbook", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ".csv": ("Plan as CSV", "text/csv"),
    ".html": ("Report with charts", "text/html"),
}


def download_menu(plan: Plan | None) -> None:
    """Draw the menu that downloads the plan and the case file.

    Files are built on the click. Without a plan, only the case can be had.
    """
    work = state.work()
    case = work.case
    stem = re.sub(r"\W+", "-", (case.name or "").lower())[:60].strip("-") or "slscc"
    button = partial(st.download_button, on_click="ignore", type="tertiary", icon=":material/download:")
    with st.popover("Download", icon=":material/download:"):
        files, comma = st.container(), decimal_comma_choice()
    with files:
        for suffix, (label, mime) in _FORMS.items():
            data = partial(_export, suffix, plan, work, comma) if plan else b""
            button(label, data, f"{stem}-plan{suffix}", mime, disabled=plan is None)
        button("Case file", partial(_case_file, work), f"{stem}.json", _JSON)
        if work.has_forecast:
            alone = "A case file without the history and the demand model. Older versions open it too."
            button("Scenarios only", partial(case_json, case), f"{stem}-scenarios.json", _JSON, help=alone)


def _case_file(work: WorkingCase) -> str:
    return case_json(work.case, saved_forecast(work, work.case))


def _export(suffix: str, plan: Plan, work: WorkingCase, decimal_comma: bool) -> bytes:
    return shared_pool().call(
        plan_bytes,
        suffix,
        plan.case,
        plan.result,
        remarks=page_sentences(plan),
        decimal_comma=decimal_comma,
        work=work,
    )
