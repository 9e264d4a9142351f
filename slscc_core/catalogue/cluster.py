"""Workers of a Dask cluster."""

import asyncio
import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from slscc_core.catalogue.cache_keys import source_digest
from slscc_core.catalogue.executor import WorkerLost
from slscc_core.common.errors import InputError, SolverError

CONNECT_SECONDS = 10.0
WORKERLESS_SECONDS = 60.0  # long enough for a killed worker to be replaced
_RESUME = "Finished items are kept: run the same command again to go on."


@dataclass(frozen=True, eq=False)
class _Call:
    future: Any

    def done(self) -> bool:
        return bool(self.future.done())

    def result(self) -> Any:
        from distributed import KilledWorker

        try:
            return self.future.result()
        except KilledWorker:
            raise WorkerLost from None
        except (CancelledError, OSError):
            raise _lost() from None
        except Exception as error:  # an item's own errors are in its result
            raise SolverError(
                f"The cluster cannot run SLSCC ({str(error).strip()[:200]}). "
                "Install this version of SLSCC for its scheduler and all its workers."
            ) from None

    def cancel(self) -> None:
        self.future.cancel()


class ClusterExecutor:
    """An executor that makes its calls on the workers of a Dask cluster."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)
        self._threads = 0
        self._counted, self._manned = float("-inf"), time.monotonic()

    def capacity(self) -> int:
        """How many calls to have under way now. It follows the cluster as workers come and go."""
        if self._client.status != "running":
            raise _lost()
        if (now := time.monotonic()) - self._counted > 1:
            self._threads, self._counted = self._count_threads(), now
        if self._threads:
            self._manned = now
        elif now - self._manned > WORKERLESS_SECONDS:
            raise SolverError(
                f"The scheduler has had no worker for {WORKERLESS_SECONDS:g} s. "
                f"Start some with `dask worker`. {_RESUME}"
            )
        return max(1, 3 * self._threads)

    def start(self, function: Callable[..., Any], *args: Any) -> _Call:
        """Submit a call to the cluster. A worker with another version of the code refuses it."""
        self.capacity()
        return _Call(self._executor.submit(_same_version, source_digest(), function, *args))

    def _count_threads(self) -> int:
        try:
            client = self._client
            return sum(client.sync(client.scheduler.ncores, callback_timeout=WORKERLESS_SECONDS).values())
        except (OSError, AttributeError):  # a client that has lost its scheduler sets it to None
            raise _lost() from None


@contextmanager
def cluster_executor(address: str) -> Iterator[ClusterExecutor]:
    """An executor connected to the Dask scheduler at `address` for the length of the block."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask, which is not installed. Install SLSCC with its extra `dask`, "
            'or run: pip install "dask[distributed]"'
        ) from None
    # Dask logs tracebacks for what the messages here say in a sentence.
    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        with _connect(Client, address) as client:
            yield ClusterExecutor(client)
    finally:
        log.setLevel(level)


def _connect(client_type: Any, address: str) -> Any:
    cure = "Start one with `dask scheduler` and give its address, such as tcp://127.0.0.1:8786."
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError(f"--scheduler: the address is empty. {cure}")
    try:
        # Dask itself waits for ever on a port that is open but silent.
        asyncio.run(asyncio.wait_for(_greet(address), CONNECT_SECONDS))
        return client_type(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError:
        problem = f"no Dask scheduler answered at {address} within {CONNECT_SECONDS:g} s"
    except Exception as error:  # Dask refuses a malformed address in many ways
        problem = f"{address} cannot be used ({error})"
    raise InputError(f"--scheduler: {problem}. {cure}")


async def _greet(address: str) -> None:
    from distributed import Security, connect

    connection = await connect(address, timeout=CONNECT_SECONDS, **Security().get_connection_args("client"))
    await connection.close()


def _same_version(digest: str, function: Callable[..., Any], *args: Any) -> Any:
    """Results are stored as the work of the caller's code, so no other may make them."""
    if digest != source_digest():
        raise SolverError("a worker has another version")
    return function(*args)


def _lost() -> SolverError:
    return SolverError(f"The connection to the scheduler was lost. {_RESUME}")
