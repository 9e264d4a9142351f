"""Stochastic lot-sizing with a joint chance constraint."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from slscc_core.api.case_files import solve_file
    from slscc_core.api.planning import plan
    from slscc_core.api.solving import solve
    from slscc_core.common.errors import InputError
    from slscc_core.model.case import Case
    from slscc_core.model.result import Result
    from slscc_core.plant.model import Plant
    from slscc_core.reading.case_file import read_case
    from slscc_core.reading.plant_file import read_plant

__all__ = ["Case", "InputError", "Plant", "Result", "plan", "read_case", "read_plant", "solve", "solve_file"]

# Imported on first use, so that `slscc --help` loads no numerical library.
_HOME = {
    "Case": "model.case",
    "InputError": "common.errors",
    "Plant": "plant.model",
    "Result": "model.result",
    "plan": "api.planning",
    "read_case": "reading.case_file",
    "read_plant": "reading.plant_file",
    "solve": "api.solving",
    "solve_file": "api.case_files",
}


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOME[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
