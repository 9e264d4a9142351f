"""What the runner needs of those who do the work."""

from collections.abc import Callable
from typing import Any, Protocol


class WorkerLost(Exception):
    """The process that made a call died, through the call's fault or not."""


class Call(Protocol):
    """A function call that an executor has started, to be polled, collected or cancelled."""

    def done(self) -> bool:
        """Whether the call has ended, so that `result` will not wait."""

    def result(self) -> Any:
        """What the function returned. Raises `WorkerLost`, or a `SlsccError` that ends the run."""

    def cancel(self) -> None:
        """Give the call up, as its value is no longer wanted."""


class Executor(Protocol):
    """Where the runner's calls are made: local processes or a cluster."""

    def capacity(self) -> int:
        """How many calls to have under way now."""

    def start(self, function: Callable[..., Any], *args: Any) -> Call:
        """Start a call on a worker. `function` is at module level and takes an optional `watch`."""
