"""Ctrl-C as a polite cancel."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from slscc_core.runtime.progress import UNWATCHED, Watch


@contextmanager
def cancel_on_interrupt() -> Iterator[Watch]:
    """The first Ctrl-C cancels, which gives the best plan so far; a second ends the program."""
    if threading.current_thread() is not threading.main_thread():
        yield UNWATCHED
        return
    pressed = threading.Event()

    def cancel(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    before = signal.signal(signal.SIGINT, cancel)
    try:
        yield Watch(cancelled=pressed.is_set)
    finally:
        signal.signal(signal.SIGINT, before)
