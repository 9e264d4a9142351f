"""How a long command shows its progress."""

import sys
import time

from slscc_core.runtime.progress import Step


class ProgressLine:
    """A bar on a terminal; in a log, a line now and then. Always on standard error."""

    WIDTH = 24

    def __init__(self) -> None:
        self._terminal = sys.stderr.isatty()
        self._interval = 0.2 if self._terminal else 10.0
        self._shown = time.monotonic()
        self._length = 0

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *_: object) -> None:
        if self._length:
            print(" " * self._length, end="\r", file=sys.stderr, flush=True)

    def show(self, step: Step) -> None:
        """Show the step, unless one was shown just now."""
        if time.monotonic() - self._shown < self._interval:
            return
        self._shown = time.monotonic()
        if not self._terminal:
            print(step.text, file=sys.stderr, flush=True)
            return
        line = f"[{'#' * (self.WIDTH * step.done // step.total):-<{self.WIDTH}}] {step.text}"
        self._length = max(self._length, len(line))
        print(line.ljust(self._length), end="\r", file=sys.stderr, flush=True)
