"""One reader for every file a planner brings.

Bytes become a `Table` of cells (text, sheets, header), the table becomes `Facts` (across, down), the facts
a `Panel` on a calendar (timeline, panel), and the panel a `Reading` (history, scenario_table, cost_table).
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from slscc_core.files.reader.options import Question, ReadError, ReadOptions

if TYPE_CHECKING:
    from slscc_core.files.reader.reading import Reading
    from slscc_core.files.reader.source import read_bytes, read_file

__all__ = ["Question", "ReadError", "ReadOptions", "Reading", "read_bytes", "read_file"]

# Imported on first use, so that the flags can be listed without loading pandas.
_HOME = {"Reading": "reading", "read_bytes": "source", "read_file": "source"}


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOME[name]}"), name)
