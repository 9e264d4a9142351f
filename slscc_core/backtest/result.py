"""What a backtest found."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.planning.validation import wilson

RULES = {"slscc": "SLSCC", "safety_stock": "Mean + safety stock", "mean": "Mean forecast"}
SAFETY_FACTORS = (-1, -0.5, *np.arange(0, 4, 0.25).tolist(), 4, 4.5, 5, 6, 8, 10)
FEW_PLANS = 50


@dataclass(frozen=True, eq=False)
class Performance:
    """How one plan fared on the demand that really followed."""

    met: bool  # never short
    late: float  # units not delivered on time
    cost: float
    stock: Floats


@dataclass(frozen=True, eq=False)
class Window:
    """One origin: the demand that followed, and how each rule's plan fared."""

    item: str
    periods: tuple[str, ...]
    demand: Floats
    promised: float
    outcomes: dict[str, Performance]  # by the keys of RULES
    sweep_met: Mask  # the safety-stock rule at each of SAFETY_FACTORS
    sweep_cost: Floats


@dataclass(frozen=True)
class Score:
    """One rule's service, fill rate and average cost over all windows."""

    service_level: float  # the share of plans that never ran short
    fill_rate: float
    cost: float  # of one plan, on average


@dataclass(frozen=True)
class Match:
    """The safety-stock rule, tuned with hindsight to deliver the same service as SLSCC."""

    z: float
    cost: float
    saving: float  # as a share of that cost; negative where SLSCC costs more


@dataclass(frozen=True, eq=False)
class Backtest:
    """The windows replayed, with the items and origins that had to be left out."""

    horizon: int
    windows: tuple[Window, ...]  # empty when the plant rules allowed no plan at all
    too_short: tuple[str, ...] = ()  # items
    infeasible: tuple[str, ...] = ()  # why, for each origin without a plan

    @property
    def promised(self) -> float:
        """The service level promised, as the first window has it."""
        return self.windows[0].promised

    def score(self, rule: str) -> Score:
        """How a rule, given by its key in RULES, did over all windows."""
        performances = [window.outcomes[rule] for window in self.windows]
        demand = sum(float(window.demand.sum()) for window in self.windows)
        return Score(
            service_level=float(np.mean([performance.met for performance in performances])),
            fill_rate=1 - sum(performance.late for performance in performances) / demand if demand else 1.0,
            cost=float(np.mean([performance.cost for performance in performances])),
        )

    def sweep(self) -> tuple[Floats, Floats]:
        """Service and cost of the safety-stock rule at each of SAFETY_FACTORS."""
        return (
            np.mean([window.sweep_met for window in self.windows], axis=0),
            np.mean([window.sweep_cost for window in self.windows], axis=0),
        )

    def match(self) -> Match | None:
        """The safety factor that delivers SLSCC's service, and its cost; None if outside the sweep."""
        ours, (service, cost) = self.score("slscc"), self.sweep()
        above = int(np.argmax(service >= ours.service_level))
        if above == 0:  # every factor delivers as much, or none does
            return None
        pair = slice(above - 1, above + 1)
        z, theirs = (
            float(np.interp(ours.service_level, service[pair], y[pair])) for y in (SAFETY_FACTORS, cost)
        )
        return Match(z, theirs, 1 - ours.cost / theirs if theirs else 0.0)

    def table(self) -> dict[str, list[str]]:
        """Each rule's service, fill rate and average cost as text, by column."""
        scores = [self.score(rule) for rule in RULES]
        return {
            "Rule": list(RULES.values()),
            "Service": [percent(score.service_level, 1) for score in scores],
            "Fill rate": [percent(score.fill_rate) for score in scores],
            "Average cost": [quantity(score.cost) for score in scores],
        }

    def headline(self) -> str:
        """How many plans never ran short, against the promise; or why there were no plans."""
        if not self.windows:
            return f"The plant rules allow no plan at any origin. {self.infeasible[0]}"
        met = sum(window.outcomes["slscc"].met for window in self.windows)
        return (
            f"{met:,} of {counted(len(self.windows), 'plan')} never ran short: "
            f"{percent(met / len(self.windows), 1)} delivered, against {percent(self.promised)} promised."
        )

    def remarks(self) -> list[str]:
        """Sentences on the matching safety stock, on too few plans, and on what was left out."""
        if not self.windows:
            return []
        found = []
        if match := self.match():
            found.append(
                f"To deliver the same service, the safety stock would have had to be {match.z:.1f} standard "
                f"deviations, chosen with hindsight. SLSCC cost {percent(abs(match.saving), 1)} "
                f"{'less' if match.saving >= 0 else 'more'} than that."
            )
        if len(self.windows) < FEW_PLANS:
            low, high = wilson(self.score("slscc").service_level, len(self.windows))
            found.append(
                f"So few plans say little: the true service could be from {percent(low, 0)} to "
                f"{percent(high, 0)}, and further off where plans overlap."
            )
        if self.too_short:
            found.append(f"Left out, with too little history: {listed(self.too_short)}.")
        if self.infeasible:
            found.append(
                f"Left out, with no plan: {counted(len(self.infeasible), 'origin')}. {self.infeasible[0]}"
            )
        return found

    def rows(self) -> list[dict[str, Any]]:
        """One for each origin and rule."""
        return [
            {
                "item": window.item,
                "first_period": window.periods[0],
                "rule": rule,
                "demand": float(window.demand.sum()),
                "met": performance.met,
                "shortage": performance.late,
                "cost": performance.cost,
            }
            for window in self.windows
            for rule, performance in window.outcomes.items()
        ]

    def to_dict(self) -> dict[str, Any]:
        """The object that `slscc backtest --json` prints."""
        data = {"status": "infeasible", "horizon": self.horizon, "plans": len(self.windows)}
        if not self.windows:
            return data | {"notes": [self.headline()]}
        match = self.match()
        return data | {
            "status": "done",
            "promised_service_level": self.promised,
            "rules": {rule: vars(self.score(rule)) for rule in RULES},
            "safety_stock_at_equal_service": match and vars(match),
            "notes": self.remarks(),
            "replays": self.rows(),
        }
