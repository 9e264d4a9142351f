"""Progress, with the time that is left."""

import time
from collections.abc import Callable

from slscc_core.common.words import counted
from slscc_core.runtime.progress import Step

SETTLING_SECONDS = 2.0  # before there is an estimate


class Eta:
    """A count of the items done, with an estimate of the time left.

    The rate is counted from the first item planned, which leaves out start-up and resumed items.
    """

    def __init__(self, done: int, total: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.done, self.total = done, total
        self._clock = clock
        self._first: tuple[float, int] | None = None

    def advance(self) -> None:
        """Count one more item as done. The first one starts the clock."""
        self.done += 1
        self._first = self._first or (self._clock(), self.done)

    def step(self) -> Step:
        """The progress so far, with the time left once the rate has settled."""
        text = f"{self.done:,} of {counted(self.total, 'item')}"
        if self._first is None:
            return Step(self.done, self.total, text + ", starting" * (self.done < self.total))
        seconds, count = self._clock() - self._first[0], self.done - self._first[1]
        if count and seconds >= SETTLING_SECONDS and self.done < self.total:
            text += f", about {duration((self.total - self.done) * seconds / count)} left"
        return Step(self.done, self.total, text)


def duration(seconds: float) -> str:
    """A time in seconds, minutes or hours, as text no more exact than an estimate can be."""
    if seconds < 90:
        return f"{max(1, round(seconds)) if seconds < 10 else 5 * round(seconds / 5)} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
