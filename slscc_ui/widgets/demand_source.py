"""The file that the Demand and Backtest pages share: an upload, or the synthetic history."""

from dataclasses import replace

import streamlit as st

from slscc_core.reading import Reading, read_file
from slscc_core.storage.folders import SAMPLES
from slscc_ui.widgets.upload import upload

SLOT = "demand"


def chosen_file(label: str, prefer: str | None = None) -> Reading | None:
    """Offer an upload or the synthetic history, and return the one chosen as read, or None."""
    if st.session_state.get("demand.sample"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/science: **Synthetic sample.** {_sample().summary()}.", width="content")
            st.button(
                "Use my own file", type="tertiary", icon=":material/upload:", on_click=_use, args=[False]
            )
        return _sample()
    reading = upload(SLOT, label, prefer)
    if reading is None:
        st.button("Try a synthetic history", icon=":material/science:", on_click=_use, args=[True])
    return reading


def _use(sample: bool) -> None:
    st.session_state["demand.sample"] = sample


@st.cache_resource(show_spinner=False)
def _sample() -> Reading:
    reading = read_file(SAMPLES / "history.csv")
    labelled = {name: replace(series, item=f"{name} (synthetic)") for name, series in reading.series.items()}
    return replace(reading, series=labelled)
