"""Worker processes on this machine."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from slscc_core.catalogue.executor import WorkerLost
from slscc_core.methods.warm_up import load_kernels
from slscc_core.runtime.cores import cores
from slscc_core.runtime.pool import Job, Pool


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
class LocalExecutor:
    """An executor that makes its calls in a pool of processes on this machine."""

    pool: Pool
    share: Callable[[], int]  # of the pool

    def capacity(self) -> int:
        """How many calls to have under way now: this run's share of the pool."""
        return self.share()

    def start(self, function: Callable[..., Any], *args: Any) -> _Call:
        """Queue a call for the pool's next free process."""
        return _Call(self.pool, self.pool.submit(function, *args))


@contextmanager
def local_executor(workers: int | None = None) -> Iterator[LocalExecutor]:
    """An executor with a pool of its own, closed after the block.

    Processes start only when there is work for them.
    """
    pool = Pool(workers or cores(), load_kernels)
    try:
        # One call waits behind each that runs, so that no worker idles while a result is stored.
        yield LocalExecutor(pool, lambda: 2 * pool.size)
    finally:
        pool.close()
