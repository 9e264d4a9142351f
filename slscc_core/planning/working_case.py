"""What a planner is working on."""

from dataclasses import dataclass
from typing import Any, Self

from slscc_core.demand.model import DemandModel
from slscc_core.demand.source import DemandSource
from slscc_core.model.case import Case
from slscc_core.planning.routine.lot_changes import LastPlan


@dataclass(frozen=True, eq=False)
class WorkingCase:
    """A case being worked on, with its demand model, calibration switch and unfinished edits."""

    case: Case
    model: DemandModel | None = None  # the generator behind the scenarios, when it is known
    calibrate: bool = True
    draft: dict[str, Any] | None = None  # table edits that do not make a valid case yet
    source: DemandSource | None = None  # the history or forecast behind the model, with its edits
    costs_accepted: bool = False  # though they are a sample's
    last_plan: LastPlan | None = None  # what was left of the plan when a period was last closed

    @property
    def has_forecast(self) -> bool:
        """Whether more is known about the demand than the case's scenarios."""
        return bool(self.model or self.source)

    def to_dict(self) -> dict[str, Any]:
        """The case and all that goes with it as JSON values, for storing."""
        return {"case": self.case.to_dict()} | self.context()

    def context(self) -> dict[str, Any]:
        """All but the case, as JSON values."""
        return {
            "model": None if self.model is None else self.model.to_dict(),
            "calibrate": self.calibrate,
            "draft": self.draft,
            "source": self.source and self.source.to_dict(),
            "costs_accepted": self.costs_accepted,
        } | ({"last_plan": self.last_plan.to_dict()} if self.last_plan else {})

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """The working case back from what `to_dict` gave."""
        return cls.in_context(Case.from_dict(data["case"]), data)

    @classmethod
    def in_context(cls, case: Case, data: dict[str, Any]) -> Self:
        """A case with what `context` gave."""
        model = None if data["model"] is None else DemandModel.from_dict(data["model"])
        source = DemandSource.from_dict(data["source"]) if data.get("source") else None
        accepted = data.get("costs_accepted", False)
        last = LastPlan.from_dict(data["last_plan"]) if "last_plan" in data else None
        return cls(case, model, data["calibrate"], data["draft"], source, accepted, last)
