"""The checks that the arguments of a case pass."""

from numbers import Real
from typing import Any

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.common.words import listed
from slscc_core.model.keys import SETTINGS, TARGETS, Form, Key
from slscc_core.model.scenarios import Scenarios, check_size, index_labels


def checked_values(given: dict[str, Any]) -> dict[str, Any]:
    """The attributes of a case, from all arguments of `Case`. Raises `InputError` for the first bad one."""
    if len(targets := [key for key in TARGETS if given[key] is not None]) > 1:
        raise InputError(f"{listed(targets)} are each a target, and a case has one. Keep one of them.")
    if given["service_level"] is None:
        given = given | {"service_level": SETTINGS["service_level"].default}
    firm, periods = checks.amounts(given["firm_demand"], "firm_demand"), given["periods"]
    if periods is None and not len(firm):
        periods = index_labels(given["scenarios"])
    scenarios = Scenarios.of(given["scenarios"], given["probabilities"])
    horizon = len(firm) + scenarios.demand.shape[1]
    if horizon == 0:
        raise InputError("firm_demand and scenarios are both empty. Give demand for at least one period.")
    check_size(len(scenarios), horizon)
    if len(frozen := checks.amounts(given["frozen_lots"], "frozen_lots")) > horizon:
        raise InputError(f"frozen_lots: found {len(frozen)} for {horizon} periods. Freeze fewer periods.")
    return {
        "name": None if given["name"] is None else checks.label(given["name"], "name"),
        "periods": period_labels(periods, horizon),
        "firm_demand": firm,
        "frozen_lots": frozen,
        "scenarios": scenarios,
    } | {key.name: _checked(key, given[key.name], horizon) for key in SETTINGS.values()}


def period_labels(periods: Any, horizon: int) -> tuple[str, ...]:
    """A label for each period: those given, or else their numbers."""
    if periods is None:
        return tuple(str(t) for t in range(1, horizon + 1))
    if not checks.is_list(periods) or len(periods) != horizon:
        found = f"{len(periods)} labels" if checks.is_list(periods) else checks.shown(periods)
        raise InputError(f"periods: found {found}. Write a list of {horizon} labels, one for each period.")
    return tuple(checks.label(text, f"periods, label {n}") for n, text in enumerate(periods, 1))


def _checked(key: Key, value: Any, horizon: int) -> Any:
    if value is None and key.default is None:
        return None
    if key.form is Form.PER_PERIOD:
        return checks.per_period(value, key.name, horizon)
    if key.form is Form.CHOICE:
        if not isinstance(value, str) or value not in key.choices:
            cure = " or ".join(map(repr, key.choices))
            raise InputError(f"{key.name}: found {checks.shown(value)}. Write {cure}.")
        return value
    if key.signed and isinstance(value, Real) and value < 0:
        return -checks.amount(-value, key.name)
    number = checks.amount(value, key.name)
    if key.form is Form.FRACTION and not 0 < number <= 1:
        raise InputError(
            f"{key.name}: found {number:g}. Write a fraction above 0 and at most 1, such as 0.95 for 95%."
        )
    if key.form is Form.PERIODS:
        if not number.is_integer():
            raise InputError(f"{key.name}: found {number:g}. Write a whole number of periods.")
        return int(number)
    return None if key.default is None and not number else number
