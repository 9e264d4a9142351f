"""One reader for every file a planner brings.

A file goes through the packages in this order: `raw` bytes, a table of `cells`, their `values`, the table's
`layout`, and its `meaning`, which is a `Reading`. `source` opens it, and `tables` does the rest.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from slscc_core.reading.options import Question, ReadError, ReadOptions

if TYPE_CHECKING:
    from slscc_core.reading.result import Reading
    from slscc_core.reading.source import read_bytes, read_file

__all__ = ["Question", "ReadError", "ReadOptions", "Reading", "read_bytes", "read_file"]

# Imported on first use, so that the flags can be listed without loading pandas.
_HOME = {"Reading": "result", "read_bytes": "source", "read_file": "source"}


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOME[name]}"), name)
