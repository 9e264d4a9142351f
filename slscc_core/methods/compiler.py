"""Get a method's kernels compiled without holding up its solves.

A child process fills numba's cache, and each kernel switches to its compiled code as soon as that is there.
Where the cache cannot be written, a thread compiles them instead.
"""

import sqlite3
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress

from slscc_core.methods.base import Monitor
from slscc_core.methods.jit import Kernel
from slscc_core.runtime.processes import child_environment
from slscc_core.runtime.progress import Notice

COMPILING = Notice("Compiling the solver, which takes some seconds and is kept for next time.")
PATIENCE_SECONDS = 0.1  # in plain Python, before compiling is worth a process
INTERPRETED_SHARE = 0.25  # of a time limit, which is meant for compiled code
LOCK_SECONDS = 120.0


class Compiler:
    """Compiles the kernels of `package`, which holds it as `COMPILER`. `rehearsal` must call them all."""

    def __init__(self, package: str, rehearsal: Callable[[], object]) -> None:
        self.package, self.rehearsal = package, rehearsal
        self.kernels = [k for k in Kernel.every if k.interpreted.__module__.startswith(f"{package}.")]
        self._child: subprocess.Popen[bytes] | None = None
        self._thread: Future[None] | None = None

    def load(self) -> bool:
        """Load the kernels that are cached, and say whether all are ready."""
        return all([kernel.load() for kernel in self.kernels])  # noqa: C419

    def compile(self, only_to_cache: bool = False) -> None:
        """Make every kernel ready, here and now. With `only_to_cache`, give up if one cannot be saved."""
        if self.load():
            return
        with self._lock():
            for kernel in self._missing():
                kernel.compile()
                if only_to_cache and not kernel.cached():
                    return

    def wait(self, monitor: Monitor) -> bool:
        """Wait for the kernels, on the clock. False if the monitor says stop first."""
        with monitor.off_the_clock():
            if self.load():
                return True
        monitor.watch.report(COMPILING)
        while not (self.load() or monitor.should_stop()):
            self._keep_compiling()
            time.sleep(0.05)
        return self.load()

    def wait_off_the_clock(self, monitor: Monitor) -> bool:
        """Wait for the kernels without using up the time limit. False if the solve is cancelled first."""
        with monitor.off_the_clock():
            return self.wait(monitor)

    def meanwhile(self, monitor: Monitor) -> Callable[[], bool]:
        """The `should_stop` of a solve that goes ahead in plain Python. It compiles if that drags on."""
        with monitor.off_the_clock():
            if self.load():
                return monitor.should_stop
        told = False

        def should_stop() -> bool:
            nonlocal told
            if sum(k.seconds_interpreted for k in self.kernels) > PATIENCE_SECONDS and not self.load():
                self._keep_compiling()
                # Plain Python would keep the interpreter's lock from a thread, or use up the time limit.
                if self._thread or monitor.seconds > INTERPRETED_SHARE * monitor.time_limit:
                    self.wait_off_the_clock(monitor)
                elif not told:
                    monitor.watch.report(COMPILING)
                told = True
            return monitor.should_stop()

        return should_stop

    def _missing(self) -> list[Kernel]:
        """The kernels still to compile, the busiest first."""
        self.rehearsal()
        return sorted((k for k in self.kernels if not k.load()), key=lambda k: -k.seconds_interpreted)

    def _keep_compiling(self) -> None:
        if not (self._child or self._thread) and self.kernels[0].folder:
            with suppress(OSError):
                self._child = self._start_child()
        if self._child and self._child.poll() is None:
            return
        if self._thread is None or self._thread.done():
            if self._thread:
                self._thread.result()
            # One kernel at a time, so that a cancelled command need not wait for the rest.
            for kernel in self._missing()[:1]:
                pool = ThreadPoolExecutor(1)
                self._thread = pool.submit(kernel.compile)
                pool.shutdown(wait=False)

    def _start_child(self) -> subprocess.Popen[bytes]:
        """It may outlast a short command, so it holds none of the command's pipes."""
        script = f"from {self.package} import COMPILER; COMPILER.compile(only_to_cache=True)"
        return subprocess.Popen(
            [sys.executable, "-P", "-c", script],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=child_environment(),
        )

    @contextmanager
    def _lock(self) -> Iterator[None]:
        """One process compiles while the others wait. SQLite's lock is portable and dies with its owner."""
        with ExitStack() as stack:
            if folder := self.kernels[0].folder:
                with suppress(sqlite3.Error):  # without the lock, work is only done twice
                    database = sqlite3.connect(folder / "compiling.lock", LOCK_SECONDS)
                    stack.enter_context(closing(database)).executescript(
                        "PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE"
                    )
            yield
