"""What a solve returns."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from slscc_core.evaluate import Evaluation
from slscc_core.feasibility import Shortfall
from slscc_core.watch import Progress

if TYPE_CHECKING:
    from slscc_core.tree import Tree


class Status(StrEnum):
    OPTIMAL = "optimal"  # within the gap asked for
    TIME_LIMIT = "time_limit"
    NODE_LIMIT = "node_limit"
    CANCELLED = "cancelled"
    FEASIBLE = "feasible"  # the method ended by itself with a wider gap than asked for
    INFEASIBLE = "infeasible"


@dataclass(frozen=True, eq=False)
class Result:
    """A checked plan with its bound. An infeasible case has `shortfall` and no figures."""

    status: Status
    method: str
    seconds: float
    cost: float | None = None
    lower_bound: float | None = None
    gap: float | None = None
    production: list[float] | None = None
    covered: list[str] | None = None
    service_level: float | None = None
    expected_cost: float | None = None
    notes: tuple[str, ...] = ()
    shortfall: Shortfall | None = None
    plan: Evaluation | None = field(default=None, repr=False)
    trace: tuple[Progress, ...] = field(default=(), repr=False)
    tree: "Tree | None" = field(default=None, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        data: dict[str, Any] = {
            "status": self.status.value,
            "method": self.method,
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "production": self.production,
            "covered": self.covered,
            "service_level": self.service_level,
            "expected_cost": self.expected_cost,
            "seconds": self.seconds,
            "notes": list(self.notes),
        }
        if self.shortfall:
            data["shortfall"] = vars(self.shortfall).copy()
        return data
