"""What became of one item."""

from dataclasses import dataclass, field
from typing import Any

# Beside the statuses of a result:
INVALID = "invalid"  # the item's demand or settings were refused
FAILED = "failed"  # an error or a crash, which the next run tries again
UNFINISHED = "unfinished"  # the run was stopped first


@dataclass(frozen=True)
class ItemResult:
    """One item's status with its plan or its problem, in plain values so that it is stored as JSON."""

    item: str
    status: str
    problem: str | None = None  # why there is no plan, or why the plan does not keep its promise
    result: dict[str, Any] = field(default_factory=dict)  # as `slscc plan --item` prints it
    table: dict[str, list[Any]] = field(default_factory=dict)  # the plan by period
    at_stake: float | None = None  # the plan's expected cost, and the worth of its expected shortage
    alone: dict[str, Any] | None = None  # a `PlanAlone`, if it was planned for a plant
    findings: list[dict[str, Any]] = field(default_factory=list)  # the fields of each `Finding`

    @property
    def planned(self) -> bool:
        """Whether the item has a plan, proven optimal or not, and on time or late."""
        return bool(self.table)

    @property
    def late(self) -> bool:
        """Whether the service level is out of reach, so that the plan is a recovery."""
        return "recovery" in self.result

    @property
    def figures(self) -> dict[str, Any]:
        """The result, with the figures of the recovery if the item is late."""
        return self.result | self.result.get("recovery", {})

    @property
    def warnings(self) -> list[str]:
        """The result's warnings, and the solver's notes if there is a plan."""
        return [*self.result.get("warnings", ()), *(self.figures["notes"] if self.planned else ())]

    def to_dict(self) -> dict[str, Any]:
        """An entry of `items` in what `--json` prints."""
        head = {"item": self.item, "status": self.status, "problem": self.problem}
        return head | {"cost": None, "production": None} | self.result
