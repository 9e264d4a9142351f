"""Each visitor's latest catalogue run. It goes on, and its results stay, when the page is left or refreshed.

A thread only hands out items and stores results. The items go one by one through the shared pool, so
catalogues start no process of their own, and other visitors' solves take turns with them.
"""

import threading
import traceback

import pandas as pd

from slscc_core.catalogue import tables
from slscc_core.catalogue.local import LocalExecutor
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.result import Catalogue
from slscc_core.catalogue.runner import plan_catalogue
from slscc_core.common.errors import InputError, SlsccError
from slscc_core.runtime.cores import cores
from slscc_core.runtime.progress import Step, Watch
from slscc_ui.session.workers import shared_pool

MOST_RUNS = 40  # running or kept; the oldest finished one makes room

_runs: dict[str, "CatalogueRun"] = {}  # by owner, oldest first
_lock = threading.Lock()


class CatalogueRun:
    """One request planned in the background: its progress, then its catalogue or its error."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.step = Step(0, len(request.items), "Starting")
        self.catalogue: Catalogue | None = None
        self.items = self.concerns = pd.DataFrame()
        self.error: str | None = None
        self.cancelled = threading.Event()
        self.finished = threading.Event()

    def carry_out(self, owner: str) -> None:
        """Plan the items on the shared pool, keep the catalogue or the error, and set `finished`."""
        watch = Watch(lambda step: setattr(self, "step", step), self.cancelled.is_set)
        try:
            catalogue = plan_catalogue(
                self.request, LocalExecutor(shared_pool(), _share), owner=owner, watch=watch
            )
            self.items, self.concerns = tables.item_frame(catalogue), tables.concerns(catalogue)
            self.catalogue = catalogue
        except SlsccError as error:
            self.error = str(error)
        except Exception as error:
            traceback.print_exc()
            self.error = f"The run failed ({error!r}). The server's log has the details."
        finally:
            self.finished.set()


def latest(owner: str) -> CatalogueRun | None:
    """The owner's last run, finished or not, if the server still holds it."""
    return _runs.get(owner)


def start(owner: str, request: Request) -> None:
    """Start planning the request in a thread, cancelling and replacing the owner's last run."""
    with _lock:
        if earlier := _runs.pop(owner, None):
            earlier.cancelled.set()
        if len(_runs) >= MOST_RUNS:
            ended = next((other for other, run in _runs.items() if run.finished.is_set()), None)
            if ended is None:
                raise InputError(f"This server is planning {MOST_RUNS} catalogues already. Try again soon.")
            del _runs[ended]
        run = _runs[owner] = CatalogueRun(request)
    threading.Thread(target=run.carry_out, args=[owner], daemon=True).start()


def _share() -> int:
    """The runs divide the cores between them, and leave a worker for other jobs while they can."""
    with _lock:
        running = sum(not run.finished.is_set() for run in _runs.values())
    return max(1, min(cores(), shared_pool().size - 1) // max(running, 1))
