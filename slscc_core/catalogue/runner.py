"""Plan the items that are not finished yet, a bounded number at a time."""

import time
from collections import deque
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import replace

from slscc_core.catalogue.cache_keys import task_key
from slscc_core.catalogue.eta import Eta
from slscc_core.catalogue.executor import Call, Executor, WorkerLost
from slscc_core.catalogue.item import plan_item, warm_up
from slscc_core.catalogue.item_result import FAILED, ItemResult
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.result import Catalogue
from slscc_core.catalogue.store import opened, usable_path
from slscc_core.common.errors import Cancelled, SolverError
from slscc_core.model.keys import LOT_RULES
from slscc_core.runtime.progress import UNWATCHED, Watch

POLL_SECONDS = 0.01
WARM_UP_TRIES = 3

_STARTING = "Starting the workers. The first time, this compiles the solver."
_CRASHED = "Its worker process died each time it was tried, perhaps for lack of memory. Plan it on its own."


def plan_catalogue(
    request: Request,
    executor: Executor,
    *,
    owner: str = "local",
    resume: bool = True,
    for_plant: bool = False,
    watch: Watch = UNWATCHED,
) -> Catalogue:
    """Plan the request's items on the executor, reusing stored results if `resume` is set.

    When cancelled, the items finished so far. `watch` gets a `Step` many times a second. `for_plant`
    also keeps each item's calibrated case and demand model.
    """
    path, trouble = usable_path()
    keys = {item: task_key(request.task(item), owner) + b"plant" * for_plant for item in request.items}
    with opened(path) as store:
        finished = store.begin(keys.values(), resume)
        waiting = deque(item for item, done in zip(keys, finished, strict=True) if not done)
        eta = Eta(sum(finished), len(keys))
        with suppress(Cancelled), closing(_Run(request, executor, eta, watch, for_plant)) as run:
            for item, item_result in run.outcomes(waiting):
                store.put(keys[item], item_result)
                eta.advance()
    watch.report(eta.step())
    notes = [*request.notes(), *([] if for_plant else unshared(request))]
    return Catalogue(path, keys, sum(finished), (*notes, *filter(None, [trouble])))


def unshared(request: Request) -> list[str]:
    """The note for items that are planned one by one although their table names resources."""
    note = "The item table gives times on resources, but no resources are given, so nothing is shared."
    return [note] if request.table and request.table.routing else []


class _Run:
    def __init__(self, request: Request, executor: Executor, eta: Eta, watch: Watch, for_plant: bool) -> None:
        self.request, self.executor, self.eta, self.watch = request, executor, eta, watch
        self.for_plant = for_plant
        self.calls: dict[str | None, Call] = {}  # under way, by item

    def outcomes(self, waiting: deque[str]) -> Iterator[tuple[str, ItemResult]]:
        if waiting:
            self._warm_up(any(key in self.request.settings(item) for item in waiting for key in LOT_RULES))
        suspects: deque[str] = deque()
        for item, item_result in self._plan(waiting):
            if item_result:
                yield item, item_result
            else:
                suspects.append(item)
        # A worker may have been killed from outside, or by another item. Alone, the item shows which.
        for item, item_result in self._plan(suspects, alone=True):
            yield item, item_result or ItemResult(item, FAILED, _CRASHED)

    def close(self) -> None:
        """Stop what is under way, and wait, so that no worker is left busy."""
        for call in reversed(self.calls.values()):  # those that wait go first, or they would start
            call.cancel()
        while not all(call.done() for call in self.calls.values()):
            time.sleep(POLL_SECONDS)

    def _warm_up(self, lot_rules: bool) -> None:
        patience = time.monotonic() + 3
        for _ in range(WARM_UP_TRIES):
            call = self.calls[None] = self.executor.start(warm_up, lot_rules)
            while not call.done():
                self.executor.capacity()  # raises when the executor is gone
                self._pause(text=_STARTING if time.monotonic() > patience else None)
            with suppress(WorkerLost):
                return self.calls.pop(None).result()
        raise SolverError(
            "The workers die before they can plan anything. Check the memory and the installation."
        )

    def _plan(self, waiting: deque[str], alone: bool = False) -> Iterator[tuple[str, ItemResult | None]]:
        """None stands for an item whose worker was lost."""
        under_way: deque[str] = deque()
        while waiting or under_way:
            capacity = self.executor.capacity()
            while waiting and len(under_way) < (1 if alone else capacity):
                under_way.append(item := waiting.popleft())
                task = replace(self.request.task(item), for_plant=self.for_plant)
                self.calls[item] = self.executor.start(plan_item, task)
            ended = [item for item in under_way if self.calls[item].done()]
            for item in ended:
                under_way.remove(item)
                yield item, _result(self.calls.pop(item))
            self._pause(0 if ended else POLL_SECONDS)

    def _pause(self, seconds: float = POLL_SECONDS, text: str | None = None) -> None:
        step = self.eta.step()
        self.watch.step(step.done, step.total, text or step.text)
        time.sleep(seconds)


def _result(call: Call) -> ItemResult | None:
    try:
        return call.result()
    except WorkerLost:
        return None
