"""A rule that orders by the stock: a reorder point and a level to make up to, for each period."""

from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case
from slscc_core.model.lots import allowed_lots

TOLERANCE = 1e-12  # relative: rounding in the sums must neither call for an order nor prevent one


@dataclass(frozen=True, eq=False)
class ReorderRule:
    """In period t, if the inventory position is at most `reorder_point[t]`, order up to `order_up_to[t]`.

    The position is the opening stock plus all open orders, less what is owed. The order is rounded up to
    the minimum lot and the multiple, cut to the capacity, and arrives a lead time later. Both entries are
    NaN where the rule never orders.
    """

    reorder_point: Floats
    order_up_to: Floats

    def lots(self, case: Case, cumulative_demand: Floats) -> Floats:
        """What the rule makes on each demand path, by period of arrival."""
        lots = np.zeros(cumulative_demand.shape, order="F")
        lots[:, : len(case.frozen_lots)] = case.frozen_lots
        supply = np.full(len(lots), opening_position(case))
        for t in range(max(len(case.frozen_lots) - case.lead_time, 0), case.horizon - case.lead_time):
            if np.isnan(self.reorder_point[t]):
                continue
            sold = cumulative_demand[:, t - 1] if t else 0.0
            position, noise = supply - sold, TOLERANCE * (np.abs(supply) + sold)
            wanted = self.order_up_to[t] - position
            wanted[(position > self.reorder_point[t] + noise) | (wanted <= noise)] = 0
            lots[:, t + case.lead_time] = allowed_lots(case, wanted, t + case.lead_time)
            supply += lots[:, t + case.lead_time]
        return lots

    def to_dict(self) -> dict[str, list[float | None]]:
        """The two lists of a result, with None where the rule never orders."""
        return {
            name: [None if np.isnan(value) else value for value in values.tolist()]
            for name, values in vars(self).items()
        }


def opening_position(case: Case) -> float:
    """The inventory position before anything is ordered: the initial stock, open orders and frozen lots."""
    return float(case.free_supply[-1] + case.frozen_lots.sum())
