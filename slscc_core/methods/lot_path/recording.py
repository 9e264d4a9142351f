"""Record the search in the case's own terms."""

from dataclasses import replace

import numpy as np

from slscc_core.methods.base import Monitor
from slscc_core.methods.lot_path.narrowing import FREE, GIVEN_UP, Region
from slscc_core.methods.lot_path.node_queue import OpenNode
from slscc_core.methods.lot_path.pricing import Ascent
from slscc_core.methods.lot_path.relaxation import Relaxation
from slscc_core.methods.priced_journal import PricedJournal
from slscc_core.methods.risk import Risk
from slscc_core.model.case import Case
from slscc_core.model.tree import Choices, Decision


class RegionJournal(PricedJournal):
    """A journal that takes regions, whose scenarios are numbered as in `Risk`."""

    def __init__(self, case: Case, risk: Risk, monitor: Monitor) -> None:
        super().__init__(case, "lot-path", monitor)
        self.rows, self.count = risk.scenarios, len(case.weights)

    def narrowed(self, region: Region) -> None:
        """Record what logic alone leaves of the root, before it is first priced."""
        if self.prover == "logic":
            self.tighten(left=_choices(region))
            self.take(self.root)

    def priced(self, bound: float, region: Region, relaxation: Relaxation, state: Ascent) -> None:
        """Record a round of pricing, and what it leaves of the region."""
        z = np.ones(self.count)
        z[self.rows] = region.fate == GIVEN_UP
        z[self.rows[relaxation.knapsack.scenario]] = state.given_up
        self.tighten(bound, _choices(region), z)

    def split(self, decisions: list[Decision], halves: list[OpenNode]) -> list[OpenNode]:
        """Record a split, and return the halves with their places in the tree."""
        own = (
            replace(d, index=int(self.rows[d.index])) if d.variable == "given_up" else d for d in decisions
        )
        return [half._replace(record=node) for half, node in zip(halves, self.branch(own), strict=True)]


def _choices(region: Region) -> Choices:
    return Choices(int((region.low <= region.high).sum()), int((region.fate == FREE).sum()))
