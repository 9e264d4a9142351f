"""What a planner is working on."""

from dataclasses import dataclass
from typing import Any, Self

from slscc_core.demand.model import DemandModel
from slscc_core.model.case import Case


@dataclass(frozen=True, eq=False)
class WorkingCase:
    """A case being worked on, with its demand model, calibration switch and unfinished edits."""

    case: Case
    model: DemandModel | None = None  # the generator behind the scenarios, when it is known
    calibrate: bool = True
    draft: dict[str, Any] | None = None  # table edits that do not make a valid case yet

    def to_dict(self) -> dict[str, Any]:
        """The case and all that goes with it as JSON values, for storing."""
        return {
            "case": self.case.to_dict(),
            "model": None if self.model is None else self.model.to_dict(),
            "calibrate": self.calibrate,
            "draft": self.draft,
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """The working case back from what `to_dict` gave."""
        model = None if data["model"] is None else DemandModel.from_dict(data["model"])
        return cls(Case.from_dict(data["case"]), model, data["calibrate"], data["draft"])
