"""The lot sizes that the plant rules allow."""

import math

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case

ROUNDING = 1e-13  # relative: 0.3 holds three multiples of 0.1


def smallest_lot(case: Case) -> float:
    """The least that a set-up can make; 0 without a minimum lot or a lot multiple."""
    least = case.min_lot or 0.0
    if not case.lot_multiple:
        return least
    return max(1, math.ceil(least / case.lot_multiple * (1 - ROUNDING))) * case.lot_multiple


def largest_lots(case: Case) -> Floats:
    """The most that can arrive in each period; infinite without a capacity."""
    if case.capacity is None:
        lots = np.full(case.horizon, np.inf)
    else:
        lots = case.capacity.copy()
        if case.lot_multiple:
            lots = np.floor(lots / case.lot_multiple * (1 + ROUNDING)) * case.lot_multiple
        lots[lots < smallest_lot(case) * (1 - ROUNDING)] = 0
    lots[: case.lead_time] = 0
    lots[: len(case.frozen_lots)] = case.frozen_lots
    return lots


def allowed_lots(case: Case, wanted: Floats, t: int) -> Floats:
    """Quantities rounded up to lots that may arrive in period `t`, or cut to the largest. 0 stays 0."""
    lots = wanted
    if case.lot_multiple:
        lots = np.ceil(lots / case.lot_multiple - 1e-9) * case.lot_multiple
    return np.where(wanted > 0, np.minimum(np.maximum(lots, smallest_lot(case)), largest_lots(case)[t]), 0.0)
