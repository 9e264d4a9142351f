"""What the runner needs of those who do the work."""

from collections.abc import Callable
from typing import Any, Protocol


class WorkerLost(Exception):
    """The process that made a call died, through the call's fault or not."""


class Call(Protocol):
    def done(self) -> bool: ...

    def result(self) -> Any:
        """Raises `WorkerLost`, or a `SlsccError` that ends the run."""

    def cancel(self) -> None: ...


class Executor(Protocol):
    def capacity(self) -> int:
        """How many calls to have under way now."""

    def start(self, function: Callable[..., Any], *args: Any) -> Call:
        """`function` is at module level and takes an optional `watch`."""
