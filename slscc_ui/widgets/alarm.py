"""Run a fragment once more, when the browser has nothing left to draw and the user pauses.

`run_every` does not fit: it rings while charts are still being drawn, and only a run of the whole page
stops it.
"""

import time

import streamlit as st

# Charts are drawn in several steps. A chain of short timers is held up by each, where one long timer is not.
# Input starts the chain again: Streamlit would merge a widget's change with the alarm, and run the fragment
# alone. Widgets send their changes up to 200 ms late.
_SCRIPT = """
export default function ({ setTriggerValue }) {
    const listening = new AbortController();
    let timer;
    const stop = () => {
        clearTimeout(timer);
        listening.abort();
    };
    const wait = left => {
        clearTimeout(timer);
        if (left) {
            timer = setTimeout(wait, 25, document.hidden ? 0 : left - 1);
        } else {
            stop();
            setTriggerValue("rang", true);
        }
    };
    for (const input of ["keydown", "input", "paste", "pointerdown", "pointerup"])
        addEventListener(input, () => wait(24), { capture: true, signal: listening.signal });
    wait(12);
    return stop;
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
