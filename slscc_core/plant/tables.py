"""A plant's plan as tables, for the page, the exports and notebooks."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError
from slscc_core.plant.evaluate import time_taken
from slscc_core.plant.result import PlantResult, ResourceLoad

if TYPE_CHECKING:
    import pandas as pd

Rows = tuple[list[str], list[list[Any]]]  # the headings, and the cells by row


def resource_named(result: PlantResult, name: str | None) -> ResourceLoad:
    """One resource's figures; without a name, the first's."""
    known = {resource.name: resource for resource in result.resources}
    if not known:
        raise InputError("This plant has no resources. Add one to see a load.")
    if name is not None and name not in known:
        raise InputError(f"there is no resource {checks.shown(name)}. {checks.nearest(name, known)}")
    return result.resources[0] if name is None else known[name]


def load_by_item(result: PlantResult, resource: str, *, alone: bool = False) -> dict[str, Floats]:
    """The time that each user takes of a resource: in the plan, or if it were planned by itself."""
    return {
        item.name: time_taken(use, np.array((alone and item.production_alone) or item.production))
        for item in result.items
        for use in item.uses
        if use.resource == resource
    }


def load_alone(result: PlantResult, resource: str) -> Floats:
    """A resource's load if each item were planned by itself."""
    return sum(load_by_item(result, resource, alone=True).values(), np.zeros(len(result.periods)))


def schedule_rows(result: PlantResult) -> Rows:
    """A row for each item, and a column for each period of arrival."""
    return ["Item", *result.periods], [[item.name, *item.production] for item in result.items]


def order_rows(result: PlantResult) -> Rows:
    """A row for each lot that is not released yet, in order of release."""
    orders = sorted(
        (t - item.lead_time, n, t)
        for n, item in enumerate(result.items)
        for t in np.flatnonzero(item.production).tolist()
        if t >= item.lead_time
    )
    rows = []
    for release, n, arrival in orders:
        item, periods = result.items[n], result.periods
        resources = ", ".join(use.resource for use in item.uses)
        rows.append([item.name, periods[release], periods[arrival], item.production[arrival], resources])
    return ["Item", "Release period", "Arrival", "Quantity", "Resource"], rows


def load_rows(result: PlantResult) -> Rows:
    """A row for each resource and period."""
    head = ["Resource", "Period", "Capacity", "Load", "Utilisation", "Overtime", "Overload"]
    rows = []
    for r in result.resources:
        before = [None] * len(r.load) if result.cost_alone is None else load_alone(result, r.name).tolist()
        for t, period in enumerate(result.periods):
            share = r.load[t] / r.capacity[t] if r.capacity[t] else None
            figures = [r.capacity[t], r.load[t], share, r.overtime[t], r.overload[t], before[t]]
            rows.append([r.name, period, *figures, r.price[t] if result.fits else None])
    return [*head, "Load if planned one by one", "Worth of one more hour"], rows


def item_rows(result: PlantResult) -> Rows:
    """A row for each item, with its cost and service."""
    head = ["Item", "Plan cost", "Cost of sharing", "Production", "Set-ups"]
    is_measured = any(item.validation for item in result.items)
    rows = []
    for item in result.items:
        extra = None if item.cost_alone is None else item.cost - item.cost_alone
        delivered = item.validation and item.validation["service_level"]
        service = [item.promised_service_level, delivered] if is_measured else [item.service_level]
        rows.append(
            [
                item.name,
                item.cost,
                extra,
                sum(item.production),
                int(np.count_nonzero(item.production)),
                *service,
            ]
        )
    return [*head, *(["Service promised", "Service delivered"] if is_measured else ["Service level"])], rows


def move_rows(result: PlantResult) -> Rows:
    """A row for each lot that differs from the item's plan by itself."""
    rows = [
        [item.name, period, before, after, after - before]
        for item in result.items
        for period, before, after in zip(
            result.periods, item.production_alone or (), item.production, strict=False
        )
        if abs(after - before) > 1e-6 * before
    ]
    return ["Item", "Period", "By itself", "In the plant", "Change"], rows


TABLES: dict[str, Callable[[PlantResult], Rows]] = {
    "schedule": schedule_rows,
    "orders": order_rows,
    "load": load_rows,
    "items": item_rows,
    "moves": move_rows,
}


def table_of(result: PlantResult, kind: str) -> "pd.DataFrame":
    """One of the `TABLES` as a data frame. Those with a row for each item are indexed by its name."""
    import pandas as pd

    if kind not in TABLES:
        raise InputError(f"unknown table {checks.shown(kind)}. {checks.nearest(kind, TABLES)}")
    head, rows = TABLES[kind](result)
    if kind not in ("schedule", "items"):
        return pd.DataFrame(rows, columns=head)
    return pd.DataFrame([row[1:] for row in rows], pd.Index([row[0] for row in rows], name=head[0]), head[1:])
