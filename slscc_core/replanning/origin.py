"""What every rule knows at the start of a replayed period."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

from slscc_core.common.arrays import Floats
from slscc_core.demand.model import DemandModel
from slscc_core.model.case import Case
from slscc_core.planning.reorder.paths import OpeningPaths
from slscc_core.runtime.progress import Watch


@dataclass(frozen=True, eq=False)
class Origin:
    """The forecast from the past alone, and the case that `slscc plan` would make of it."""

    period: int  # counted from the start of the replay
    case: Case  # each run puts in its own stock and open orders
    model: DemandModel
    options: Mapping[str, Any]  # of `plan_case`
    watch: Watch

    @property
    def seed(self) -> int:
        """The seed of all random paths."""
        return int(self.options.get("seed", 0))

    @cached_property
    def paths(self) -> OpeningPaths:
        """The demand paths that all rules share."""
        return OpeningPaths(self.case, self.model, self.seed)


class Contender(Protocol):
    """One way of planning, run side by side at several safety settings."""

    settings: tuple[str, ...]  # a label for each run

    def lots(self, origin: Origin, stock: Floats, due: Floats) -> Floats:
        """What each run commits now, by period of arrival, given its opening stock and open orders."""
        ...
