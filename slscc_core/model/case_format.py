"""A case as the JSON object of a case file, and back."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.model.case_checks import period_labels
from slscc_core.model.keys import COSTS, KEYS, SETTINGS
from slscc_core.model.scenarios import Scenarios, plain

if TYPE_CHECKING:
    from slscc_core.model.case import Case

FORMAT = 1  # a case alone, which every version opens
FORECAST_FORMAT = 2  # a case with the key below
FORECAST = "forecast"


def case_arguments(data: Any) -> dict[str, Any]:
    """The arguments of `Case` in a case file's JSON object. A saved forecast is passed over."""
    if not isinstance(data, Mapping):
        raise InputError('a case is one JSON object. Start it with {"format": 1, "firm_demand": [...')
    version = data.get("format")
    if isinstance(version, int | float) and version > FORECAST_FORMAT:
        raise InputError(
            f"format {checks.shown(version)} is newer than format {FORECAST_FORMAT}, which this version "
            "reads. Upgrade SLSCC to open it."
        )
    has_forecast = version == FORECAST_FORMAT
    if has_forecast and FORECAST not in data:
        raise InputError(
            f'format {FORECAST_FORMAT} is newer than format {FORMAT} and has a "{FORECAST}", which is '
            f'missing. For a case alone, write "format": {FORMAT}.'
        )
    checks.known_keys(data, ("format", *KEYS, *[FORECAST] * has_forecast))
    if not has_forecast and (version != FORMAT or isinstance(version, bool)):
        raise InputError(f'format: found {checks.shown(version)}. Write "format": {FORMAT}.')
    if data.get("firm_demand") is None:
        raise InputError('firm_demand is missing. Write "firm_demand": [] if no period is firm.')
    given: dict[str, Any] = {key: data[key] for key in KEYS if data.get(key) is not None}
    return given | {"scenarios": Scenarios.from_list(given.get("scenarios", ()))}


def case_object(case: "Case") -> dict[str, Any]:
    """The case file's JSON object, without the keys that are at their default."""
    data: dict[str, Any] = {"format": FORMAT}
    if case.name is not None:
        data["name"] = case.name
    if case.periods != period_labels(None, case.horizon):
        data["periods"] = list(case.periods)
    data["firm_demand"] = plain(case.firm_demand)
    for key in dict.fromkeys((*COSTS, case.target, *case.in_use)):
        value = getattr(case, key)
        if isinstance(value, np.ndarray | float):
            numbers = plain(np.atleast_1d(value))
            value = numbers[0] if len(set(numbers)) == 1 and key in SETTINGS else numbers
        data[key] = value
    if len(case.scenarios):
        data["scenarios"] = case.scenarios.to_list()
    return data
