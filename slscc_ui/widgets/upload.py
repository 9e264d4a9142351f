"""Take a file or pasted text, and show what was understood."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from slscc_core.charts.preview import preview_chart
from slscc_core.reading import Question, ReadError, Reading, ReadOptions, read_bytes
from slscc_core.reading.raw.archives import is_plain
from slscc_core.reading.raw.limits import MAX_BYTES
from slscc_core.storage.folders import SAMPLES
from slscc_ui.widgets.column_widths import text_widths
from slscc_ui.widgets.figures import show
from slscc_ui.widgets.running import forget, run_job
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.upload_answers import Answers, earlier_answers, keep_answers
from slscc_ui.widgets.upload_choices import ask, corrections, period_choice

_SMALL = 30_000  # bytes of text that are read sooner than a worker could be asked


@dataclass
class _File:
    name: str
    data: bytes
    options: ReadOptions
    key: str = field(default_factory=lambda: uuid4().hex)
    outcome: Reading | ReadError | None = None
    untried: list[Answers] = field(default_factory=list)  # of earlier files, which this one may continue
    answers: Answers | None = None  # its own in the workspace
    continues: str | None = None  # the file whose answers it took
    has_new_answers: bool = False

    def correct(self, **changes: Any) -> None:
        self.options, self.outcome = replace(self.options, **changes), None
        self.untried, self.continues, self.has_new_answers = [], None, True


def upload(
    slot: str,
    label: str = "Demand file",
    prefer: str | None = None,
    check: Callable[[Reading], object] | None = None,
) -> Reading | None:
    """The slot's file as read, or None while there is none, or a question or fault is open.

    `prefer` is the kind to take for a file that does not show its own. The file stays in the slot
    across pages, which `st.file_uploader` alone would not do. `check` may raise a question or fault that
    only shows beside another file.
    """
    file: _File | None = st.session_state.get(f"{slot}.file")
    if file is None:
        _offer(slot, label, prefer)
        return None
    with st.container(border=True, gap="xsmall"):
        heading = st.container(horizontal=True, vertical_alignment="center")
        outcome = _read(slot, file)
        if check and isinstance(outcome, Reading):
            try:
                check(outcome)
            except ReadError as error:
                outcome = error
        with heading:
            summary = f"**{literal(file.outcome.summary())}** · " if isinstance(file.outcome, Reading) else ""
            st.markdown(summary + literal(file.name), width="stretch")
            with st.container(horizontal=True, vertical_alignment="center", width="content"):
                adjusting = _tools(slot, file)
        if isinstance(outcome, Reading):
            _understood(slot, file, outcome)
        elif isinstance(outcome, Question):
            ask(file.key, outcome, file.options, file.correct)
        elif outcome is not None:
            hint = " **Adjust** changes how the file is read." if outcome.option else ""
            st.error(literal(outcome.sentence) + hint)
        if adjusting and outcome is not None:
            corrections(file.key, outcome, file.options, file.correct)
    return outcome if isinstance(outcome, Reading) else None


def held(slot: str) -> tuple[str, bytes, ReadOptions] | None:
    """The name, content and corrections of the slot's file; None if it has none."""
    file: _File | None = st.session_state.get(f"{slot}.file")
    return (file.name, file.data, file.options) if file else None


def hold(slot: str, name: str, data: bytes, options: ReadOptions) -> None:
    """Put a file in the slot, as if it had been uploaded."""
    st.session_state[f"{slot}.file"] = _File(name, data, options)


def amend(slot: str, reading: Reading) -> None:
    """Keep this in place of what was read from the slot's file, until the file is read again."""
    st.session_state[f"{slot}.file"].outcome = reading


def clear(slot: str) -> None:
    """Empty the slot."""
    st.session_state.pop(f"{slot}.file", None)
    forget(f"{slot}.read")


