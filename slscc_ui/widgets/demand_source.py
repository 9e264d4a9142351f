"""The file that the Demand and Backtest pages share: an upload, or the synthetic history."""

from dataclasses import replace

import streamlit as st

from slscc_core.reading import ReadError, Reading, ReadOptions, read_bytes, read_file
from slscc_core.storage.folders import SAMPLES
from slscc_ui.widgets.shared_files import offer, share
from slscc_ui.widgets.text import literal
from slscc_ui.widgets.upload import held, upload

SLOT, SENT = "demand", "demand.sent"


def chosen_file(label: str, prefer: str | None = None) -> Reading | None:
    """Offer an upload or the synthetic history, and return the one chosen as read, or None.

    A page that prefers a history gets the past sales of a file that has a forecast too.
    """
    if st.session_state.get("demand.sample"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/science: **Synthetic sample.** {_sample().summary()}.", width="content")
            st.button(
                "Use my own file", type="tertiary", icon=":material/upload:", on_click=_use, args=[False]
            )
        return _sample()
    offer("Catalogue", SLOT)
    reading = upload(SLOT, label, prefer)
    share("Demand", SLOT, reading)
    if not held(SLOT):
        st.button("Try a synthetic history", icon=":material/science:", on_click=_use, args=[True])
    elif reading and reading.actual_column and prefer == "history" and (file := held(SLOT)):
        return _sales(*file, reading)
    return reading


def catalogue_button(reading: Reading) -> None:
    """For an upload of several items, draw a button that takes it to the Catalogue page, under `SENT`."""
    if len(reading.series) < 2 or st.session_state.get("demand.sample"):
        return
    meaning = "On the Catalogue page, with your answers and edits. An item table and machines go there."
    label = f"Plan all {len(reading.series):,} items"
    if st.button(label, help=meaning, icon=":material/inventory_2:", width="stretch"):
        st.session_state[SENT] = held(SLOT), reading
        st.switch_page("pages/catalogue.py")


def _sales(name: str, data: bytes, options: ReadOptions, forecast: Reading) -> Reading | None:
    """The past sales beside a forecast. The slot keeps the forecast, which the Demand page plans."""
    column = str(forecast.actual_column)
    if "sheet" in forecast.choices:
        options = replace(options, sheet=options.sheet or forecast.choices["sheet"].text)
    st.caption(f"The sales in {literal(column)} are used, and not the forecast beside them.")
    try:
        return _read(data, name, replace(options, kind="history", quantity_column=(column,)))
    except ReadError as error:
        st.error(literal(error.sentence))
        return None


@st.cache_resource(show_spinner="Reading", max_entries=1)
def _read(data: bytes, name: str, options: ReadOptions) -> Reading:
    return read_bytes(data, name, options)


def _use(sample: bool) -> None:
    st.session_state["demand.sample"] = sample


@st.cache_resource(show_spinner=False)
def _sample() -> Reading:
    reading = read_file(SAMPLES / "history.csv")
    labelled = {name: replace(series, item=f"{name} (synthetic)") for name, series in reading.series.items()}
    return replace(reading, series=labelled)
