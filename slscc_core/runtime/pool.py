"""A bounded pool of worker processes.

`multiprocessing` does not fit: its children re-import `__main__`, which Streamlit points at the
page being run, and its pools can neither cancel one running task nor survive a killed worker.
"""

import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from slscc_core.common.errors import Cancelled, SlsccError, SolverError
from slscc_core.runtime.processes import child_environment, kill_with_children, own_group
from slscc_core.runtime.worker import CANCEL, send

GRACE_SECONDS = 5.0  # a cancelled job that takes longer to stop has its worker killed

Initializer = Callable[[], object]  # at module level; a new worker calls it before its first job


class Job:
    """One call handed to a pool: the events that it has reported, and in the end its value or error."""

    def __init__(self, call: bytes) -> None:
        self.call = call
        self.events: list[Any] = []  # all that the function has reported so far
        self.value: Any = None
        self.error: SlsccError | None = None
        self.started: float | None = None
        self.cancelling = False
        self.finished = threading.Event()
        self.worker: _Worker | None = None

    def finish(self, value: Any = None, error: SlsccError | None = None) -> None:
        """Store the value or error, let go of the call and the worker, and wake whoever waits."""
        self.value, self.error, self.call, self.worker = value, error, b"", None
        self.finished.set()


class _Worker:
    def __init__(self, initializer: Initializer | None) -> None:
        # The pool is the parallelism; -P keeps the user's folder from shadowing a library.
        threads = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "slscc_core.runtime.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=threads | child_environment(),
            **own_group(),
        )
        self._writing = threading.Lock()
        self.tell(pickle.dumps(initializer))

    def tell(self, message: Any) -> None:
        assert self.process.stdin
        with self._writing, suppress(OSError, ValueError):  # a dead worker shows when its reply is read
            send(self.process.stdin, message)

    def reply(self) -> tuple[str, Any]:
        assert self.process.stdout
        return pickle.load(self.process.stdout)

    def kill(self) -> None:
        kill_with_children(self.process.pid)

    def close(self) -> None:
        self.kill()
        with suppress(OSError), self.process:
            pass


class Pool:
    """Worker processes that run jobs.

    Workers start when they are needed, up to `size`; further jobs wait their turn.
    """

    def __init__(self, size: int, initializer: Initializer | None = None) -> None:
        self.size = size
        self._initializer = initializer
        self._lock = threading.RLock()
        self._waiting: deque[Job] = deque()
        self._idle: list[_Worker] = []
        self._busy = 0

    @property
    def is_crowded(self) -> bool:
        """Whether a job is waiting for a worker."""
        return bool(self._waiting)

    def keep_ready(self, initializer: Initializer | None = None) -> None:
        """Start a worker ahead of need, so that the next job does not wait for imports."""
        with self._lock, suppress(OSError):  # the job that needs it will report a failure
            if not self._idle and self._busy < self.size:
                self._idle.append(_Worker(initializer or self._initializer))

    def submit(self, function: Callable[..., Any], *args: Any, **kwargs: Any) -> Job:
        """Queue a picklable call for the next free worker, and return its job without waiting."""
        job = Job(pickle.dumps((function, args, kwargs), pickle.HIGHEST_PROTOCOL))
        with self._lock:
            self._waiting.append(job)
            self._dispatch()
        return job

    def call(self, function: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        """Submit a job and wait for its value."""
        job = self.submit(function, *args, **kwargs)
        job.finished.wait()
        if job.error:
            raise job.error
        return job.value

    def cancel(self, job: Job) -> None:
        """Drop a waiting job, or ask a running one to stop and force it after `GRACE_SECONDS`."""
        with self._lock:
            if job.cancelling or job.finished.is_set():
                return
            job.cancelling = True
            if job in self._waiting:
                self._waiting.remove(job)
                job.finish(error=Cancelled("Cancelled."))
            elif job.worker and job.started:
                job.worker.tell(CANCEL)
        timer = threading.Timer(GRACE_SECONDS, self._force, [job])
        timer.daemon = True
        timer.start()

    def close(self) -> None:
        """Stop the idle workers."""
        with self._lock:
            while self._idle:
                self._idle.pop().close()

    def _force(self, job: Job) -> None:
        with self._lock:
            if job.worker:
                job.worker.kill()

    def _dispatch(self) -> None:
        while self._waiting and self._busy < self.size:
            try:
                self._start(self._waiting[0])
            except (OSError, RuntimeError) as error:  # the system has no room for a process or a thread
                if self._busy:
                    return  # the job takes the next worker that comes free
                reason = getattr(error, "strerror", None) or error
                message = (
                    f"No worker process could be started ({reason}). Close other programs and try again."
                )
                self._waiting[0].finish(error=SolverError(message))
            self._waiting.popleft()

    def _start(self, job: Job) -> None:
        worker = self._take_worker()
        try:
            threading.Thread(target=self._attend, args=(job, worker), daemon=True).start()
        except RuntimeError:
            self._idle.append(worker)
            raise
        job.worker = worker
        self._busy += 1

    def _take_worker(self) -> _Worker:
        while self._idle:
            worker = self._idle.pop()  # the one used last has the most imported
            if worker.process.poll() is None:
                return worker
            worker.close()
        return _Worker(self._initializer)

    def _attend(self, job: Job, worker: _Worker) -> None:
        worker.tell(job.call)
        with self._lock:
            job.started = time.monotonic()
            if job.cancelling:
                worker.tell(CANCEL)
        try:
            kind, content = worker.reply()
            while kind == "event":
                job.events.append(content)
                kind, content = worker.reply()
        except Exception:  # a reply cut short can fail to unpickle in any way
            worker.close()
            lost = (
                "The worker process was stopped from outside, perhaps for lack of memory. Your case is safe."
            )
            kind, content = "error", Cancelled("Cancelled.") if job.cancelling else SolverError(lost)
        with self._lock:
            self._busy -= 1
            if worker.process.returncode is None:
                self._idle.append(worker)
            job.finish(**{kind: content})
            self._dispatch()
