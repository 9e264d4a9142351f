"""A name for a task's result that changes with anything that could change the result."""

import hashlib
import json
from functools import cache
from importlib.metadata import version
from pathlib import Path

import numpy as np

from slscc_core.catalogue.request import Task

_LIBRARIES = ("numpy", "scipy", "numba", "cvxpy", "pyscipopt")
_NOT_PLANNING = ("charts", "cli", "exports", "reading", "storage", "teaching")


def task_key(task: Task, owner: str) -> bytes:
    """The key of a task's result in the store: a hash of its inputs, the code and the owner.

    With the owner in it, no visitor can reach another's results, or tell that they exist.
    """
    settings = {key: float(value) if type(value) is int else value for key, value in task.settings.items()}
    shared = [owner, source_digest(), _versions(), task.horizon, settings, dict(task.options), task.fault]
    digest = hashlib.sha256(json.dumps(shared, sort_keys=True).encode())
    for name, value in vars(task.series).items():
        if name == "dates" and value:
            value = np.array([day.toordinal() for day in value])
        digest.update(hashlib.sha256(_bytes(value)).digest())
    return digest.digest()


@cache
def source_digest() -> str:
    """A hash of the code that plans, since an upgrade may give other plans."""
    root = Path(__file__).resolve().parent.parent
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("*.py")):
        if name.partition("/")[0] not in _NOT_PLANNING:
            digest.update((root / name).read_text("utf-8").encode())
    return digest.hexdigest()


@cache
def _versions() -> list[str]:
    return [version(name) for name in _LIBRARIES]


def _bytes(value: object) -> bytes:
    return value.astype(float).tobytes() if isinstance(value, np.ndarray) else ascii(value).encode()
