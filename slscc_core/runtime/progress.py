"""How every long job reports progress and hears of cancellation."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from slscc_core.common.errors import Cancelled


@dataclass(frozen=True)
class Progress:
    """The bounds of one solve at one moment."""

    seconds: float
    lower_bound: float
    cost: float  # infinite until there is a plan
    nodes: int = 0


@dataclass(frozen=True)
class Step:
    """How far a job of many solves has come."""

    done: int
    total: int
    text: str = ""


@dataclass(frozen=True)
class Notice:
    """Why a job is slower than usual, such as that the solver is being compiled."""

    text: str


def _ignore(_: Any) -> None:
    pass


def _never() -> bool:
    return False


@dataclass(frozen=True)
class Watch:
    """A job's link to its caller, to report events and to ask whether it was cancelled.

    `report` takes `Progress`, `Step`, `Notice` or any other picklable event. Both calls must be cheap.
    """

    report: Callable[[Any], None] = _ignore
    cancelled: Callable[[], bool] = _never

    def step(self, done: int, total: int, text: str = "") -> None:
        """Report a step, or end the job if it was cancelled."""
        if self.cancelled():
            raise Cancelled("Cancelled.")
        self.report(Step(done, total, text))

    def quiet(self) -> "Watch":
        """A watch that hears of cancellation but reports only notices, for the solves inside a job."""

        def report(event: Any) -> None:
            if isinstance(event, Notice):
                self.report(event)

        return Watch(report, self.cancelled)


UNWATCHED = Watch()
