"""A catalogue that goes on from the previous run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Self

from slscc_core.catalogue.request import Request
from slscc_core.catalogue.result import Catalogue
from slscc_core.common.checks import shown
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, listed, quantity
from slscc_core.planning.routine.handover import (
    ASSUMED,
    COUNTED,
    Handover,
    Plans,
    PreviousRun,
    counts,
    handed_over,
)
from slscc_core.planning.routine.lot_changes import changes_sentence, item_changes
from slscc_core.plant.result import PlantResult

MOST_LINES = 40


@dataclass(frozen=True, eq=False, kw_only=True)
class NextRequest(Request):
    """A request whose items start from the stock, open orders and frozen lots that a run has left."""

    previous: PreviousRun
    in_plant: bool = False

    @classmethod
    def of(cls, request: Request, previous: PreviousRun) -> Self:
        """The request, going on from `previous`."""
        if previous.plans.keys().isdisjoint(request.items):
            raise InputError(f"{previous.name}: it has a plan for none of these items. Give their last run.")
        return cls(**{key.name: getattr(request, key.name) for key in fields(Request)}, previous=previous)

    @cached_property
    def handovers(self) -> dict[str, Handover | InputError | None]:
        """For each item, how it moves on, why it cannot, or None if it is planned afresh."""
        found: dict[str, Handover | InputError | None] = {}
        for item, series in self.demand.series.items():
            try:
                found[item] = self.previous.handover(
                    series,
                    self.horizon,
                    super().settings(item),
                    self.options.get("start"),
                    typed=[key for key, value in self.edits.get(item, {}).items() if value is not None],
                    in_plant=self.in_plant,
                )
            except InputError as error:
                found[item] = error
        return found

    def settings(self, item: str) -> dict[str, Any]:
        """The item's case keys, moved on."""
        handover = self.handovers[item]
        return super().settings(item) | (handover.settings if isinstance(handover, Handover) else {})

    def fault(self, item: str) -> str | None:
        """What in the item table or the previous run keeps an item from being planned."""
        handover = self.handovers[item]
        return super().fault(item) or (
            f"{shown(item)}: {handover}" if isinstance(handover, InputError) else None
        )

    def notes(self) -> list[str]:
        """The request's notes, and those on items that are new or have open orders in doubt."""
        afresh = [shown(item) for item, handover in self.handovers.items() if handover is None]
        moved = {shown(item): own for item, own in self.handovers.items() if isinstance(own, Handover)}
        assumed = [item for item, own in moved.items() if own.assumed]
        overdue = [f"{quantity(own.overdue)} of {item}" for item, own in moved.items() if own.overdue]
        return [
            *super().notes(),
            *[f"Not in the previous run, so planned afresh: {listed(afresh, 6)}."] * bool(afresh),
            *[f"Open orders of {listed(assumed, 6)} {ASSUMED}"] * bool(assumed),
            *[f"Overdue, and expected in the first period: {listed(overdue, 6)}."] * bool(overdue),
        ]

    def since_last_plan(self, plans: Plans) -> list[dict[str, Any]]:
        """What has changed in these new plans: the list under `since_last_plan` in the JSON."""
        return [
            {"item": item} | handover.to_dict(handover.changes(plan))
            for item, plan in plans.items()
            if isinstance(handover := self.handovers[item], Handover)
        ]


def plans_of(outcome: Catalogue | PlantResult) -> dict[str, dict[str, Any]]:
    """What each planned item hands over to the next run."""
    if isinstance(outcome, Catalogue):
        return {result.item: handed_over(result.result) for result in outcome.outcomes() if result.planned}
    periods = {"periods": list(outcome.periods)}
    return {item.name: handed_over(vars(item) | periods) for item in outcome.items if item.opening}


def with_given(plans: Plans, request: Request) -> Plans:
    """The plans with the stock and open orders in the request's table, by which a new count is known."""
    edits = {
        item: {key: value for key, value in own.items() if key not in COUNTED}
        for item, own in request.edits.items()
    }
    plain = Request(request.demand, request.horizon, request.defaults, request.table, request.options, edits)
    return {
        item: {**plan, "since_last_plan": {"given": counts(plain.settings(item))}}
        for item, plan in plans.items()
    }


def change_lines(records: Sequence[Mapping[str, Any]]) -> list[str]:
    """The list under `since_last_plan`, as lines for the terminal."""
    changes = item_changes(records)
    lines = [f"  {item}: {change}" for item, change in changes]
    if len(lines) > MOST_LINES:
        lines[MOST_LINES:] = [f"  and {len(lines) - MOST_LINES:,} more, which --json and a workbook list"]
    given = sum(record["counted"] for record in records)
    return [
        f"The stock of {counted(len(records) - given, 'item')} moved on as if the last plan was followed"
        + (f", and that of {given:,} is as given." if given else "."),
        changes_sentence([change for _, change in changes]),
        *lines,
    ]
