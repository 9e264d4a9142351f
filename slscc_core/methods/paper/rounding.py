"""A SCIP heuristic that rounds each node's z to a covered set, as Algorithm 1 does."""

from collections.abc import Callable, Sequence

import numpy as np
import pyscipopt

from slscc_core.common.arrays import Floats
from slscc_core.methods.base import Monitor

_TIMING = pyscipopt.SCIP_HEURTIMING


def lower_limit(model: pyscipopt.Model, cost: float) -> None:
    """Have SCIP prune by the cost of a plan, which may be cheaper than any solution that SCIP holds."""
    if cost < min(model.getPrimalbound(), model.getObjlimit()) * (1 - 1e-9):
        model.setObjlimit(cost)


class Rounding(pyscipopt.Heur):
    """Hands each LP's z to `on_z`, which reports the cost of its plan to the monitor."""

    def __init__(
        self,
        monitor: Monitor,
        money: float,
        given_up: Sequence[pyscipopt.Variable],
        on_z: Callable[[Floats], None],
    ) -> None:
        self.monitor, self.money, self.given_up, self.on_z = monitor, money, given_up, on_z
        self.error: BaseException | None = None

    def attach(self, model: pyscipopt.Model) -> None:
        """Run after each node's LP, before SCIP branches."""
        timing = _TIMING.DURINGLPLOOP | _TIMING.AFTERLPNODE
        model.includeHeur(self, "covered-set", "rounds z to a covered set", "z", timingmask=timing)

    def heurexec(self, heurtiming: int, nodeinfeasible: bool) -> dict[str, int]:
        """Round the present LP. An error interrupts SCIP and is kept in `error`."""
        try:
            if self.model.getLPSolstat() == pyscipopt.SCIP_LPSOLSTAT.OPTIMAL:
                self.on_z(np.array([variable.getLPSol() for variable in self.given_up]))
                lower_limit(self.model, self.monitor.cost / self.money)
        except BaseException as error:  # an exception that reaches SCIP aborts it
            self.error = error
            self.model.interruptSolve()
        return {"result": pyscipopt.SCIP_RESULT.DIDNOTFIND}
