"""The checks that the items and resources of a plant pass."""

from collections.abc import Mapping, Sequence
from typing import Any

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.model.case import Case
from slscc_core.model.case_format import FORMAT as CASE_FORMAT
from slscc_core.model.keys import KEYS
from slscc_core.plant.limits import check_cells, check_plant_size
from slscc_core.plant.parts import RESOURCE_KEYS, PlantItem, Resource, Use

_EXAMPLES = {
    "resources": '{"name": "Saw", "capacity": 160}',
    "items": '{"name": "Bench", "firm_demand": [120, 90], "uses": []}',
    "uses": '{"resource": "Saw", "unit_time": 0.4, "setup_time": 3}',
}


def checked_parts(items: Any, resources: Any) -> tuple[tuple[PlantItem, ...], tuple[Resource, ...]]:
    """The items and resources, from any form that `Plant` takes. The first bad one raises `InputError`."""
    items, resources = _listed(items, "items"), _listed(resources, "resources")
    if not items:
        raise InputError(f"items: there are none. Write at least one, like {_EXAMPLES['items']}.")
    check_plant_size(len(items), len(resources), 1)
    horizon = _item(items[0], 1).case.horizon
    check_plant_size(len(items), len(resources), horizon)
    resources = [_resource(entry, n, horizon) for n, entry in enumerate(resources, 1)]
    _check_unique([resource.name for resource in resources], "resources")
    checked, cells = [], 0
    for n, entry in enumerate(items, 1):
        checked.append(item := _item(entry, n))
        _check_fits(item, horizon, [resource.name for resource in resources])
        check_cells(cells := cells + len(item.case.weights) * horizon)
    _check_unique([item.name for item in checked], "items")
    return tuple(checked), tuple(resources)


def _listed(entries: Any, key: str, place: str = "") -> list[Any]:
    if entries is not None and not checks.is_list(entries):
        raise InputError(
            f"{place}{key}: found {checks.shown(entries)}. Write a list like [{_EXAMPLES[key]}]."
        )
    return [] if entries is None else list(entries)


def _fields(entry: Any, kind: str, place: str, required: Sequence[str]) -> dict[str, Any]:
    """An entry's keys that have a value."""
    entry = vars(entry) if isinstance(entry, Resource | Use) else entry
    if not isinstance(entry, Mapping):
        raise InputError(f"{place}: found {checks.shown(entry)}. Write it like {_EXAMPLES[kind]}.")
    for key in required:
        if entry.get(key) is None or (isinstance(entry[key], str) and not entry[key].strip()):
            raise InputError(f"{place}: {key} is missing. Write it like {_EXAMPLES[kind]}.")
    return {key: value for key, value in entry.items() if value is not None}


def _resource(entry: Any, number: int, horizon: int) -> Resource:
    name = checks.label(_fields(entry, "resources", f"resource {number}", ["name"])["name"], "name")
    place = f"resource {checks.shown(name)}"
    checks.known_keys(_fields(entry, "resources", place, []), ("name", *RESOURCE_KEYS), f"{place}: ")
    given = _fields(entry, "resources", place, ["capacity"])
    return Resource(
        name, *(checks.per_period(given.get(k, 0), f"{place}, {k}", horizon) for k in RESOURCE_KEYS)
    )


def _item(entry: Any, number: int) -> PlantItem:
    is_built = isinstance(entry, PlantItem)
    given = _fields({"name": entry.case.name} if is_built else entry, "items", f"item {number}", ["name"])
    try:
        uses = _listed(entry.uses if is_built else given.pop("uses", None), "uses")
        return PlantItem(
            entry.case if is_built else _case(given), tuple(_use(use, n) for n, use in enumerate(uses, 1))
        )
    except InputError as error:
        raise InputError(f"item {checks.shown(given['name'])}: {error}") from None


def _case(given: dict[str, Any]) -> Case:
    if "use" in given:
        raise InputError("unknown key 'use'. Did you mean 'uses'?")
    if isinstance(given.get("scenarios", []), list) and "probabilities" not in given:
        return Case.from_dict({"format": CASE_FORMAT} | given)
    checks.known_keys(given, (*KEYS, "probabilities"))
    return Case(**given)


def _use(entry: Any, number: int) -> Use:
    place = f"use {number}"
    given = _fields(entry, "uses", place, ["resource"])
    checks.known_keys(given, ("resource", "unit_time", "setup_time"), f"{place}: ")
    times = (checks.amount(given.get(key, 0), f"{place}, {key}") for key in ("unit_time", "setup_time"))
    return Use(checks.label(given["resource"], f"{place}, resource"), *times)


def _check_fits(item: PlantItem, horizon: int, resources: list[str]) -> None:
    place = f"item {checks.shown(item.name)}: "
    if item.case.horizon != horizon:
        raise InputError(
            f"{place}it has {item.case.horizon} periods but the first item has {horizon}. "
            "Give all items the same horizon."
        )
    for use in item.uses:
        check_resource(use.resource, resources, place)
    if (twice := checks.repeated(use.resource for use in item.uses)) is not None:
        raise InputError(f"{place}it uses {checks.shown(twice)} twice. Add the times up in one entry.")


def check_resource(resource: str, resources: list[str], place: str) -> None:
    """Refuse a name that is none of the `resources`."""
    if resource not in resources:
        cure = checks.nearest(resource, resources) if resources else "Add it to the resources."
        raise InputError(f"{place}there is no resource {checks.shown(resource)}. {cure}")


def _check_unique(names: list[str], kind: str) -> None:
    if (twice := checks.repeated(names)) is not None:
        raise InputError(f"{kind}: two are named {checks.shown(twice)}. Give each its own name.")
