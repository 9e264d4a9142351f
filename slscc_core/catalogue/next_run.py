"""A catalogue that goes on from the previous run."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

from slscc_core.catalogue.request import Request, Task
from slscc_core.catalogue.result import Catalogue
from slscc_core.common.checks import shown
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, listed
from slscc_core.planning.routine.handover import Handover, PreviousRun
from slscc_core.planning.routine.lot_changes import changes_sentence

MOST_LINES = 40


@dataclass(frozen=True, eq=False, kw_only=True)
class NextRequest(Request):
    """A request whose items start from the stock, open orders and frozen lots that a run has left."""

    previous: PreviousRun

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
                    series, self.horizon, self.settings(item), self.options.get("start")
                )
            except InputError as error:
                found[item] = error
        return found

    def task(self, item: str) -> Task:
        """The item's task, with its settings moved on."""
        task, handover = super().task(item), self.handovers[item]
        if isinstance(handover, InputError):
            return replace(task, fault=task.fault or str(handover))
        return replace(task, settings={**task.settings, **handover.settings}) if handover else task

    def since_last_run(self, catalogue: Catalogue) -> tuple[list[dict[str, Any]], list[str]]:
        """What changed: the list under `since_last_plan` in the JSON, and lines for the terminal."""
        records: list[dict[str, Any]] = []
        changes, lines = [], []
        for result in catalogue.outcomes():
            if result.planned and isinstance(handover := self.handovers[result.item], Handover):
                own = handover.changes(result.result)
                records.append({"item": result.item} | handover.to_dict(own))
                changes += own
                lines += [f"  {result.item}: {change}" for change in own]
        if len(lines) > MOST_LINES:
            lines[MOST_LINES:] = [f"  and {len(lines) - MOST_LINES:,} more, which --json and a workbook list"]
        given = sum(record["counted"] for record in records)
        afresh = [shown(item) for item, handover in self.handovers.items() if handover is None]
        return records, [
            f"The stock of {counted(len(records) - given, 'item')} moved on as if the last plan was followed"
            + (f", and that of {given:,} is as given." if given else "."),
            *([f"Not in the previous run, so planned afresh: {listed(afresh, 6)}."] if afresh else []),
            changes_sentence(changes),
            *lines,
        ]
