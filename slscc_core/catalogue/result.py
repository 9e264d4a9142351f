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

SUMMED = {  # each total, and the column of a plan that it adds up
    "Production": "Production",
    "Set-ups": "Set-up",
    "Expected demand": "Expected demand",
    "Expected stock": "Expected stock",
}
FEWEST_COMMON = 10  # items that must share a warning before it is said once for all


@dataclass
class Totals:
    """Statuses, costs, warnings and quantities by period, added up over the items."""

    statuses: Counter[str] = field(default_factory=Counter)
    planned: int = 0
    cost: float = 0.0
    expected_cost: float = 0.0
    delivered: float = 0.0  # the sum of the plans' service levels on fresh demand
    warnings: Counter[str] = field(default_factory=Counter)
    _sums: dict[str, dict[str, float]] = field(default_factory=dict)  # by period and column
    _earlier: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))

    def add(self, item_result: ItemResult) -> None:
        """Count an item's status and, if it has a plan, add its figures and warnings."""
        self.statuses[item_result.status] += 1
        if not item_result.planned:
            return
        self.planned += 1
        self.cost += item_result.result["cost"]
        self.expected_cost += item_result.result["expected_cost"]
        self.delivered += item_result.result["validation"]["service_level"]
        self.warnings.update(set(item_result.warnings))
        for t, period in enumerate(item_result.table["Period"]):
            sums = self._sums.setdefault(period, dict.fromkeys(SUMMED, 0))
            for name, column in SUMMED.items():
                sums[name] += item_result.table[column][t]
        for earlier, later in pairwise(item_result.table["Period"]):
            self._earlier[later].add(earlier)

    @property
    def periods(self) -> list[str]:
        """In order of time, also where the items' forecasts start in different periods."""
        try:
            return list(TopologicalSorter({p: sorted(self._earlier[p]) for p in self._sums}).static_order())
        except CycleError:
            return list(self._sums)

    def by_period(self) -> dict[str, list[Any]]:
        """The summed quantities by column, with a row for each period in order of time."""
        periods = self.periods
        return {"Period": periods} | {name: [self._sums[p][name] for p in periods] for name in SUMMED}

    def is_common(self, warning: str) -> bool:
        """Whether most items get the warning, so that it is about the file and singles out none of them."""
        return self.warnings[warning] >= max(FEWEST_COMMON, self.planned / 2)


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
            "notes": self.notes,
        }
