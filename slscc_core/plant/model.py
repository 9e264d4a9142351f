"""A plant: items that share resources."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError
from slscc_core.model.case import Case
from slscc_core.model.case_format import FORMAT as CASE_FORMAT
from slscc_core.model.keys import KEYS
from slscc_core.model.scenarios import plain
from slscc_core.plant.limits import check_cells, check_plant_size

FORMAT = 1
RESOURCE_KEYS = ("capacity", "overtime", "overtime_cost")
_EXAMPLES = {
    "resources": '{"name": "Saw", "capacity": 160}',
    "items": '{"name": "Bench", "firm_demand": [120, 90], "uses": []}',
    "uses": '{"resource": "Saw", "unit_time": 0.4, "setup_time": 3}',
}


@dataclass(frozen=True, eq=False)
class Resource:
    """A machine, line or crew. Each figure is one number, or one for each period.

    Attributes:
        name: What items call it.
        capacity: The time that it has.
        overtime: The most extra time.
        overtime_cost: The cost of each unit of extra time.
    """

    name: str
    capacity: Any
    overtime: Any = 0
    overtime_cost: Any = 0


@dataclass(frozen=True)
class Use:
    """A lot takes `unit_time` × quantity + `setup_time` of the resource, in its period of arrival."""

    resource: str
    unit_time: float = 0
    setup_time: float = 0


@dataclass(frozen=True, eq=False)
class PlantItem:
    """A named case, and the resources that its lots use."""

    case: Case
    uses: Sequence[Use] = ()

    @property
    def name(self) -> str:
        """The case's name."""
        return self.case.name or ""


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Plant:
    """Items that share resources, checked at once and never changed.

    Args:
        items: For each, a dict as in a plant file: the arguments of `Case`, a unique `name`, and `uses`, a
            list of `{"resource", "unit_time", "setup_time"}`. Or a `PlantItem`. All have the same horizon.
        resources: For each, `{"name", "capacity", "overtime", "overtime_cost"}` or a `Resource`.
        name: A title.

    Raises:
        InputError: A value is refused. The message names it and the cure.

    Example:
        >>> bench = {"name": "Bench", "firm_demand": [10, 30], "uses": [{"resource": "Saw", "unit_time": 1}]}
        >>> Plant([bench], [{"name": "Saw", "capacity": 25}], name="Sawmill")
        Plant('Sawmill', 1 items, 1 resources, 2 periods)
    """

    items: tuple[PlantItem, ...]
    resources: tuple[Resource, ...]
    name: str | None

    def __init__(self, items: Any, resources: Any = (), name: str | None = None) -> None:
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
        object.__setattr__(self, "items", tuple(checked))
        object.__setattr__(self, "resources", tuple(resources))
        object.__setattr__(self, "name", None if name is None else checks.label(name, "name"))

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """The plant that `data`, a plant file's JSON object, describes."""
        if not isinstance(data, Mapping) or "items" not in data:
            raise InputError(
                'a plant is one JSON object, like {"format": 1, "resources": [...], "items": [...]}.'
            )
        version = data.get("format")
        if isinstance(version, int | float) and version > FORMAT:
            raise InputError(
                f"format {checks.shown(version)} is newer than plant format {FORMAT}, which this version "
                "reads. Upgrade SLSCC to open it."
            )
        checks.known_keys(data, ("format", "name", "resources", "items"))
        if version != FORMAT or isinstance(version, bool):
            raise InputError(f'format: found {checks.shown(version)}. Write "format": {FORMAT}.')
        return cls(data["items"], data.get("resources"), data.get("name"))

    def to_dict(self) -> dict[str, Any]:
        """The plant file's JSON object."""
        resources = [
            {"name": resource.name} | {key: _short(getattr(resource, key)) for key in RESOURCE_KEYS}
            for resource in self.resources
        ]
        items = [
            {key: value for key, value in item.case.to_dict().items() if key != "format"}
            | {"uses": [vars(use).copy() for use in item.uses]}
            for item in self.items
        ]
        named = {} if self.name is None else {"name": self.name}
        return {"format": FORMAT, **named, "resources": resources, "items": items}

    def with_cases(self, cases: Sequence[Case]) -> Self:
        """The same plant with another case for each item."""
        items = [replace(item, case=case) for item, case in zip(self.items, cases, strict=True)]
        return type(self)(items, self.resources, self.name)

    def with_resource(self, name: str, **changes: Any) -> Self:
        """The same plant with another `capacity`, `overtime` or `overtime_cost` for one resource."""
        checks.known_keys(changes, RESOURCE_KEYS)
        _check_known(name, [resource.name for resource in self.resources], "")
        changed = [replace(old, **changes) if old.name == name else old for old in self.resources]
        return type(self)(self.items, changed, self.name)

    @property
    def cases(self) -> list[Case]:
        """Each item's case."""
        return [item.case for item in self.items]

    @property
    def horizon(self) -> int:
        """The number of periods."""
        return self.items[0].case.horizon

    @cached_property
    def periods(self) -> tuple[str, ...]:
        """The period labels of the first item that has its own."""
        counted = tuple(str(t + 1) for t in range(self.horizon))
        return next((case.periods for case in self.cases if case.periods != counted), counted)

    @cached_property
    def capacity(self) -> Floats:
        """Regular time, by resource and period."""
        return self._by_resource("capacity")

    @cached_property
    def overtime(self) -> Floats:
        """The most extra time, by resource and period."""
        return self._by_resource("overtime")

    @cached_property
    def overtime_cost(self) -> Floats:
        """The cost of a unit of extra time, by resource and period."""
        return self._by_resource("overtime_cost")

    @cached_property
    def unit_time(self) -> Floats:
        """The time for one unit, by item and resource."""
        return self._by_item("unit_time")

    @cached_property
    def setup_time(self) -> Floats:
        """The time for a set-up, by item and resource."""
        return self._by_item("setup_time")

    def _by_resource(self, key: str) -> Floats:
        return np.array([getattr(resource, key) for resource in self.resources]).reshape(-1, self.horizon)

    def _by_item(self, key: str) -> Floats:
        column = {resource.name: r for r, resource in enumerate(self.resources)}
        times = np.zeros((len(self.items), len(self.resources)))
        for i, item in enumerate(self.items):
            for use in item.uses:
                times[i, column[use.resource]] = getattr(use, key)
        return times

    def __repr__(self) -> str:
        sizes = f"{len(self.items)} items, {len(self.resources)} resources, {self.horizon} periods"
        return f"Plant({self.name!r}, {sizes})"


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
        _check_known(use.resource, resources, place)
    if (twice := checks.repeated(use.resource for use in item.uses)) is not None:
        raise InputError(f"{place}it uses {checks.shown(twice)} twice. Add the times up in one entry.")


def _check_known(resource: str, resources: list[str], place: str) -> None:
    if resource not in resources:
        cure = checks.nearest(resource, resources) if resources else "Add it to the resources."
        raise InputError(f"{place}there is no resource {checks.shown(resource)}. {cure}")


def _check_unique(names: list[str], kind: str) -> None:
    if (twice := checks.repeated(names)) is not None:
        raise InputError(f"{kind}: two are named {checks.shown(twice)}. Give each its own name.")


def _short(values: Floats) -> float | list[float]:
    numbers = plain(values)
    return numbers[0] if len(set(numbers)) == 1 else numbers
