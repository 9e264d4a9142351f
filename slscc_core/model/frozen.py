"""A case with frozen lots, as one without that any method can solve."""

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.checks import LARGEST
from slscc_core.model.case import Case


def frozen_production(case: Case) -> Floats:
    """The frozen lots, and nothing in the periods after them."""
    return np.pad(case.frozen_lots, (0, case.horizon - len(case.frozen_lots)))


def frozen_cost(case: Case) -> float:
    """What making the frozen lots costs."""
    lots = frozen_production(case)
    return float(lots @ case.unit_cost + (lots > 0) @ case.setup_cost)


def as_open_orders(case: Case) -> Case:
    """The case in which the frozen lots are open orders, and nothing else can arrive in their periods."""
    if not (count := len(case.frozen_lots)):
        return case
    case = case.replace(frozen_lots=(), receipts=case.receipts + frozen_production(case))
    if case.policy == "fixed":  # to a rule, a longer lead time would also delay every later order
        return case.replace(lead_time=max(case.lead_time, count))
    capacity = LARGEST if case.capacity is None else case.capacity
    return case.replace(capacity=np.where(np.arange(case.horizon) < count, 0, capacity))
