"""Run a fragment once more, when the browser has nothing left to draw.

`run_every` does not fit: it rings while charts are still being drawn, and only a run of the whole page
stops it.
"""

import time

import streamlit as st

# Charts are drawn in several steps. A chain of short timers is held up by each, where one long timer is not.
_SCRIPT = """
export default function ({ setTriggerValue }) {
    let timer;
    const wait = left => {
        if (left && !document.hidden) timer = setTimeout(wait, 25, left - 1);
        else timer = setTimeout(setTriggerValue, 25, "rang", true);
    };
    wait(12);
    return () => clearTimeout(timer);
}
"""


def set_alarm(name: str) -> None:
    """Have the fragment that calls this run again, with `rang` true. Setting it anew puts that off."""
    alarm = st.components.v2.component("alarm", js=_SCRIPT)
    with st.container(key=f"alarm_{name}"):
        alarm(key=f"{name}.alarm", data=time.monotonic(), on_rang_change=lambda: None)


def rang(name: str) -> bool:
    """Whether the alarm caused this run."""
    return bool(st.session_state.get(f"{name}.alarm", {}).get("rang"))
