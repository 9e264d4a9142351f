"""What a plant is made of: resources, items, and the time that an item takes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from slscc_core.model.case import Case

RESOURCE_KEYS = ("capacity", "overtime", "overtime_cost")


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
