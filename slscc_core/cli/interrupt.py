"""A command's watch: Ctrl-C as a polite cancel, and notices on standard error."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from slscc_core.runtime.progress import Notice, Watch


@contextmanager
def cancel_on_interrupt() -> Iterator[Watch]:
    """The first Ctrl-C cancels, which gives the best plan so far; a second ends the program."""
    said: set[Notice] = set()

    def report(event: object) -> None:
        if isinstance(event, Notice) and event not in said:
            said.add(event)
            print(f"slscc: {event.text}", file=sys.stderr, flush=True)

    if threading.current_thread() is not threading.main_thread():
        yield Watch(report)
        return
    pressed = threading.Event()

    def cancel(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    before = signal.signal(signal.SIGINT, cancel)
    try:
        yield Watch(report, pressed.is_set)
    finally:
        signal.signal(signal.SIGINT, before)
