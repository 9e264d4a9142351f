"""The fields that correct how a file is read, and the questions that a file cannot settle."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from slscc_core.reading import Question, ReadError, Reading, ReadOptions
from slscc_core.reading.options import COUNT_ROWS, EVERY, NO_COLUMN, VALUES, Choice, Head
from slscc_ui.widgets.column_widths import text_widths
from slscc_ui.widgets.text import literal

Correct = Callable[..., None]

_LABELS = {
    "sheet": "Sheet",
    "kind": "Kind",
    "layout": "Layout",
    "period_column": "Period columns",
    "item_column": "Name column",
    "quantity_column": "Demand columns",
    "probability_column": "Probability column",
    "probabilities": "Probabilities",
    "firm_periods": "Firm periods",
    "lower_column": "Lower bound",
    "upper_column": "Upper bound",
    "spread_column": "Standard deviation",
    "interval": "Between the bounds, %",
    "measure": "Measure",
    "holding_unit": "Holding cost unit",
    "lead_time_unit": "Lead time unit",
    "frequency": "Period length",
    "first_period": "First period",
    "last_period": "Last period",
    "missing": "Missing figures",
    "returns": "Returns",
    "sign": "Signs",
    "where": "Only rows where",
    "date_order": "Dates",
    "decimal": "Decimal mark",
    "header_row": "Row of column names",
    "separator": "Separator",
    "encoding": "Encoding",
}
_SEVERAL = ("period_column", "quantity_column", "where")
_NONE = {NO_COLUMN: "None"}
_EXTRA = {
    "item_column": {NO_COLUMN: "None: add all up"},
    "quantity_column": {COUNT_ROWS: "Count the rows"},
    "measure": {EVERY: "All: add them up"},
    "lower_column": _NONE,
    "upper_column": _NONE,
    "spread_column": _NONE,
}
# Columns that were chosen mean nothing once one of these changes.
_RESHAPING = ("sheet", "separator", "encoding", "header_row", "layout")
_ASKED_BY_BUTTON = 8
_PLANNED_BY = ("day", "week", "month")


def ask(key: str, question: Question, options: ReadOptions, correct: Correct) -> None:
    """Put a question about the file to the user, and pass the answer to `correct` as a read option.

    The file's first rows stand under it.
    """
    _answers(key, question, options, correct)
    if question.log.head:
        _first_rows(question.log.head)


def period_choice(key: str, reading: Reading, options: ReadOptions, correct: Correct) -> None:
    """Offer to add a history of single days up to weeks or months, as most who export one want."""
    if reading.kind == "history" and (reading.frequency == "day" or options.frequency in _PLANNED_BY):
        field = f"{key}.planned_by.{reading.frequency}"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("**Plan in**", width="content")
            st.segmented_control(
                "Plan in",
                _PLANNED_BY,
                default=reading.frequency,
                required=True,
                format_func=VALUES["frequency"].__getitem__,
                key=field,
                on_change=lambda: correct(frequency=st.session_state[field]),
                label_visibility="collapsed",
            )


def _first_rows(head: Head) -> None:
    rows, height = pd.DataFrame(head).T, min(28 * len(head) + 38, 234)
    st.dataframe(rows, height=height, row_height=28, column_config=text_widths(rows), placeholder="")


def _answers(key: str, question: Question, options: ReadOptions, correct: Correct) -> None:
    st.warning(literal(question.sentence), icon=":material/help:")
    option = question.option

    def answer(value: str) -> None:
        _set(correct, option, (*getattr(options, option), value) if option in _SEVERAL else value)

    def wording(value: str) -> str:
        meaning = question.choices[value]
        if meaning in (value, value.partition("=")[2]):  # a name stays as it is typed
            return meaning
        return f"{value} ({meaning})" if option == "sheet" else _sentence(meaning, value)

    if len(question.choices) > _ASKED_BY_BUTTON:
        field = f"{key}.answer.{option}"
        st.selectbox(
            "Answer",
            question.choices,
            None,
            wording,
            field,
            on_change=lambda: answer(st.session_state[field]),
        )
        return
    with st.container(horizontal=True):
        for value in question.choices:
            st.button(literal(wording(value)), f"{key}.answer.{value}", on_click=answer, args=[value])


def _sentence(meaning: str, value: str) -> str:
    named = meaning.startswith(f"{value.rpartition('=')[2]}: ") and value != NO_COLUMN
    return meaning if named else meaning[:1].upper() + meaning[1:]


def corrections(key: str, outcome: Reading | ReadError, options: ReadOptions, correct: Correct) -> None:
    """A field for each choice that was made or given, over the file's first rows."""
    log = outcome.log if isinstance(outcome, ReadError) else outcome
    given = [option for option in _LABELS if getattr(options, option) not in (None, ())]
    shown = {"kind", "layout", *log.choices, *given, getattr(outcome, "option", None)}
    with st.container(horizontal=True):
        for option in (option for option in _LABELS if option in shown):
            choice = log.choices.get(option, Choice(None))
            _field(
                f"{key}.{option}.{getattr(options, option)}",
                option,
                choice,
                getattr(options, option),
                correct,
            )
    if given:
        st.button("Undo all corrections", f"{key}.reset", on_click=partial(correct, **_unset(given)))
    if log.head and not isinstance(outcome, Question):
        _first_rows(log.head)


def _unset(options: list[str]) -> dict[str, Any]:
    return {option: getattr(ReadOptions(), option) for option in options}


def _set(correct: Correct, option: str, value: Any) -> None:
    columns = [name for name in _LABELS if name.endswith("_column") or name == "where"]
    correct(**_unset(columns if option in _RESHAPING else []) | {option: value})


def _field(key: str, option: str, choice: Choice, given: Any, correct: Correct) -> None:
    """Empty means automatic, and shows in grey what that came to."""
    names = VALUES.get(option, {}) | _EXTRA.get(option, {})
    found = names.get(choice.text, choice.text) or "None"

    def changed(convert: Callable[[Any], Any] = lambda value: value) -> None:
        value = st.session_state[key]
        _set(correct, option, None if value is None else convert(value))

    label = _LABELS[option]
    common: dict[str, Any] = {"key": key, "width": 184, "on_change": changed, "placeholder": found}
    if option == "interval":
        common |= {"args": [lambda value: value / 100], "placeholder": f"{100 * (choice.value or 0.8):g}"}
        st.number_input(label, 1.0, 99.9, given and 100 * given, 5.0, "%g", **common)
    elif option in ("header_row", "firm_periods"):
        st.number_input(label, 0, value=given, **common)
    elif option in ("first_period", "last_period"):
        st.text_input(label, given or "", args=[lambda text: text.strip() or None], **common)
    else:
        offered = list(dict.fromkeys([*(choice.offered or VALUES.get(option, ())), *_EXTRA.get(option, ())]))
        common["format_func"] = lambda value: names.get(value, value)
        if option in _SEVERAL:
            offered += [value for value in given if value not in offered]
            common |= {"args": [tuple], "placeholder": "Column=Value" if option == "where" else found}
            st.multiselect(label, offered, given, accept_new_options=option == "where", **common)
        else:
            offered += [given] * (given is not None and given not in offered)
            st.selectbox(label, offered, None if given is None else offered.index(given), **common)
