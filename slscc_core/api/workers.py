"""Where many items are planned, as `plan` and the command line both choose it."""

from contextlib import AbstractContextManager

from slscc_core.catalogue import cluster, local
from slscc_core.catalogue.executor import Executor
from slscc_core.common.errors import InputError

MOST_WORKERS = 512


def executor_for(workers: int | None, scheduler: str | None) -> AbstractContextManager[Executor]:
    """The Dask cluster at `scheduler`, or else `workers` local processes: by default, one for each core."""
    if workers is not None and not 1 <= workers <= MOST_WORKERS:
        raise InputError(f"--workers: found {workers}. Write a number from 1 to {MOST_WORKERS}.")
    return local.local_executor(workers) if scheduler is None else cluster.cluster_executor(scheduler)
