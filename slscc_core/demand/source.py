"""All that a forecast was made from, so that it can be made again with other edits."""

from dataclasses import dataclass, field
from typing import Any, Self

from slscc_core.common.errors import InputError
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.series import Series


@dataclass(frozen=True, eq=False)
class DemandSource:
    """A history or a forecast as it was read, with the planner's edits and a forecast's options."""

    series: Series
    edits: DemandEdits = field(default_factory=DemandEdits)
    start: str | None = None
    correlation: float | None = None
    variability: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """The source as JSON values, for storing."""
        return vars(self) | {"series": self.series.to_dict(), "edits": self.edits.to_dict()}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """The source back from `to_dict`. Damaged data is an `InputError`."""
        try:
            parts: dict[str, Any] = {
                "series": Series.from_dict(data["series"]),
                "edits": DemandEdits(**data["edits"]),
            }
            return cls(**data | parts)
        except (KeyError, TypeError, ValueError) as error:
            raise InputError("The saved history is damaged. Read its file again.") from error
