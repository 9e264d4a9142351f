"""Run a job for a page: in a worker, with live progress and a Cancel button."""

import math
import time
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from slscc_core.common.errors import Cancelled, InputError
from slscc_core.common.words import percent, quantity
from slscc_core.methods.base import relative_gap
from slscc_core.runtime.pool import Job
from slscc_core.runtime.progress import Notice, Progress, Step
from slscc_ui.session.tabs import TabStore
from slscc_ui.session.workers import shared_pool
from slscc_ui.widgets.fields import in_fragment_run
from slscc_ui.widgets.text import literal

T = TypeVar("T")
QUICK_SECONDS = 0.6  # a job that ends within this shows no progress at all
REMEMBERED = 6


@dataclass
class _Slot:
    """The recent jobs of one place on a page, latest last. Only the latest may still run."""

    jobs: dict[Hashable, Job] = field(default_factory=dict)
    shown: Any = None

    def select(self, key: Hashable, submit: Callable[[], Job]) -> Job:
        for other, job in list(self.jobs.items()):
            if other != key and (not job.finished.is_set() or job.cancelling or job.error):
                self.drop(other)
        self.jobs[key] = self.jobs.pop(key) if key in self.jobs else submit()
        for other in list(self.jobs)[:-REMEMBERED]:
            self.drop(other)
        return self.jobs[key]

    def drop(self, key: Hashable) -> None:
        if job := self.jobs.pop(key, None):
            shared_pool().cancel(job)

    def clear(self) -> None:
        for key in list(self.jobs):
            self.drop(key)


def _release(slots: dict[str, _Slot]) -> None:
    for slot in list(slots.values()):
        slot.clear()


_slots: TabStore[dict[str, _Slot]] = TabStore(dict, _release)


def _slot(name: str) -> _Slot:
    return _slots.mine().setdefault(name, _Slot())


def run_job(
    slot: str,
    key: Hashable,
    function: Callable[..., T],
    /,
    *args: Any,
    label: str = "Solving",
    live: Callable[[Sequence[Any]], None] | None = None,
    **kwargs: Any,
) -> T | None:
    """The value of `function(*args, watch=..., **kwargs)`, or None while it runs or if it failed.

    `key` stands for the arguments: a new key cancels the slot's running job and starts another, and
    recent values are remembered. `live` draws the events reported so far, a few times a second.
    The page reruns when the job ends. An `InputError` is raised here; other failures are shown.
    """
    place = _slot(slot)
    job = place.select(key, lambda: shared_pool().submit(function, *args, **kwargs))
    waited = time.monotonic() - job.started if job.started else 0.0
    # Always one element, so that what follows on the page keeps its place and is not rebuilt.
    box = st.empty()
    if not job.finished.wait(max(0.0, QUICK_SECONDS - waited)):
        shared_pool().keep_ready()
        with box.container():
            _progress(slot, job, label, live)
        return None
    if isinstance(job.error, InputError):
        raise job.error.with_traceback(None)
    if job.error:
        with box.container():
            (st.info if isinstance(job.error, Cancelled) else st.error)(literal(str(job.error)))
            st.button(
                "Run again", key=f"{slot}.again", icon=":material/refresh:", on_click=forget, args=[slot]
            )
        return None
    place.shown = job.value
    return job.value


def remembered(slot: str, key: Hashable) -> Any:
    """The value of the slot's recent job with this key; None if there is none, or it did not end well."""
    job = _slot(slot).jobs.get(key)
    return job.value if job and job.finished.is_set() and not (job.error or job.cancelling) else None


def previous(slot: str) -> Any:
    """The last value that `run_job` returned for the slot, to show as out of date."""
    return _slot(slot).shown


def reported(slot: str) -> Sequence[Any] | None:
    """The events so far of the slot's running job, or None if it has none."""
    running = (job for job in _slot(slot).jobs.values() if not job.finished.is_set())
    return next((job.events[:] for job in running), None)


def forget(slot: str) -> None:
    """Cancel and drop the slot's jobs, so that the next `run_job` starts afresh."""
    _slot(slot).clear()


@st.fragment(run_every=0.4)
def _progress(slot: str, job: Job, label: str, live: Callable[[Sequence[Any]], None] | None) -> None:
    # Cutting the page's own run short would drop the widgets below, and rebuild a table while it is typed in.
    if job.finished.is_set() and in_fragment_run():
        st.rerun()
    events = job.events[:]
    share, text = _status(job, events, label)
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.progress(share, literal(text))
        st.button(
            "Cancel", key=f"{slot}.cancel", disabled=job.cancelling, on_click=shared_pool().cancel, args=[job]
        )
    if live:
        live(events)


def _status(job: Job, events: Sequence[Any], label: str) -> tuple[float, str]:
    if job.started is None:
        return 0.0, "Waiting for a free worker"
    if job.cancelling:
        return 0.0, "Cancelling"
    text = f"{label}, {time.monotonic() - job.started:.0f} s"
    last = next((event for event in reversed(events) if isinstance(event, Progress | Step | Notice)), None)
    if isinstance(last, Notice):
        return 0.0, f"{text} · {last.text}"
    if isinstance(last, Step):
        return min(
            1.0, last.done / max(last.total, 1)
        ), f"{text} · {last.text or f'{last.done} of {last.total}'}"
    if last is None or math.isinf(last.cost):
        return 0.0, text
    gap = relative_gap(last.lower_bound, last.cost)
    # The bar counts the digits proven, of the four in the default gap.
    share = min(1.0, -math.log10(max(gap, 1e-4)) / 4)
    return share, f"{text} · best plan so far {quantity(last.cost)}, within {percent(gap)} of the optimum"
