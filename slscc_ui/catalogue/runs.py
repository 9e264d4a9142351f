"""Each visitor's latest catalogue run. It goes on when the page is left, and its results are stored.

A thread only hands out items and stores results. The items go one by one through the shared pool, so
catalogues start no process of their own, and other visitors' solves take turns with them.
"""

import threading
import traceback
from contextlib import suppress
from typing import Any
from uuid import uuid4

import pandas as pd

from slscc_core.catalogue import tables
from slscc_core.catalogue.local import LocalExecutor
from slscc_core.catalogue.next_run import NextRequest, plans_of, with_given
from slscc_core.catalogue.plant_request import PlantRequest
from slscc_core.catalogue.plant_run import share_resources
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.result import Catalogue
from slscc_core.catalogue.runner import plan_catalogue
from slscc_core.common.errors import Cancelled, InputError, SlsccError
from slscc_core.demand.finding import Finding
from slscc_core.planning.routine.handover import Plans
from slscc_core.plant.result import PlantResult
from slscc_core.plant.summary import search_step
from slscc_core.runtime.cores import cores
from slscc_core.runtime.progress import Step, Watch
from slscc_ui.catalogue import keeping
from slscc_ui.session.workers import shared_pool

MOST_RUNS = 40  # running or kept; the oldest finished one makes room

_runs: dict[str, "CatalogueRun"] = {}  # by owner, oldest first
_lock = threading.Lock()


class CatalogueRun:
    """One request planned in the background: its progress, then its plans or its error.

    With `plant`, the items are then planned together, going on from `earlier`, the last plant's result.
    """

    def __init__(
        self,
        request: Request | None,
        plant: PlantRequest | None = None,
        earlier: PlantResult | None = None,
        signature: str = "",
    ) -> None:
        self.request, self.plant, self.earlier = request, plant, earlier  # no request if it was stored
        self.signature = signature  # of the page's inputs
        self.id = uuid4().hex
        self.step = Step(0, 1, "Starting")
        self.catalogue: Catalogue | None = None
        self.result: PlantResult | None = None
        self.items = self.concerns = pd.DataFrame()
        self.plans: Plans = {}
        self.changes: list[dict[str, Any]] | None = None
        self.findings: dict[str, list[Finding]] = {}
        self.error: str | None = None
        self.is_stored = False
        self.cancelled = threading.Event()
        self.finished = threading.Event()

    def carry_out(self, owner: str) -> None:
        """Plan on the shared pool, keep the plans or the error, and set `finished`."""
        assert self.request is not None
        watch = Watch(lambda step: setattr(self, "step", step), self.cancelled.is_set)
        try:
            executor, for_plant = LocalExecutor(shared_pool(), _share), self.plant is not None
            catalogue = plan_catalogue(self.request, executor, owner=owner, for_plant=for_plant, watch=watch)
            if self.plant and not self.cancelled.is_set():
                self.result = self._share_resources(self.plant, catalogue)
            elif self.plant:
                raise Cancelled("Cancelled. The items that were finished are kept for the next run.")
            else:
                self.take(catalogue)
            self.plans, self.changes, self.findings = routine = self._routine(self.request, catalogue)
            if latest(owner) is self:
                run = keeping.StoredRun(self.id, self.signature, self.result or catalogue, routine)
                self.is_stored = keeping.store(owner, run)
        except SlsccError as error:
            self.error = str(error)
        except Exception as error:
            traceback.print_exc()
            self.error = f"The run failed ({error!r}). The server's log has the details."
        finally:
            self.finished.set()

    def take(self, catalogue: Catalogue) -> None:
        """Keep a catalogue, with the tables that the page shows of it."""
        self.items, self.concerns = tables.item_frame(catalogue), tables.concerns(catalogue)
        self.catalogue = catalogue

    def named(self, frame: pd.DataFrame) -> pd.DataFrame:
        """A table of items with their names beside their codes, if the demand file has both."""
        if not (self.request and (names := self.request.demand.other_names)):
            return frame
        return frame.assign(Name=frame["Item"].map(names))[["Item", "Name", *frame.columns.drop("Item")]]

    def _routine(self, request: Request, catalogue: Catalogue) -> keeping.RunRoutine:
        plans = {} if catalogue.unfinished else with_given(plans_of(self.result or catalogue), request)
        changes = request.since_last_plan(plans) if plans and isinstance(request, NextRequest) else None
        findings = {
            o.item: [Finding(**one) for one in o.findings] for o in catalogue.outcomes() if o.findings
        }
        return keeping.RunRoutine(plans, changes, findings)

    def _share_resources(self, plant: PlantRequest, catalogue: Catalogue) -> PlantResult:
        pool = shared_pool()
        job = pool.submit(share_resources, plant, catalogue, self.earlier, _share())
        while not job.finished.wait(0.1):
            self.step = search_step(job.events[-1] if job.events else None)
            if self.cancelled.is_set():
                pool.cancel(job)
        if job.error:
            raise job.error
        return job.value


def latest(owner: str) -> CatalogueRun | None:
    """The owner's last run, finished or not, if the server still holds it."""
    return _runs.get(owner)


def restore(owner: str) -> None:
    """For a new tab: after a restart, or the restore of a backup, the last run is the workspace's."""
    run, stored = latest(owner), keeping.stored(owner)
    if run and (not run.is_stored or (stored and stored.run_id == run.id)):
        return
    drop(owner)
    if stored is None:
        return
    run = CatalogueRun(None, signature=stored.signature)
    run.id, run.is_stored = stored.run_id, True
    run.plans, run.changes, run.findings = stored.routine
    run.finished.set()
    with suppress(SlsccError):
        if isinstance(stored.plans, Catalogue):
            run.take(stored.plans)
        else:
            run.result = stored.plans
        _enter(owner, run)


def drop(owner: str) -> None:
    """Cancel and forget the owner's last run."""
    with _lock:
        if run := _runs.pop(owner, None):
            run.cancelled.set()


def start(owner: str, run: CatalogueRun) -> None:
    """Start the run in a thread, cancelling and replacing the owner's last run."""
    _enter(owner, run)
    threading.Thread(target=run.carry_out, args=[owner], daemon=True).start()


def _enter(owner: str, run: CatalogueRun) -> None:
    with _lock:
        if earlier := _runs.pop(owner, None):
            earlier.cancelled.set()
        if len(_runs) >= MOST_RUNS:
            ended = next((other for other, run in _runs.items() if run.finished.is_set()), None)
            if ended is None:
                raise InputError(f"This server is planning {MOST_RUNS} catalogues already. Try again soon.")
            del _runs[ended]
        _runs[owner] = run


def _share() -> int:
    """The runs divide the cores between them, and leave a worker for other jobs while they can."""
    with _lock:
        running = sum(not run.finished.is_set() for run in _runs.values())
    return max(1, min(cores(), shared_pool().size - 1) // max(running, 1))
