"""What planning again each period delivered, and what the rivals cost at the same fill rate."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.model.case import Case

NAMES = {"reorder": "Reorder rule", "fixed": "Fixed plan", "mrp": "MRP", "min_max": "Min-max"}


@dataclass(frozen=True, eq=False)
class Runs:
    """One rule on one item. Each array has a row for each of its `settings`."""

    settings: tuple[str, ...]
    lots: Floats  # by period of arrival
    stock: Floats
    cost: Floats  # of set-ups and holding
    shortage_cost: Floats
    late: Floats  # units, of those `asked` for after the first lead time
    asked: float
    met: Floats  # the share of all stretches as long as the horizon that never ran short


@dataclass(frozen=True, eq=False)
class ItemReplay:
    """One item's replayed periods, with the runs of each rule by its key in NAMES."""

    item: str
    periods: tuple[str, ...]
    demand: Floats
    runs: dict[str, Runs]
    weight: float = 1.0  # on its units and costs, among several items


@dataclass(frozen=True, eq=False)
class CostCurve:
    """A rule's figures over all items, for each of its settings. Costs are for one item and period."""

    settings: tuple[str, ...]
    fill_rate: Floats
    service_level: Floats
    cost: Floats
    shortage_cost: Floats

    @property
    def efficient(self) -> Ints:
        """The settings that no other beats in both cost and fill rate, by rising fill rate."""
        order = np.lexsort((self.cost, -self.fill_rate))
        costs = self.cost[order]
        return order[costs < np.append(np.inf, np.minimum.accumulate(costs)[:-1])][::-1]

    def nearest(self, fill_rate: float) -> int:
        """The cheapest setting that reaches the fill rate, or else the one that comes closest."""
        efficient = self.efficient
        place = int(np.searchsorted(self.fill_rate[efficient], fill_rate))
        return int(efficient[min(place, len(efficient) - 1)])

    def cost_at(self, fill_rate: float) -> float | None:
        """The least cost of the fill rate, also by mixing two settings; None if none reaches it."""
        enough = self.fill_rate >= fill_rate
        if not enough.any():
            return None
        low, cheap = self.fill_rate[~enough, None], self.cost[~enough, None]
        mixed = cheap + (self.cost[enough] - cheap) * (fill_rate - low) / (self.fill_rate[enough] - low)
        return float(min(self.cost[enough].min(), mixed.min(initial=np.inf)))


@dataclass(frozen=True)
class Standing:
    """A rule's figures. A rival is tuned with hindsight to the tested policy's fill rate, or to its best."""

    setting: str  # the nearest that was run
    fill_rate: float
    service_level: float
    cost: float
    shortage_cost: float
    saving: float | None  # of the tested policy, as a share of this cost; None if the fill rates differ


@dataclass(frozen=True, eq=False)
class Replanning:
    """The items replayed. `case` holds the horizon, the policy tested and its target."""

    case: Case
    items: tuple[ItemReplay, ...]
    too_short: tuple[str, ...] = ()

    @property
    def plans(self) -> int:
        """The number of periods replayed, over all items."""
        return sum(len(item.periods) for item in self.items)

    @cached_property
    def curves(self) -> dict[str, CostCurve]:
        """Each rule's curve by its key, the tested policy first. Its first setting is the promised one."""
        return {key: self._curve(key) for key in self.items[0].runs}

    @property
    def delivered(self) -> float:
        """The fill rate of the tested policy."""
        return float(self.curves[self.case.policy].fill_rate[0])

    def shown_run(self, key: str) -> int:
        """The setting that stands for a rule."""
        return 0 if key == self.case.policy else self.curves[key].nearest(self.delivered)

    def standing(self, key: str) -> Standing:
        """How a rule, given by its key, compares with the tested policy."""
        curve, run, ours = self.curves[key], self.shown_run(key), float(self.curves[self.case.policy].cost[0])
        matched = None if key == self.case.policy else curve.cost_at(self.delivered)
        return Standing(
            setting=curve.settings[run],
            fill_rate=float(curve.fill_rate[run]) if matched is None else self.delivered,
            service_level=float(curve.service_level[run]),
            cost=float(curve.cost[run]) if matched is None else matched,
            shortage_cost=float(curve.shortage_cost[run]),
            saving=1 - ours / matched if matched else None,
        )

    def _curve(self, key: str) -> CostCurve:
        runs, weights = [item.runs[key] for item in self.items], [item.weight for item in self.items]

        def total(figure: str) -> Floats:
            return np.einsum("n,n...->...", weights, [getattr(each, figure) for each in runs])

        return CostCurve(
            settings=runs[0].settings,
            fill_rate=(1 - total("late") / (total("asked") or 1)).round(12),
            service_level=np.mean([each.met for each in runs], axis=0),
            cost=total("cost") / self.plans,
            shortage_cost=total("shortage_cost") / self.plans,
        )
