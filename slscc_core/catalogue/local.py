"""Worker processes on this machine."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

import joblib

from slscc_core.catalogue.crew import WorkerLost
from slscc_core.jobs import Job, Pool


@dataclass(frozen=True, eq=False)
class _Call:
    pool: Pool
    job: Job

    def done(self) -> bool:
        return self.job.finished.is_set()

    def result(self) -> Any:
        if self.job.error:
            raise WorkerLost
        return self.job.value

    def cancel(self) -> None:
        self.pool.cancel(self.job)


@dataclass(frozen=True, eq=False)
class LocalCrew:
    pool: Pool
    share: Callable[[], int]  # of the pool

    def capacity(self) -> int:
        return self.share()

    def start(self, function: Callable[..., Any], *args: Any) -> _Call:
        return _Call(self.pool, self.pool.submit(function, *args))


@cache
def cores() -> int:
    """Those that this process may use, which in a container can be far fewer than the machine's."""
    return joblib.cpu_count()


@contextmanager
def local_crew(workers: int | None = None) -> Iterator[LocalCrew]:
    """Processes start only when there is work for them."""
    pool = Pool(workers or cores())
    try:
        # One call waits behind each that runs, so that no worker idles while an outcome is stored.
        yield LocalCrew(pool, lambda: 2 * pool.size)
    finally:
        pool.close()
