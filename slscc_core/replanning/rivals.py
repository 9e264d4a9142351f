"""The rules that planners use today, on the same forecast and within the same plant rules."""

import math

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.methods.wagner_whitin import cheapest_lots
from slscc_core.model.lots import allowed_lots, largest_lots
from slscc_core.replanning.origin import Origin

# Below 0 too: a lot's first periods are never short, so even no safety stock may fill too much.
FACTORS = np.array([-5, -3, -2, -1.5, *np.arange(-1, 2.1, 0.25), 2.5, 3, 3.5, 4, 5, 6, 8, 12])
COVERS = np.array([-0.3, -0.2, -0.1, -0.05, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.5, 2, 3, 5, 8, 12, 20, 40])


class Mrp:
    """Each period: net the mean forecast and a safety stock, size lots by Wagner-Whitin, release the first.

    The safety stock takes each of its three usual forms.
    """

    settings = (
        *(f"{z:g} deviations of the lead time's demand" for z in FACTORS),
        *(f"{z:g} deviations of the demand to date" for z in FACTORS),
        *(f"{periods:g} periods of cover" for periods in COVERS),
    )

    def lots(self, origin: Origin, stock: Floats, due: Floats) -> Floats:
        """Each run's order, in its period of arrival."""
        case, paths, lead = origin.case, origin.paths.forecast, origin.case.lead_time
        mean = paths.mean(axis=0)
        safety = np.vstack(
            [
                np.outer(FACTORS, np.full(case.horizon, _lead_deviation(origin))),
                np.outer(FACTORS, np.sqrt(paths.var(axis=0).cumsum())),
                np.outer(COVERS, np.full(case.horizon, mean.mean())),
            ]
        )
        net = (mean.cumsum() + safety - stock[:, None] - due.cumsum(axis=1)).round(origin.model.decimals)
        net[:, :lead] = 0
        net, largest = np.maximum.accumulate(np.maximum(net, 0), axis=1), largest_lots(case)
        if case.capacity is not None:  # what will not fit is made earlier
            for t in reversed(range(lead, case.horizon - 1)):
                net[:, t] = np.maximum(net[:, t], net[:, t + 1] - largest[t + 1])
        steady = not np.ptp(case.unit_cost) and not np.ptp(case.setup_cost)  # so no lot comes before its need
        lots = np.zeros(due.shape)
        for run in np.flatnonzero(net[:, lead if steady else -1]):
            planned = cheapest_lots(net[run], case.unit_cost, case.setup_cost, case.holding_cost, lead)
            lots[run, lead] = planned[lead]
        return allowed_lots(case, lots, lead)


class MinMax:
    """Below the minimum, order up to the maximum. Both follow the forecast from period to period.

    The minimum is the lead time's demand plus a safety stock, and the maximum an economic lot above it.
    """

    settings = Mrp.settings[: len(FACTORS)]

    def lots(self, origin: Origin, stock: Floats, due: Floats) -> Floats:
        """Each run's order, in its period of arrival."""
        case, mean, lead = origin.case, origin.paths.forecast.mean(axis=0), origin.case.lead_time
        holding, lot = case.holding_cost.mean(), mean[lead + 1 :].sum()
        if holding:
            lot = min(lot, math.sqrt(2 * case.setup_cost.mean() * mean.mean() / holding))
        least = mean[: lead + 1].sum() + FACTORS * _lead_deviation(origin)
        missing = (least - stock - due.sum(axis=1)).round(origin.model.decimals)
        lots = np.zeros(due.shape)
        lots[:, lead] = np.where(missing > 0, missing + round(lot, origin.model.decimals), 0)
        return allowed_lots(case, lots, lead)


def _lead_deviation(origin: Origin) -> float:
    """The standard deviation of the demand up to the end of the period in which a new lot arrives."""
    return float(origin.paths.forecast[:, : origin.case.lead_time + 1].sum(axis=1).std())
