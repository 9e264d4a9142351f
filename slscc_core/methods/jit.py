"""The one wrapper around numba: kernels that also run as plain Python, and a cache that is never fatal."""

import hashlib
import pickle
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar, Generic, ParamSpec, TypeVar

import numba
import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.extending import register_jitable

P = ParamSpec("P")
R = TypeVar("R")

OPTIONS = {
    "error_model": "numpy",
    # Sums may be regrouped, which lets loops use vector instructions. Infinity keeps its meaning.
    "fastmath": {"reassoc", "nsz", "contract"},
    "no_cfunc_wrapper": True,
    "_nrt": False,  # no reference counting, which is slow to compile and to load
}
_DIGEST_BYTES = hashlib.sha256().digest_size


class Kernel(Generic[P, R]):
    """A function that runs as plain Python until its compiled code is there. A `Compiler` sees to that.

    It allocates no arrays and always takes the same types. Its helpers must be in the same file, which the
    cache watches.
    """

    every: ClassVar[list["Kernel[..., Any]"]] = []

    def __init__(self, function: Callable[P, R]) -> None:
        self.interpreted = function
        self.__doc__ = function.__doc__
        self.compiled = numba.njit(nogil=True, **OPTIONS)(function)
        self.ready = self.compiled is function  # when NUMBA_DISABLE_JIT is set
        self.seconds_interpreted = 0.0
        self._signature: tuple[Any, ...] | None = None
        self._cache: _Cache | None = None
        with suppress(RuntimeError, OSError):  # neither the install folder nor the user's can be written
            self._cache = self.compiled._cache = _Cache(function)
        Kernel.every.append(self)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        """Run the compiled function if it can be had at once, and otherwise the plain one."""
        if self.ready or self.load():
            return self.compiled(*args, **kwargs)
        self._signature = self._signature or tuple(map(numba.typeof, args))
        started = time.perf_counter()
        with np.errstate(all="ignore"):
            value = self.interpreted(*args, **kwargs)
        self.seconds_interpreted += time.perf_counter() - started
        return value

    @property
    def folder(self) -> Path | None:
        """Where the compiled code is cached; None if no folder can be written."""
        return Path(self._cache.cache_path) if self._cache else None

    def cached(self) -> list[Any]:
        """The signatures whose code is on disk, whole and made for this processor."""
        return self._cache.signatures(self.compiled.targetctx) if self._cache else []

    def load(self) -> bool:
        """Load the compiled code if it is cached, and say whether the kernel is ready."""
        for signature in [] if self.ready else self.cached():
            self.compiled.compile(signature)
            self.ready = True
        return self.ready

    def compile(self) -> None:
        """Compile for the types of an earlier call, unless the code is cached."""
        if not self.load():
            assert self._signature, f"{self.interpreted.__name__} was never called"
            self.compiled.compile(self._signature)
            self.ready = True


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """A function that kernels call."""
    return register_jitable(**OPTIONS)(function)


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """A short helper that takes tuples of many arrays, which a call would spend most of its time copying."""
    return register_jitable(forceinline=True, **OPTIONS)(function)


class _Cache(FunctionCache):
    """numba's cache, in which whatever cannot be read is missing and whatever cannot be written is lost."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def signatures(self, context: Any) -> list[Any]:
        with suppress(Exception):
            keys = (key for key in self._cache_file._load_index() if self._cache_file.load(key))
            return [key[0] for key in keys if key == self._index_key(key[0], context.codegen())]
        return []

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # numba would first import all that it can compile, SciPy's linear algebra included.
        with suppress(Exception):
            return self._load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            self._save_overload(sig, data)


class _CheckedFiles(IndexDataCacheFile):
    """Cache files with a checksum, as damaged machine code would crash the process.

    The sum covers the source too: numba writes the index first, and that may name an older version's code.
    """

    def _load_index(self) -> dict[Any, str]:
        with suppress(Exception):  # a damaged pickle can fail in any way
            return dict(super()._load_index())
        return {}

    def _load_data(self, name: str) -> Any:
        content = Path(self._data_path(name)).read_bytes()
        code, digest = content[:-_DIGEST_BYTES], content[-_DIGEST_BYTES:]
        return pickle.loads(code) if digest == self._digest(name, code) else None

    def _save_data(self, name: str, data: Any) -> None:
        code = self._dump(data)
        with self._open_for_write(self._data_path(name)) as file:
            file.write(code + self._digest(name, code))

    def _digest(self, name: str, code: bytes) -> bytes:
        return hashlib.sha256(repr((name, self._version, self._source_stamp)).encode() + code).digest()
