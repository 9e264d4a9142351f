"""A catalogue whose items share resources: what to plan, checked before any item is fitted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from slscc_core.catalogue.next_run import NextRequest
from slscc_core.catalogue.request import Request, matched
from slscc_core.common import checks
from slscc_core.common.checks import shown
from slscc_core.common.errors import InputError
from slscc_core.common.words import listed
from slscc_core.model.case import Case
from slscc_core.model.keys import SETTINGS
from slscc_core.plant import defaults
from slscc_core.plant.limits import check_plant_size
from slscc_core.plant.parts import RESOURCE_KEYS, Resource, Use
from slscc_core.plant.solving import check_modelled
from slscc_core.reading.meaning.resource_table import ResourceRow
from slscc_core.reading.meaning.routing import UseRow, unit_unclear
from slscc_core.reading.options import reading_from
from slscc_core.reading.plant_tables import rows_for_plan
from slscc_core.reading.result import Reading
from slscc_core.reading.values.units import length


@dataclass(frozen=True, eq=False)
class PlantRequest:
    """A catalogue's request, with the resources and the items' use of them, all in hours.

    `gap` and `time_limit` are the plant's. Each item is first planned by itself, by the request's options.
    A gap of None is a share of the set-up and holding costs, as unit costs can dwarf what a plan changes.
    """

    request: Request
    resource_rows: Sequence[ResourceRow]  # by the plan's own period labels
    use_rows: Sequence[UseRow]  # by the demand's own item names
    gap: float | None = defaults.GAP
    time_limit: float | None = defaults.TIME_LIMIT
    table_notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if isinstance(self.request, NextRequest) and not self.request.in_plant:
            object.__setattr__(self, "request", replace(self.request, in_plant=True))
        request = self.request
        checks.stopping_rule(self.gap or 0, self.time_limit)
        check_plant_size(
            len(request.items), len({row.resource for row in self.resource_rows}), request.horizon
        )
        for item in request.items:  # an item that is left out would take its load with it
            if fault := request.fault(item):
                raise InputError(fault)
            settings = {key: value for key, value in request.settings(item).items() if key in SETTINGS}
            check_modelled(Case([0] * request.horizon, name=item, **settings))
        if not any(self.uses.values()):
            raise InputError(
                "No item uses a resource. Give the item table the columns Resource, Run time and Set-up time."
            )

    @classmethod
    def from_tables(cls, request: Request, resources: Reading, **limits: float) -> Self:
        """From the item table's columns and a resource table. `limits` are `gap` and `time_limit`."""
        rows, notes = resource_rows(request, resources)
        return cls(request, rows, use_rows(request), table_notes=notes, **limits)

    @cached_property
    def periods(self) -> tuple[str, ...]:
        """The labels of the periods to plan."""
        return shared_periods(self.request)

    @cached_property
    def resources(self) -> list[Resource]:
        """Each resource by period. A row for one period overrides the row for all."""
        given: dict[str, dict[tuple[str, str | None], float]] = {}
        for row in self.resource_rows:
            figures = given.setdefault(row.resource, {})
            for key in RESOURCE_KEYS:
                value = getattr(row, key)
                if value is not None and figures.setdefault((key, row.period), value) != value:
                    raise InputError(
                        f"{_at(row.place)}{shown(row.resource)} has another {key.replace('_', ' ')} for "
                        f"{row.period or 'all periods'} in an earlier row. Keep one."
                    )
        return [self._resource(name, figures) for name, figures in given.items()]

    def _resource(self, name: str, figures: dict[tuple[str, str | None], float]) -> Resource:
        def column(key: str, default: float | None) -> list[float | None]:
            return [figures.get((key, period), figures.get((key, None), default)) for period in self.periods]

        capacity = column("capacity", None)
        if missing := [period for period, time in zip(self.periods, capacity, strict=True) if time is None]:
            raise InputError(
                f"The resource {shown(name)} has no capacity for {listed(missing)}. "
                "Give it a row without a period, which holds wherever no other row does."
            )
        # A closed period has no overtime either, unless its own row gives some.
        overtime = [
            0.0 if figures.get(("capacity", period)) == 0 and ("overtime", period) not in figures else time
            for period, time in zip(self.periods, column("overtime", 0.0), strict=True)
        ]
        return Resource(name, capacity, overtime, column("overtime_cost", 0.0))

    @cached_property
    def uses(self) -> dict[str, list[Use]]:
        """What each item uses. A row that names no resource means the only one."""
        names = [resource.name for resource in self.resources]
        spelling = {
            text: matched([text], names).get(text) for text in {row.resource for row in self.use_rows}
        }
        found: dict[str, list[Use]] = {item: [] for item in self.request.items}
        for row in self.use_rows:
            name = spelling[row.resource] if row.resource or len(names) != 1 else names[0]
            if name is None:
                cure = (
                    checks.nearest(row.resource, names) if row.resource else f"Name one of {listed(names)}."
                )
                raise InputError(
                    f"{_at(row.place)}{shown(row.item)} uses {shown(row.resource)}, "
                    f"which is not among the resources. {cure}"
                )
            if any(use.resource == name for use in found[row.item]):
                raise InputError(f"{_at(row.place)}{shown(row.item)} uses {shown(name)} twice. Keep one row.")
            found[row.item].append(Use(name, row.unit_time, row.setup_time))
        return found

    def notes(self) -> list[str]:
        """Sentences on converted units, and on items and resources that have nothing to do with the rest."""
        used = {use.resource for uses in self.uses.values() for use in uses}
        found = {
            "No resource is named, so nothing limits": [item for item, uses in self.uses.items() if not uses],
            "No item uses": [resource.name for resource in self.resources if resource.name not in used],
        }
        said = (
            f"{what} {listed([shown(name) for name in names], 6)}." for what, names in found.items() if names
        )
        return [*self.table_notes, *said]


