"""A run's item results, read back from the store one at a time, and what they add up to."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path
from typing import Any

from slscc_core.catalogue.item_result import UNFINISHED, ItemResult
from slscc_core.catalogue.store import opened
from slscc_core.common.words import counted
from slscc_core.model.summary import LATE_PRODUCTION

SUMMED = {  # each total, and the column of a plan that it adds up
    "Production": "Production",
    "Set-ups": "Set-up",
    "Expected demand": "Expected demand",
    "Expected stock": "Expected stock",
}
FEWEST_COMMON = 10  # items that must share a warning before it is said once for all


@dataclass
class Totals:
    """Statuses, costs, warnings and quantities by period, added up over the items.

    The sums include the recovery plans of late items, which `planned` does not count.
    """

    statuses: Counter[str] = field(default_factory=Counter)
    planned: int = 0
    late: int = 0
    late_cost: float = 0.0
    late_shortage: float = 0.0  # that cannot be avoided
    cost: float = 0.0
    expected_cost: float = 0.0
    delivered: float = 0.0  # the sum of the plans' service levels on fresh demand
    filled: float = 0.0  # and of their fill rates
    targets: Counter[str] = field(default_factory=Counter)
    rules: int = 0
    warnings: Counter[str] = field(default_factory=Counter)
    _sums: dict[str, dict[str, float]] = field(default_factory=dict)  # by period and column
    _earlier: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))

    def add(self, item_result: ItemResult) -> None:
        """Count an item's status and, if it has a plan, add its figures and warnings."""
        self.statuses[item_result.status] += 1
        if not item_result.planned:
            return
        figures = item_result.figures
        if item_result.late:
            self.late += 1
            self.late_cost += figures["cost"]
            self.late_shortage += figures["expected_shortage"]
        else:
            self.planned += 1
        self.cost += figures["cost"]
        self.expected_cost += figures["expected_cost"]
        self.delivered += figures["validation"]["service_level"]
        self.filled += figures["validation"]["fill_rate"]
        self.targets[figures["target"]] += 1
        self.rules += figures["reorder_point"] is not None
        self.warnings.update(set(item_result.warnings))
        for t, period in enumerate(item_result.table["Period"]):
            sums = self._sums.setdefault(period, dict.fromkeys([*SUMMED, LATE_PRODUCTION], 0))
            for name, column in SUMMED.items():
                sums[name] += item_result.table[column][t]
            sums[LATE_PRODUCTION] += item_result.late * item_result.table["Production"][t]
        for earlier, later in pairwise(item_result.table["Period"]):
            self._earlier[later].add(earlier)

    @property
    def plans(self) -> int:
        """How many items have a plan, on time or late."""
        return self.planned + self.late

    @property
    def by_service_level(self) -> bool:
        """Whether that is every item's target. Otherwise the fill rate says more about the whole."""
        return self.targets["service_level"] == self.plans

    @property
    def periods(self) -> list[str]:
        """In order of time, also where the items' forecasts start in different periods."""
        try:
            return list(TopologicalSorter({p: sorted(self._earlier[p]) for p in self._sums}).static_order())
        except CycleError:
            return list(self._sums)

    def by_period(self) -> dict[str, list[Any]]:
        """The summed quantities by column, with a row for each period in order of time."""
        periods, names = self.periods, [*SUMMED, *[LATE_PRODUCTION] * bool(self.late)]
        return {"Period": periods} | {name: [self._sums[p][name] for p in periods] for name in names}

    def is_common(self, warning: str) -> bool:
        """Whether most items get the warning, so that it is about the file and singles out none of them."""
        return self.warnings[warning] >= max(FEWEST_COMMON, self.plans / 2)


@dataclass(frozen=True, eq=False)
class Catalogue:
    """A run's item results, kept in the store and read back on demand."""

    store: Path
    keys: dict[str, bytes]  # by item, in the file's order
    reused: int  # finished by an earlier run
    request_notes: tuple[str, ...] = ()

    def outcomes(self) -> Iterator[ItemResult]:
        """Each item's result in the file's order; one that the store lacks is unfinished."""
        with opened(self.store) as store:
            for item, key in self.keys.items():
                yield store.get(key) or ItemResult(item, UNFINISHED)

    @cached_property
    def totals(self) -> Totals:
        """The sums over all items.

        Added up in the file's order, so that not even rounding depends on which worker was first.
        """
        totals = Totals()
        for item_result in self.outcomes():
            totals.add(item_result)
        return totals

    @property
    def unfinished(self) -> int:
        """How many items have no stored result yet."""
        return self.totals.statuses[UNFINISHED]

    @property
    def notes(self) -> list[str]:
        """What is said of the whole run: the request's notes, and the warnings that most items share."""
        counts = self.totals.warnings
        common = sorted(filter(self.totals.is_common, counts))
        return [*self.request_notes, *(f"For {counted(counts[text], 'item')}: {text}" for text in common)]

    def concern(self, item_result: ItemResult) -> str:
        """Why the item needs attention; empty if it does not."""
        own = [text for text in item_result.warnings if not self.totals.is_common(text)]
        return " ".join(filter(None, [item_result.problem, *own]))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints, but for the items."""
        totals = self.totals
        return {
            "status": "cancelled" if self.unfinished else "finished",
            "item_count": len(self.keys),
            "planned": totals.planned,
            "reused": self.reused,
            "statuses": dict(totals.statuses),
            "cost": totals.cost,
            "expected_cost": totals.expected_cost,
            "periods": totals.periods,
            "production": totals.by_period()["Production"],
            "late": {
                "item_count": totals.late,
                "cost": totals.late_cost,
                "expected_shortage": totals.late_shortage,
                "production": totals.by_period().get(LATE_PRODUCTION, [0] * len(totals.periods)),
            },
            "notes": self.notes,
        }
