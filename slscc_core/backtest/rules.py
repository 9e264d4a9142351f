"""The rules that planners use today: Wagner-Whitin on the mean forecast, plus a safety stock."""

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.demand.model import DemandModel
from slscc_core.methods.solving import solve
from slscc_core.methods.wagner_whitin import plan_for
from slscc_core.model.case import Case
from slscc_core.model.feasibility import most_supply
from slscc_core.model.keys import LOT_RULES
from slscc_core.runtime.progress import Watch

MOMENT_PATHS = 4_000


class SafetyStockRule:
    """Cover the mean demand to date plus z standard deviations of it, errors taken as independent.

    It gets the same forecast as the plan that it is compared with, and obeys the same plant rules.
    """

    def __init__(self, case: Case, model: DemandModel, watch: Watch) -> None:
        paths = model.sample(MOMENT_PATHS)
        self.case, self.decimals, self.watch = case, model.decimals, watch
        self.mean = paths.mean(axis=0).cumsum()
        self.deviation = np.sqrt(paths.var(axis=0).cumsum())
        self.most = np.maximum(most_supply(case), 0)

    def production(self, z: float) -> Floats:
        """The cheapest lots that cover the rule's target at safety factor `z`, as far as the plant can."""
        wanted = np.maximum.accumulate(np.maximum(self.mean + z * self.deviation, 0).round(self.decimals))
        demand = np.diff(np.minimum(wanted, self.most), prepend=0)
        firm = self.case.replace(firm_demand=demand, scenarios=None)
        if set(LOT_RULES).isdisjoint(firm.rules):
            return plan_for(firm, np.ones(1, dtype=bool)).production
        return np.array(solve(firm, gap=1e-3, watch=self.watch).shown.production)
