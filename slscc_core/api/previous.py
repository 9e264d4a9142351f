"""Going on from the previous run, as `plan` and the command line both do."""

import json
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from slscc_core.common.checks import shown, whole
from slscc_core.common.errors import InputError
from slscc_core.demand.series import Series
from slscc_core.planning.pipeline import plan_series
from slscc_core.planning.plan import Plan
from slscc_core.planning.routine.handover import PreviousRun
from slscc_core.plant.result import PlantResult

ROUTINE_OPTIONS = ("previous", "freeze", "counted")
_CURE = "Give the JSON that `slscc plan` wrote with --json or --out."


def previous_run(given: Mapping[str, Any]) -> PreviousRun | None:
    """The run that the `ROUTINE_OPTIONS` in `given` describe. `previous` is a path or an answer."""
    previous, freeze, counted = map(given.get, ROUTINE_OPTIONS)
    if previous is None:
        if freeze or counted:
            raise InputError(
                f"--{'freeze' if freeze else 'counted'} needs the last run. Name it with --previous."
            )
        return None
    name, data = (
        ("previous", previous.to_dict()) if isinstance(previous, Plan | PlantResult) else _read(previous)
    )
    try:
        plans = _plans(data)
    except (KeyError, TypeError, AttributeError):
        plans = {}
    if not plans:
        raise InputError(
            f"{name}: it has no item's plan with the stock that it started from. {_CURE} That of a plant "
            "file, or of an earlier version, does not have it."
        )
    if data.get("fits") is False and not counted:
        raise InputError(
            f"{name}: its plan overloads the plant, so it cannot have been followed. "
            "Give today's stock and open orders, with --counted."
        )
    return PreviousRun(name, plans, whole(freeze or 0, "freeze", 0), bool(counted))


def plan_next(
    previous: PreviousRun | None, series: Series, horizon: int, settings: Mapping[str, Any], **options: Any
) -> Plan:
    """Plan one item as `plan_series` does, going on from the previous run if there is one."""
    if previous is None:
        return plan_series(series, horizon, settings, **options)
    handover = previous.handover(series, horizon, settings, options.get("start"))
    if handover is None:
        raise InputError(
            f"{previous.name}: it has no plan for {shown(series.item)}. Plan it without --previous."
        )
    return replace(
        plan_series(series, horizon, {**settings, **handover.settings}, **options), handover=handover
    )


def _read(path: Any) -> tuple[str, Any]:
    if not isinstance(path, str | PathLike):
        raise InputError(f"previous: found a {type(path).__name__}. Give a plan, or the path of its JSON.")
    try:
        return str(path), json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"{path}: it cannot be read ({error.strerror}). {_CURE}") from None
    except (ValueError, RecursionError):
        raise InputError(f"{path}: it is not JSON. {_CURE}") from None


def _plans(data: Any) -> dict[str, Mapping[str, Any]]:
    if "items" not in data:
        return {data["name"]: data} if "opening" in data else {}
    since = {record["item"]: {"since_last_plan": record} for record in data.get("since_last_plan", ())}
    name, shared = ("name", {"periods": data["periods"]}) if "resources" in data else ("item", {})
    return {
        plan[name]: plan | shared | since.get(plan[name], {}) for plan in data["items"] if plan.get("opening")
    }
