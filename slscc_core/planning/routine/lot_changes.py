"""What changed since the last plan: lots that are new, moved, resized or cancelled."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from slscc_core.common import checks
from slscc_core.common.words import label_name, listed, quantity
from slscc_core.model.case import Case

KINDS = ("new", "moved", "resized", "cancelled")
FARTHEST_MOVE = 3  # periods
CHANGE_COLUMNS = ("Item", "Change", "Period", "Lot", "Was in", "Was")
MOST_UNLIKE = 2.0  # the ratio of two lots' sizes, beyond which one is not the other moved


@dataclass(frozen=True)
class LastPlan:
    """What the last plan still had to make, by period of arrival, from the new plan's first period on."""

    periods: tuple[str, ...]
    lots: tuple[float, ...]  # a rule's are expectations
    policy: str = "fixed"

    def frozen(self, count: int) -> list[float]:
        """The lots of its first `count` periods, as far as it reaches. A rule has fixed none."""
        return list(self.lots[:count]) if self.policy == "fixed" else []

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON values."""
        return {"periods": list(self.periods), "lots": list(self.lots), "policy": self.policy}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "LastPlan":
        """The plan back from `to_dict`."""
        return cls(
            tuple(data["periods"]), tuple(checks.amounts(data["lots"], "lots").tolist()), data["policy"]
        )


@dataclass(frozen=True)
class LotChange:
    """One difference between two plans. A new lot has no `was_in`, and a cancelled one no `period`."""

    kind: str
    period: str | None
    quantity: float
    was_in: str | None
    was: float

    def __str__(self) -> str:
        now = f"{quantity(self.quantity)} in {label_name(self.period or '')}"
        before = f"{quantity(self.was)} in {label_name(self.was_in or '')}"
        return {
            "new": f"New: {now}",
            "moved": f"Moved: {now}, was {before}",
            "resized": f"Resized: {now}, was {quantity(self.was)}",
            "cancelled": f"Cancelled: {before}",
        }[self.kind]


def lot_changes(last: LastPlan, case: Case, production: Sequence[float]) -> list[LotChange]:
    """The differences in order of time. With a rule on either side, only the order to place now counts."""
    old, new = np.zeros(case.horizon), np.array(production, dtype=float)
    old[: len(last.lots)] = last.lots[: case.horizon]
    if "reorder" in (last.policy, case.policy):
        old, new = (lots * (np.arange(case.horizon) == case.lead_time) for lots in (old, new))
    gone, come = (np.flatnonzero((a > 0) & (b == 0)).tolist() for a, b in ((old, new), (new, old)))
    kept = np.flatnonzero((old > 0) & (new > 0)).tolist()
    found = [("resized", t, t) for t in kept if quantity(old[t]) != quantity(new[t])]
    pairs = [
        (abs(s - t), unlike, s, t)
        for s in gone
        for t in come
        if abs(s - t) <= FARTHEST_MOVE and (unlike := max(old[s] / new[t], new[t] / old[s])) <= MOST_UNLIKE
    ]
    for *_, s, t in sorted(pairs):
        if s in gone and t in come:
            found.append(("moved", s, t))
            gone.remove(s)
            come.remove(t)
    found += [("cancelled", s, s) for s in gone] + [("new", t, t) for t in come]
    return [
        LotChange(
            kind,
            None if kind == "cancelled" else case.periods[t],
            float(new[t]),
            None if kind == "new" else case.periods[s],
            float(old[s]),
        )
        for kind, s, t in sorted(found, key=lambda change: min(change[1:]))
    ]


def changes_sentence(changes: Sequence[LotChange]) -> str:
    """Such as "Lots since the last plan: 1 new and 2 resized."."""
    counts = Counter(change.kind for change in changes)
    kinds = listed([f"{counts[kind]:,} {kind}" for kind in KINDS if counts[kind]])
    return f"Lots since the last plan: {kinds}." if kinds else "No lot has changed since the last plan."


def item_changes(records: Iterable[Mapping[str, Any]]) -> list[tuple[str, LotChange]]:
    """Each change in the list under `since_last_plan`, with its item."""
    return [(record["item"], LotChange(**change)) for record in records for change in record["changes"]]


def change_rows(records: Iterable[Mapping[str, Any]]) -> Iterator[tuple[Any, ...]]:
    """The `CHANGE_COLUMNS` of each change in the list under `since_last_plan`."""
    return ((item, *vars(change).values()) for item, change in item_changes(records))