def _tools(slot: str, file: _File) -> bool:
    """Returns whether the corrections are unfolded."""
    outcome = file.outcome
    if isinstance(outcome, Reading) and len(rows := outcome.listing()) > 1:
        with st.popover("Values" if outcome.kind == "costs" else "Totals", type="tertiary"):
            table = pd.DataFrame(rows)
            columns = text_widths(table) | {"Total": st.column_config.NumberColumn(format="localized")}
            st.dataframe(table, width=520, hide_index=True, column_config=columns, placeholder="")
    # The switch is there while the file is read again, so that it keeps its state.
    adjusting = not (isinstance(outcome, Reading) and outcome.kind == "case") and st.toggle(
        "Adjust", key=file.key
    )
    st.button(
        "Another file", f"{slot}.clear", on_click=clear, args=[slot], type="tertiary", icon=":material/close:"
    )
    return adjusting


def _offer(slot: str, label: str, prefer: str | None) -> None:
    chosen, pasted = f"{slot}.chosen", f"{slot}.pasted"

    def keep(name: str, data: bytes) -> None:
        hold(slot, name, data, ReadOptions(prefer=prefer))
        if prefer in (None, "history"):
            st.session_state[f"{slot}.file"].untried = earlier_answers()

    def take_file() -> None:
        if file := st.session_state[chosen]:
            keep(file.name, file.getvalue())

    def take_text() -> None:
        if (text := st.session_state[pasted]).strip():
            keep("Pasted table", text.encode(errors="replace"))

    formats = "CSV, Excel, Parquet or a case file, also zipped. You can check and correct how it is read."
    st.file_uploader(label, key=chosen, on_change=take_file, help=formats, max_upload_size=MAX_BYTES // 10**6)
    with st.container(horizontal=True):
        with (
            st.popover("Paste a table", icon=":material/content_paste:"),
            st.form(f"{slot}.paste", border=False, width=460),
        ):
            st.text_area("Cells copied from a spreadsheet, with their headings", key=pasted, height=180)
            st.form_submit_button("Read it", type="primary", on_click=take_text)
        if prefer in (None, "scenarios"):
            template = SAMPLES / "scenario_template.csv"
            st.download_button(
                "Scenario template",
                template.read_bytes(),
                template.name,
                "text/csv",
                key=f"{slot}.template",
                icon=":material/download:",
                on_click="ignore",
            )


def _read(slot: str, file: _File) -> Reading | ReadError | None:
    """None while a worker reads."""
    file.outcome = file.outcome or _read_with(slot, file, file.options)
    while file.outcome and file.untried:
        if (earlier := file.untried[0]).may_suit(file.outcome):
            options = replace(earlier.options, prefer=file.options.prefer)
            if (again := _read_with(slot, file, options)) is None:
                return None
            if earlier.are_repeated_in(again):
                file.correct(**vars(options))
                file.outcome, file.answers, file.continues = again, earlier, earlier.name
        del file.untried[:1]
    if file.has_new_answers and isinstance(file.outcome, Reading) and file.outcome.kind == "history":
        answers = Answers.of(file.name, file.options, file.outcome)
        keep_answers(answers, instead_of=file.answers)
        file.answers, file.has_new_answers = answers, False
    return file.outcome


def _read_with(slot: str, file: _File, options: ReadOptions) -> Reading | ReadError | None:
    arguments = file.data, file.name, options
    outcome: Reading | ReadError | None
    try:
        if len(file.data) <= _SMALL and is_plain(file.data):
            outcome = read_bytes(*arguments)
        else:
            outcome = run_job(f"{slot}.read", (file.key, options), read_bytes, *arguments, label="Reading")
    except ReadError as error:
        outcome = error
    if outcome is not None:
        forget(f"{slot}.read")  # so that a large reading is not held twice
    return outcome


def _understood(slot: str, file: _File, reading: Reading) -> None:
    charted = bool(reading.totals or reading.period_settings)
    words, *picture = st.columns((3, 2) if charted else 1, gap="medium")
    with words:
        st.markdown(literal(reading.description()))
        period_choice(file.key, reading, file.options, file.correct)
        carried = [f"Read with your answers for {file.continues}, whose figures it repeats."]
        if notes := [*carried * bool(file.continues), *reading.notes]:
            st.markdown("\n".join(f"- :small[{literal(note)}]" for note in notes))
    if picture:
        with picture[0]:
            show(preview_chart(reading), key=f"{slot}.preview")
