"""What a unit of stock costs when only some scenarios pay for holding it."""

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case


def holding_rates(case: Case, covered: Floats | float) -> Floats:
    """Each period's holding cost: all of it in the firm periods, and the share `covered` after them."""
    return np.where(np.arange(case.horizon) < case.firm_periods, 1.0, covered) * case.holding_cost


def rates_to_end(case: Case, covered: Floats | float) -> Floats:
    """The cost of making a unit in each period and holding it to the end of the horizon."""
    return case.unit_cost + holding_rates(case, covered)[::-1].cumsum()[::-1]
