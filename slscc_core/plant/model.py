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
from slscc_core.model.scenarios import plain
from slscc_core.plant.part_checks import check_resource, checked_parts
from slscc_core.plant.parts import RESOURCE_KEYS, PlantItem, Resource

FORMAT = 1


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
        items, resources = checked_parts(items, resources)
        object.__setattr__(self, "items", items)
        object.__setattr__(self, "resources", resources)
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
        check_resource(name, [resource.name for resource in self.resources], "")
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


def _short(values: Floats) -> float | list[float]:
    numbers = plain(values)
    return numbers[0] if len(set(numbers)) == 1 else numbers