def shared_periods(request: Request) -> tuple[str, ...]:
    """The periods to plan, which must be the same for all items."""
    first, *others = request.items
    periods = request.periods(first)
    for item in others:
        if (own := request.periods(item)) != periods:
            raise InputError(
                f"{request.demand.name}: {shown(first)} is planned for {_span(periods)} "
                f"but {shown(item)} for {_span(own)}. Items that share resources need the same periods: "
                "fill in or cut their demand."
            )
    if len(periods) < request.horizon:
        raise InputError(f"{request.demand.name}: it covers only {_span(periods)}. Shorten the horizon.")
    return periods


def resource_rows(request: Request, reading: Reading) -> tuple[list[ResourceRow], tuple[str, ...]]:
    """A resource table's rows for this request, and what was noted in reading and converting them."""
    table, frequency, periods = reading.resources, request.demand.frequency, shared_periods(request)
    routing = request.table.routing if request.table else None
    with reading_from(reading.name):
        if table is None:
            raise InputError(f"it is no resource table ({reading.summary()}). Give Resource and Capacity.")
        rows, notes = rows_for_plan(table, periods, frequency)
        units = list(routing.units.items()) if routing else []
        most = max((row.capacity or 0 for row in rows), default=0)
        finer = next((unit for _, unit in units if unit not in (None, "hour")), None)
        if table.clock is None and finer and most > length(frequency or "month", "hour"):
            raise InputError(unit_unclear("the capacity", f"the items' times count in {finer}s"))
    bare = [shown(heading) for heading, unit in units if unit is None]
    if bare and request.table and table.clock not in (None, "hour"):
        problem = unit_unclear(listed(bare), f"the capacity counts in {table.clock}s")
        raise InputError(f"{request.table.name}: {problem}")
    if unnamed := bare + ["the capacity"] * (table.clock is None):
        notes.append(f"No unit is named for {listed(unnamed)}, so hours are assumed.")
    placed = [row._replace(place=row.place and f"{reading.name}: {row.place}") for row in rows]
    return placed, tuple(f"{reading.name}: {note}" for note in (*reading.notes, *notes))


def use_rows(request: Request) -> list[UseRow]:
    """The item table's rows for the items to plan. A faulty cell is an error."""
    table = request.table
    if table is None or table.routing is None:
        return []
    items = {name: item for item, name in matched(request.items, table.item_settings).items()}
    for name, problem in table.routing.faults:
        if name is None or name in items:
            raise InputError(f"{table.name}: {problem}")
    rows = (row for row in table.routing.rows if row.item in items)
    return [row._replace(item=items[row.item], place=f"{table.name}: {row.place}") for row in rows]


def _at(place: str) -> str:
    return f"{place}: " if place else ""


def _span(periods: Sequence[str]) -> str:
    return f"{periods[0]} to {periods[-1]}" if periods else "no period"
