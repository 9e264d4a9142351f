"""Stochastic lot-sizing with a joint chance constraint."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from slscc_core.case import Case
    from slscc_core.errors import InputError
    from slscc_core.files.case_file import read_case
    from slscc_core.result import Result
    from slscc_core.solving import solve

__all__ = ["Case", "InputError", "Result", "read_case", "solve"]

# Imported on first use, so that `slscc --help` loads no numerical library.
_HOME = {
    "Case": "case",
    "InputError": "errors",
    "Result": "result",
    "read_case": "files.case_file",
    "solve": "solving",
}


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOME[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
