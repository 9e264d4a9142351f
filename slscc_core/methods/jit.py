"""The one wrapper around numba."""

import contextlib
import hashlib
import inspect
import sys
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import Any, ClassVar, Generic, ParamSpec, TypeVar

import numba
import numpy as np
from llvmlite.binding import get_host_cpu_name
from numba.extending import register_jitable

P = ParamSpec("P")
R = TypeVar("R")

# Sums may be regrouped, which lets loops use vector instructions. Infinity keeps its meaning.
OPTIONS = {"error_model": "numpy", "fastmath": {"reassoc", "nsz", "contract"}, "no_cfunc_wrapper": True}

_is_compiling = ContextVar("is_compiling", default=False)  # other threads carry on in plain Python


def compiled(function: Callable[..., Any], **options: Any) -> Any:
    """Compile a function at its first call, and cache it on disk where that can be written."""
    try:
        return numba.njit(cache=True, nogil=True, **options)(function)
    except RuntimeError:  # neither the install folder nor the user's cache folder can be written
        return numba.njit(nogil=True, **options)(function)


class Kernel(Generic[P, R]):
    """A function that runs as plain Python until all kernels are compiled.

    Its helpers must be in the same file, which the cache watches.
    """

    every: ClassVar[list["Kernel[..., Any]"]] = []
    ready = False
    seconds_interpreted = 0.0

    def __init__(self, function: Callable[P, R]) -> None:
        self.interpreted = function
        self.__doc__ = function.__doc__
        self.compiled = compiled(function, **OPTIONS)
        Kernel.every.append(self)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        """Run the compiled function if it is ready, and otherwise the plain one."""
        if Kernel.ready or _is_compiling.get():
            return self.compiled(*args, **kwargs)
        started = time.perf_counter()
        with np.errstate(all="ignore"):
            value = self.interpreted(*args, **kwargs)
        Kernel.seconds_interpreted += time.perf_counter() - started
        return value


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """A function that kernels call. It allocates nothing, so it can skip reference counting."""
    return register_jitable(_nrt=False, **OPTIONS)(function)


def is_warm() -> bool:
    """Whether the kernels are loaded or cached on disk, so that a solve will not wait for the compiler."""
    return Kernel.ready or ((marker := _marker()) is not None and marker.exists())


@contextlib.contextmanager
def compiling() -> Iterator[None]:
    """Compile the kernels that the block calls, and mark the cache as warm.

    The block must call every kernel. From then on they run compiled.
    """
    token = _is_compiling.set(True)
    try:
        yield
    finally:
        _is_compiling.reset(token)
    Kernel.ready = True
    if marker := _marker():
        with contextlib.suppress(OSError):
            marker.touch()


def _marker() -> Path | None:
    """A file in numba's cache folder, named after everything that would make numba compile again."""
    folder = Kernel.every[0].compiled.stats.cache_path
    sources = sorted({Path(__file__), *(Path(inspect.getfile(k.interpreted)) for k in Kernel.every)})
    stamps = [(source.stat().st_mtime, source.stat().st_size) for source in sources]
    key = repr((sys.version, numba.__version__, get_host_cpu_name(), stamps))
    return Path(folder, f"warm-{hashlib.sha256(key.encode()).hexdigest()[:16]}") if folder else None
