"""What a planner knows better than the history: findings reversed, periods corrected, demand to come."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, listed
from slscc_core.demand.finding import KINDS
from slscc_core.demand.model import DemandModel

RANGE = ".."


@dataclass(frozen=True)
class DemandEdits:
    """A planner's edits to one item's demand. A period is a label, or a range such as "2025-03..2025-06".

    Attributes:
        reverse: Findings whose action is reversed, each by its kind or by one of its periods.
        leave_out: Past periods that the fit skips.
        correct: The true demand of past periods.
        set_demand: The expected demand of coming periods.
        scale_demand: Factors on the demand of coming periods.
    """

    reverse: tuple[str, ...] = ()
    leave_out: tuple[str, ...] = ()
    correct: dict[str, float] = field(default_factory=dict)
    set_demand: dict[str, float] = field(default_factory=dict)
    scale_demand: dict[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("reverse", "leave_out"):
            given = getattr(self, name)
            labels = given if checks.is_list(given) else [given]
            object.__setattr__(self, name, tuple(checks.label(label, name) for label in labels))
        for name in ("correct", "set_demand", "scale_demand"):
            if not hasattr(given := getattr(self, name), "items"):
                raise InputError(
                    f"{name}: found {checks.shown(given)}. Give periods with numbers, as in {{'2026-03': 2}}."
                )
            pairs = {checks.label(t, name): checks.amount(v, f"{name}, {t}") for t, v in given.items()}
            object.__setattr__(self, name, pairs)

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def to_dict(self) -> dict[str, Any]:
        """The edits as JSON values, which the constructor takes back as keywords."""
        return {
            key: list(value) if isinstance(value, tuple) else value for key, value in asdict(self).items()
        }

    def reverses(self, kind: str, periods: Sequence[str]) -> bool:
        """Whether a finding of this kind in these periods is reversed."""
        return not {kind, *periods}.isdisjoint(self.reverse)

    def within(self, past: Collection[str], coming: Collection[str]) -> Self:
        """Without the edits that name none of these periods, as when a newer file moves the plan on."""
        past, coming = set(past), set(coming)
        return replace(
            self,
            reverse=tuple(name for name in self.reverse if name in past or (past and name in KINDS)),
            leave_out=tuple(label for label in self.leave_out if label in past),
            correct={label: value for label, value in self.correct.items() if label in past},
            set_demand={label: value for label, value in self.set_demand.items() if label in coming},
            scale_demand={label: value for label, value in self.scale_demand.items() if label in coming},
        )

    def corrected(self, periods: Sequence[str], values: Floats) -> tuple[Floats, Floats]:
        """The history's values as edited, and the corrections alone with NaN elsewhere."""
        for name in self.reverse:
            if name not in KINDS and name not in periods:
                raise InputError(
                    f"reverse: found {checks.shown(name)}. Name a period of a finding, or a kind: "
                    f"{', '.join(KINDS)}."
                )
        corrections = by_period(self.correct, periods, "correct", "history")
        left_out = by_period(dict.fromkeys(self.leave_out, 1), periods, "leave_out", "history") == 1
        edited = np.where(np.isnan(corrections), np.where(left_out, np.nan, values), corrections)
        return edited, corrections

    def applied(self, model: DemandModel, periods: Sequence[str]) -> DemandModel:
        """The model of the coming `periods`, with their demand set and then scaled."""
        if not self:
            return model
        demand = by_period(self.set_demand, periods, "set_demand", "plan")
        factors = np.nan_to_num(by_period(self.scale_demand, periods, "scale_demand", "plan"), nan=1)
        if self.set_demand:
            model = model.expecting(demand * factors)
        model = model.lifted(np.where(np.isnan(demand), factors, 1))
        return replace(model, description=f"{model.description} {self.summary()}".strip())

    def summary(self) -> str:
        """A sentence on the edits to periods; empty if there are none."""
        done = {
            "left out": self.leave_out,
            "corrected": self.correct,
            "set": self.set_demand,
            "scaled": self.scale_demand,
        }
        parts = [f"{listed(list(periods))} {verb}" for verb, periods in done.items() if periods]
        return f"Your edits: {'; '.join(parts)}." if parts else ""


EDITS = tuple(key.name for key in fields(DemandEdits))


def by_period(figures: Mapping[str, float], periods: Sequence[str], place: str, owner: str) -> Floats:
    """Figures given by label or range, as one for each period; NaN where none is given."""
    places, values = {label: t for t, label in enumerate(periods)}, np.full(len(periods), np.nan)
    for name, figure in figures.items():
        ends = [name] if name in places else [end.strip() for end in name.split(RANGE, 1)]
        if unknown := [end for end in ends if end not in places]:
            raise InputError(
                f"{place}: the {owner} has no period {checks.shown(unknown[0])}. Name one of its "
                f"{counted(len(periods), 'period')}, from {periods[0]} to {periods[-1]}."
            )
        first, last = sorted((places[ends[0]], places[ends[-1]]))
        values[first : last + 1] = figure
    return values
