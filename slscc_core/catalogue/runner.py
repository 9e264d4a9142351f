"""Plan the items that are not finished yet, a bounded number at a time."""

import time
from collections import deque
from collections.abc import Iterator
from contextlib import closing, suppress

from slscc_core.catalogue.crew import Call, Crew, WorkerLost
from slscc_core.catalogue.item import plan_item, warm_up
from slscc_core.catalogue.keys import task_key
from slscc_core.catalogue.outcome import FAILED, Outcome
from slscc_core.catalogue.pace import Pace
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.result import Catalogue
from slscc_core.catalogue.store import opened, usable_path
from slscc_core.errors import Cancelled, SolverError
from slscc_core.watch import UNWATCHED, Watch

POLL_SECONDS = 0.01
WARM_UP_TRIES = 3
_LOT_RULES = ("capacity", "min_lot", "lot_multiple")
_CRASHED = "Its worker process died each time it was tried, perhaps for lack of memory. Plan it on its own."


def plan_catalogue(
    request: Request, crew: Crew, *, owner: str = "local", resume: bool = True, watch: Watch = UNWATCHED
) -> Catalogue:
    """When cancelled, the items finished so far. `watch` gets a `Step` many times a second."""
    path, trouble = usable_path()
    keys = {item: task_key(request.task(item), owner) for item in request.items}
    with opened(path) as store:
        finished = store.begin(keys.values(), resume)
        waiting = deque(item for item, done in zip(keys, finished, strict=True) if not done)
        pace = Pace(sum(finished), len(keys))
        with suppress(Cancelled), closing(_Run(request, crew, pace, watch)) as run:
            for item, outcome in run.outcomes(waiting):
                store.put(keys[item], outcome)
                pace.advance()
    watch.report(pace.step())
    return Catalogue(path, keys, sum(finished), (*request.notes(), *filter(None, [trouble])))


class _Run:
    def __init__(self, request: Request, crew: Crew, pace: Pace, watch: Watch) -> None:
        self.request, self.crew, self.pace, self.watch = request, crew, pace, watch
        self.calls: dict[str | None, Call] = {}  # under way, by item

    def outcomes(self, waiting: deque[str]) -> Iterator[tuple[str, Outcome]]:
        if waiting:
            self._warm_up(any(key in self.request.settings(item) for item in waiting for key in _LOT_RULES))
        suspects: deque[str] = deque()
        for item, outcome in self._plan(waiting):
            if outcome:
                yield item, outcome
            else:
                suspects.append(item)
        # A worker may have been killed from outside, or by another item. Alone, the item shows which.
        for item, outcome in self._plan(suspects, alone=True):
            yield item, outcome or Outcome(item, FAILED, _CRASHED)

    def close(self) -> None:
        """Stop what is under way, and wait, so that no worker is left busy."""
        for call in reversed(self.calls.values()):  # those that wait go first, or they would start
            call.cancel()
        while not all(call.done() for call in self.calls.values()):
            time.sleep(POLL_SECONDS)

    def _warm_up(self, lot_rules: bool) -> None:
        for _ in range(WARM_UP_TRIES):
            call = self.calls[None] = self.crew.start(warm_up, lot_rules)
            while not call.done():
                self.crew.capacity()  # raises when the crew is gone
                self._pause()
            with suppress(WorkerLost):
                return self.calls.pop(None).result()
        raise SolverError(
            "The workers die before they can plan anything. Check the memory and the installation."
        )

    def _plan(self, waiting: deque[str], alone: bool = False) -> Iterator[tuple[str, Outcome | None]]:
        """None stands for an item whose worker was lost."""
        under_way: deque[str] = deque()
        while waiting or under_way:
            capacity = self.crew.capacity()
            while waiting and len(under_way) < (1 if alone else capacity):
                under_way.append(item := waiting.popleft())
                self.calls[item] = self.crew.start(plan_item, self.request.task(item))
            ended = [item for item in under_way if self.calls[item].done()]
            for item in ended:
                under_way.remove(item)
                yield item, _result(self.calls.pop(item))
            self._pause(0 if ended else POLL_SECONDS)

    def _pause(self, seconds: float = POLL_SECONDS) -> None:
        step = self.pace.step()
        self.watch.step(step.done, step.total, step.text)
        time.sleep(seconds)


def _result(call: Call) -> Outcome | None:
    try:
        return call.result()
    except WorkerLost:
        return None
