"""A backtest that planned again each period, as sentences, a table and JSON."""

from dataclasses import dataclass
from typing import Any

from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.replanning.result import NAMES, Replanning

FEW_PERIODS = 200  # over all items
_PHRASES = {"reorder": "the reorder rule", "fixed": "the fixed plan", "mrp": "MRP", "min_max": "min-max"}


@dataclass(frozen=True, eq=False)
class ReplanningReport:
    """What was `found`, with the methods by which a `Backtest` is printed and exported."""

    found: Replanning

    def headline(self) -> str:
        """What the tested policy delivered, against its promise."""
        found = self.found
        case, ours = found.case, found.standing(found.case.policy)
        extent = counted(len(found.items), "item") if len(found.items) > 1 else counted(found.plans, "period")
        start = f"Over {extent}, {_PHRASES[case.policy]}"
        if case.target == "service_level":
            return (
                f"{start} got through {percent(ours.service_level, 1)} of all horizons with no shortage, "
                f"against {percent(case.service_level)} promised."
            )
        promise = "" if case.fill_rate is None else f", against {percent(case.fill_rate)} promised"
        return f"{start} met {percent(ours.fill_rate, 1)} of demand on time{promise}."

    def table(self) -> dict[str, list[str]]:
        """Each rule's fill rate and cost as text, by column."""
        found = self.found
        standings = [found.standing(key) for key in found.curves]
        columns = {
            "Rule": [NAMES[key] for key in found.curves],
            "Fill rate": [percent(standing.fill_rate, 1) for standing in standings],
            "Cost a period": [quantity(standing.cost) for standing in standings],
        }
        if found.case.shortage_cost is not None:
            columns["Shortage cost"] = [quantity(standing.shortage_cost) for standing in standings]
        return columns

    def remarks(self) -> list[str]:
        """Sentences on the cost against each rival, on too few periods, and on what was left out."""
        found = self.found
        rivals = {_PHRASES[key]: found.standing(key) for key in found.curves if key != found.case.policy}
        matched = [
            f"{_difference(rival.saving)} {name}"
            for name, rival in rivals.items()
            if rival.saving is not None
        ]
        said = []
        if matched:
            said.append(f"At the same fill rate it cost {listed(matched)}, each tuned with hindsight.")
        said += [
            f"At no setting did {name} fill more than {percent(rival.fill_rate, 1)}."
            for name, rival in rivals.items()
            if rival.fill_rate < found.delivered
        ]
        if found.plans < FEW_PERIODS:
            said.append(
                "With so few periods the figures say little, and hindsight picks each rival's luckiest run."
            )
        if len(found.items) > 1:
            said.append("Units and costs are added up over the items, so large items count for more.")
        if found.case.lead_time:
            said.append(
                f"Service is counted after the first lead time of {counted(found.case.lead_time, 'period')}."
            )
        if found.too_short:
            said.append(f"Left out, with too little history: {listed(found.too_short)}.")
        return said

    def rows(self) -> list[dict[str, Any]]:
        """One for each item, rule and period, at the setting that stands for the rule."""
        shown = {key: self.found.shown_run(key) for key in self.found.curves}
        return [
            {
                "item": item.item,
                "period": period,
                "rule": key,
                "demand": float(item.demand[t]),
                "production": float(runs.lots[shown[key], t]),
                "stock": float(runs.stock[shown[key], t]),
            }
            for item in self.found.items
            for key, runs in item.runs.items()
            for t, period in enumerate(item.periods)
        ]

    def to_dict(self) -> dict[str, Any]:
        """The object that `slscc backtest --json` prints."""
        found = self.found
        case = found.case
        return {
            "status": "done",
            "horizon": case.horizon,
            "plans": found.plans,
            "policy": case.policy,
            "target": case.target,
            "promised_service_level": case.promise if case.target == "service_level" else None,
            "promised_fill_rate": case.fill_rate,
            "rules": {key: vars(found.standing(key)) for key in found.curves},
            "curves": {
                key: [
                    {"setting": setting, "fill_rate": fill_rate, "cost": cost}
                    for setting, fill_rate, cost in zip(
                        curve.settings, curve.fill_rate.tolist(), curve.cost.tolist(), strict=True
                    )
                ]
                for key, curve in found.curves.items()
            },
            "notes": self.remarks(),
            "replays": self.rows(),
        }


def _difference(saving: float) -> str:
    if not round(saving, 3):
        return "the same as"
    return f"{percent(abs(saving), 1)} {'less' if saving > 0 else 'more'} than"
