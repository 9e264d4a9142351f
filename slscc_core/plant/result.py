"""What a plant's solve returns. It holds no scenarios, so it is light to send and to store."""

from dataclasses import asdict, dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.result import Status
from slscc_core.plant.parts import Use
from slscc_core.plant.shortfall import TimeShortfall
from slscc_core.runtime.progress import Progress

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

PLOT_BACKEND = "slscc_core.charts.plant"  # named and not imported, as a case's result does


@dataclass(frozen=True, eq=False)
class ItemSchedule:
    """One item's part of a plant's plan."""

    name: str
    production: list[float]
    covered: list[str]
    cost: float
    service_level: float  # over its own scenarios
    expected_cost: float
    lead_time: int
    uses: tuple[Use, ...]
    fingerprint: str  # of the case, so that a later solve knows whether it has changed
    production_alone: list[float] | None = None  # planned by itself; None if the solve was stopped first
    cost_alone: float | None = None
    recovery: dict[str, Any] | None = None  # if late by itself: `service_from` and `expected_shortage`
    promised_service_level: float | None = None  # these three only with a demand model
    validation: dict[str, Any] | None = None
    calibration: dict[str, Any] | None = None
    warnings: tuple[str, ...] = ()  # about its demand or costs
    opening: dict[str, Any] | None = None  # these two only from tables, for the next run to go on from
    expected_demand: list[float] | None = None

    @property
    def has_moved(self) -> bool:
        """Whether sharing gave it other lots than it has by itself."""
        return self.production_alone is not None and not np.allclose(
            self.production, self.production_alone, 1e-6, 0
        )


@dataclass(frozen=True, eq=False)
class ResourceLoad:
    """One resource's part of a plant's plan. Each list has an entry for each period."""

    name: str
    capacity: list[float]
    load: list[float]
    overtime: list[float]  # used
    price: list[float]  # what one more unit of time is worth; all 0 when no plan fits
    overtime_limit: list[float]
    overload: list[float]  # beyond capacity and all overtime; all 0 when the plan fits


@dataclass(frozen=True, eq=False)
class PlantResult:
    """A checked plan for all items, with its bound.

    When no plan fits, `cost` and `gap` are None and the plan is the one with the least overload found.

    Attributes:
        status: "optimal" within the gap asked for, "infeasible" when it is proven that nothing fits, or
            why the solve ended early.
        seconds: Building and solving, without imports and compilation.
        cost: The items' costs plus overtime, recomputed from the plan.
        lower_bound: What no plan that fits can beat.
        gap: The distance between the two, as a share of the cost.
        items: Each item's lots, covered scenarios, cost and service level.
        resources: Each resource's capacity, load, overtime and price.
        overtime_cost: The part of the cost that pays for overtime.
        shortfalls: What each overloaded resource lacks.
        least_overload: The total overload that no plan can beat.
        left_out: Items whose demand could not be planned, and why. The loads lack their time.
        notes: Sentences for the planner.
        since_last_plan: If it went on from a previous run, each item's new stock and changed lots.

    Example:
        >>> from slscc_core import Plant, solve
        >>> uses = [{"resource": "Saw", "unit_time": 1}]
        >>> bench = {"name": "Bench", "firm_demand": [10, 30], "holding_cost": 1, "uses": uses}
        >>> result = solve(Plant([bench], [{"name": "Saw", "capacity": 25}]))
        >>> result.cost, result.items[0].production
        (5.0, [15.0, 25.0])
    """

    status: Status
    name: str | None
    periods: tuple[str, ...]
    seconds: float
    cost: float | None
    lower_bound: float | None
    gap: float | None
    items: tuple[ItemSchedule, ...] = field(repr=False)
    resources: tuple[ResourceLoad, ...] = field(repr=False)
    overtime_cost: float = 0.0
    shortfalls: tuple[TimeShortfall, ...] = ()
    least_overload: float = 0.0
    left_out: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    since_last_plan: list[dict[str, Any]] | None = field(default=None, repr=False)
    trace: tuple[Progress, ...] = field(default=(), repr=False)

    @property
    def fits(self) -> bool:
        """Whether the plan keeps within every resource's capacity and overtime."""
        return not self.shortfalls

    @property
    def production(self) -> Floats:
        """The lots, by item and period of arrival."""
        return np.array([item.production for item in self.items])

    @property
    def cost_alone(self) -> float | None:
        """What the items cost when each is planned by itself; None if that is not known."""
        costs = [item.cost_alone for item in self.items if item.cost_alone is not None]
        return sum(costs) if len(costs) == len(self.items) else None

    def to_frame(self, kind: str = "schedule") -> "pd.DataFrame":
        """The plan as a table. `kind` is "schedule", "orders", "load", "items" or "moves"."""
        return import_module("slscc_core.plant.tables").table_of(self, kind)

    def plot(self, kind: str = "load", resource: str | None = None) -> "Figure":
        """A Plotly figure: the "schedule", or the "load" or "price" of a resource, by default the first."""
        return import_module(PLOT_BACKEND).plot(self, kind, resource)

    def _repr_html_(self) -> str:
        return import_module("slscc_core.plant.summary").plant_html(self)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        items = [
            vars(item) | {"uses": [asdict(use) for use in item.uses], "warnings": list(item.warnings)}
            for item in self.items
        ]
        omitted = ["trace", *["since_last_plan"] * (self.since_last_plan is None)]
        return {key: value for key, value in vars(self).items() if key not in omitted} | {
            "status": self.status.value,
            "periods": list(self.periods),
            "fits": self.fits,
            "cost_alone": self.cost_alone,
            "items": items,
            "resources": [vars(resource).copy() for resource in self.resources],
            "shortfalls": [asdict(shortfall) for shortfall in self.shortfalls],
            "notes": list(self.notes),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """The result back from what `to_dict` gave."""
        items = (
            item | {"uses": tuple(Use(**use) for use in item["uses"]), "warnings": tuple(item["warnings"])}
            for item in data["items"]
        )
        parts: dict[str, Any] = {
            "status": Status(data["status"]),
            "periods": tuple(data["periods"]),
            "items": tuple(ItemSchedule(**item) for item in items),
            "resources": tuple(ResourceLoad(**resource) for resource in data["resources"]),
            "shortfalls": tuple(TimeShortfall(**shortfall) for shortfall in data["shortfalls"]),
            "notes": tuple(data["notes"]),
        }
        return cls(**{key: data[key] for key in cls.__dataclass_fields__ if key in data} | parts)
