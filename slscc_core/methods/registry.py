"""The methods by name. Each is imported only when it is used."""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from slscc_core.errors import MethodError

if TYPE_CHECKING:
    from slscc_core.case import Case

MODULES = {
    "lot-path": "lot_path",
    "compact": "compact",
    "n-slscc": "n_slscc",
    "textbook": "textbook",
    "branch-and-bound": "branch_and_bound",
    "enumerate": "enumeration",
}
METHODS = ("auto", *MODULES)
AUTO = ("lot-path", "compact")


def load(name: str) -> ModuleType:
    return import_module(f"slscc_core.methods.{MODULES[name]}")


def choose(case: "Case", name: str) -> str:
    """The method that will solve the case, or an error that names one that can."""
    reason = None if name == "auto" else load(name).refusal(case)
    if name != "auto" and reason is None:
        return name
    able = next((other for other in AUTO if load(other).refusal(case) is None), None)
    if able is None:
        reasons = "; ".join(f"{other}: {load(other).refusal(case)}" for other in AUTO)
        raise MethodError(f"No method can take this case ({reasons}). Use fewer scenarios or periods.")
    if reason is None:
        return able
    raise MethodError(f"Method '{name}' cannot take this case: {reason}. Use '{able}' or 'auto'.")
