"""The paper's Assumption 1: making a unit early and holding it never beats making it on time."""

import numpy as np

from slscc_core.common.arrays import Ints
from slscc_core.model.case import Case
from slscc_core.model.holding import holding_rates


def speculative_periods(case: Case) -> Ints:
    """The periods whose unit cost plus holding is below the next period's unit cost."""
    early = (case.unit_cost + holding_rates(case, case.service_level))[:-1]
    return np.flatnonzero(early < case.unit_cost[1:] * (1 - 1e-12))
