"""The methods by name. Each is imported only when it is used."""

import inspect
from collections.abc import Iterable
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from slscc_core.common.errors import InputError, MethodError

if TYPE_CHECKING:
    from slscc_core.model.case import Case

FOR_SERVICE_LEVEL = {
    "lot-path": "lot_path",
    "compact": "compact",
    "n-slscc": "n_slscc",
    "textbook": "textbook",
    "branch-and-bound": "branch_and_bound",
    "enumerate": "enumeration",
}
MODULES = FOR_SERVICE_LEVEL | {"backlog": "backlog", "reorder": "reorder"}
METHODS = ("auto", *MODULES)
AUTO = ("lot-path", "compact")


def load(name: str) -> ModuleType:
    """A method's module, which is imported only when it is first asked for."""
    return import_module(f"slscc_core.methods.{MODULES[name]}")


def choose(case: "Case", name: str) -> str:
    """The method that will solve the case, or an error that names one that can."""
    from slscc_core.common import checks  # here, as `slscc --help` is to load no NumPy
    from slscc_core.model.frozen import as_open_orders

    if name not in METHODS:
        raise InputError(f"unknown method {checks.shown(name)}. {checks.nearest(name, METHODS)}")
    case = as_open_orders(case)
    reason = None if name == "auto" else load(name).refusal(case)
    if name != "auto" and reason is None:
        return name
    suited = AUTO if case.covers_scenarios else ("reorder" if case.policy == "reorder" else "backlog",)
    able = next((other for other in suited if load(other).refusal(case) is None), None)
    if able is None:
        reasons = "; ".join(f"{other}: {load(other).refusal(case)}" for other in suited)
        raise MethodError(f"No method can take this case ({reasons}). Use fewer scenarios or periods.")
    if reason is None:
        return able
    raise MethodError(f"Method '{name}' cannot take this case: {reason}. Use '{able}' or 'auto'.")


def options_of(name: str) -> list[str]:
    """The options that a method takes."""
    parameters = inspect.signature(load(name).run).parameters.values()
    return [parameter.name for parameter in parameters if parameter.kind is parameter.KEYWORD_ONLY]


def check_options(name: str, options: Iterable[str]) -> None:
    """Refuse an option that the method does not take, and name the methods that do."""
    for option in options:
        if option not in (known := options_of(name)):
            others = " or ".join(repr(other) for other in MODULES if option in options_of(other))
            own = f"Its options are: {', '.join(known)}." if known else "It takes none."
            cure = f"Leave it out, or use {others}." if others else own
            raise InputError(f"Method '{name}' has no option {option!r}. {cure}")
