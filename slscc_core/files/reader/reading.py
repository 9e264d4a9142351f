"""What a file was read as."""

from dataclasses import dataclass, field
from typing import Any

from slscc_core.case import Case
from slscc_core.errors import InputError
from slscc_core.files.reader.options import VALUES, Choice
from slscc_core.series import Frequency, Series
from slscc_core.words import counted

KINDS = VALUES["kind"] | {"case": "Case file"}


@dataclass(frozen=True, eq=False)
class Reading:
    kind: str  # a key of KINDS
    name: str = ""  # of the file
    periods: tuple[str, ...] = ()  # those that the file mentions, oldest first
    frequency: Frequency | None = None
    totals: dict[str, float] = field(default_factory=dict)  # by item or scenario, net of returns
    series: dict[str, Series] = field(default_factory=dict)  # history and forecast
    case: Case | None = None  # scenario table and case file
    case_keys: tuple[str, ...] = ()  # the costs and rules that a scenario table itself sets
    period_settings: dict[str, list[float]] = field(default_factory=dict)  # per-period cost table
    item_settings: dict[str, dict[str, Any]] = field(default_factory=dict)  # item table
    notes: tuple[str, ...] = ()
    choices: dict[str, Choice] = field(default_factory=dict)  # by option

    def to_case(self, **settings: Any) -> Case:
        """The case in the file, with `settings` (case keys) in place of the file's own."""
        if self.case is None:
            cure = (
                "Give a scenario table or a case file."
                if self.kind == "costs"
                else "Use `slscc plan` for it, or add --kind scenarios if it holds scenarios."
            )
            raise InputError(f"{self.name}: it reads as a {KINDS[self.kind].lower()}. {cure}")
        return self.case.replace(**settings) if settings else self.case

    @property
    def noun(self) -> str:
        """What `totals` and `item_settings` are keyed by."""
        return "item" if self.case is None else "scenario"

    def summary(self) -> str:
        """Such as "Sales history: 6 items, 180 months from 1980-01 to 1994-12"."""
        parts = [counted(count, self.noun)] if (count := len(self.totals or self.item_settings)) else []
        if self.periods:
            span = counted(len(self.periods), self.frequency or "period")
            parts.append(f"{span} from {self.periods[0]} to {self.periods[-1]}")
        return f"{KINDS[self.kind]}: {', '.join(parts)}"

    def to_dict(self) -> dict[str, Any]:
        """The object that `slscc read --json` prints."""
        data = {
            "kind": self.kind,
            "periods": len(self.periods),
            "totals": self.totals,
            "notes": list(self.notes),
            "frequency": self.frequency,
            "first_period": self.periods[0] if self.periods else None,
            "last_period": self.periods[-1] if self.periods else None,
            "choices": {option: choice.value for option, choice in self.choices.items()},
        }
        if self.kind == "costs":
            data |= {"period_settings": self.period_settings, "item_settings": self.item_settings}
        if self.case is not None:
            scenarios = self.case.scenarios
            data["firm_periods"] = self.case.firm_periods
            data["probabilities"] = dict(zip(scenarios.names, scenarios.probability.tolist(), strict=True))
        return data


def case_totals(case: Case) -> dict[str, float]:
    """Each scenario's demand over the whole horizon."""
    return dict(zip(case.scenarios.names or ("Firm demand",), case.demand.sum(axis=1).tolist(), strict=True))
