"""What a file was read as."""

from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, Self

from slscc_core.common.checks import shown
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.demand.series import Frequency, Series
from slscc_core.model.case import Case
from slscc_core.model.keys import SETTINGS, Form, setting_name
from slscc_core.reading.options import COUNT_ROWS, NO_COLUMN, VALUES, Choice, Head
from slscc_core.reading.values.units import Unit

if TYPE_CHECKING:
    from slscc_core.planning.working_case import WorkingCase
    from slscc_core.reading.meaning.resource_table import ResourceTable
    from slscc_core.reading.meaning.routing import Routing

KINDS = VALUES["kind"] | {"case": "Case file", "resources": "Resource table"}
_SOURCES = {
    "period_column": "periods",
    "item_column": "names",
    "quantity_column": "demand",
    "probability_column": "probabilities",
    "lower_column": "lower bound",
    "upper_column": "upper bound",
    "spread_column": "spread",
}


@dataclass(frozen=True, eq=False)
class Reading:
    """What a file was found to hold, with the notes and choices made in reading it."""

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
    units: dict[str, Unit] = field(default_factory=dict)  # by key: what `item_settings` count in
    faults: dict[str, str] = field(default_factory=dict)  # by item: the cell that keeps it from being planned
    routing: "Routing | None" = None  # the resources that an item table names
    resources: "ResourceTable | None" = None
    actual_column: str | None = None  # of past sales beside a forecast: the quantity column of their history
    other_names: dict[str, str] = field(default_factory=dict)  # by item: its name, if the key is its code
    notes: tuple[str, ...] = ()
    choices: dict[str, Choice] = field(default_factory=dict)  # by option
    head: Head = field(default_factory=dict)
    work: "WorkingCase | None" = None  # a case file or workbook that was saved with its forecast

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

    def with_series(self) -> Self:
        """This reading, which must be a sales history or a forecast."""
        if not self.series:
            raise InputError(
                f"{self.name}: it holds no sales history or forecast ({self.summary()}). "
                "Use `slscc solve` for a case or for scenarios, or add --kind history."
            )
        return self

    def series_named(self, item: str | None) -> Series:
        """The item's series, by code or name and whatever its capitals. Without either, the only one."""
        if item is None:
            if len(self.series) > 1:
                raise InputError(
                    f"there are several items: {listed(list(self.series), 8)}. Name one as `item`."
                )
            return next(iter(self.series.values()))
        item = str(item)
        names = [name for name in self.series if name.casefold() == item.strip().casefold()]
        names = names or [name for name in self.series if self.other_names.get(name) == item]
        if item in self.series or len(names) == 1:
            return self.series[item if item in self.series else names[0]]
        close = get_close_matches(item[:100], self.series, n=1)
        cure = f"Did you mean {close[0]!r}?" if close else f"It has {listed(list(self.series), 8)}."
        raise InputError(f"there is no item {shown(item)}. {cure}")

    @property
    def noun(self) -> str:
        """What `totals` and `item_settings` are keyed by."""
        return "item" if self.case is None else "scenario"

    def summary(self) -> str:
        """The content in one line, such as "Sales history: 6 items, 180 months from 1980-01 to 1994-12"."""
        parts = [counted(count, self.noun)] if (count := len(self.totals or self.item_settings)) else []
        if self.resources:
            parts.append(counted(len(self.resources.names), "resource"))
        if self.periods:
            span = counted(len(self.periods), self.frequency or "period")
            parts.append(
                f"{span} from {self.periods[0]}" + f" to {self.periods[-1]}" * (len(self.periods) > 1)
            )
        return f"{KINDS[self.kind]}: {', '.join(parts)}"

    def description(self) -> str:
        """Where the figures come from and what they add up to."""
        sources = [
            f"{choice.text} ({what})"
            for option, what in _SOURCES.items()
            if (choice := self.choices.get(option)) and choice.text not in ("", NO_COLUMN, COUNT_ROWS)
        ]
        across = self.choices.get("layout", Choice(None)).value == "across"
        sentences = ["Periods run across."] * across + [f"Columns: {', '.join(sources)}."] * bool(sources)
        return " ".join([*sentences, self._figures()])

    def _figures(self) -> str:
        if self.resources:
            return f"It gives the capacity of {listed(self.resources.names, 8)}."
        if self.kind == "costs":
            keys = {key: None for row in (self.period_settings, *self.item_settings.values()) for key in row}
            names = [self._setting_name(key) for key in keys]
            names += ["time on resources"] * bool(self.routing)
            return f"It sets the {listed(names, 14)}." if names else "It sets nothing."
        if self.case is None or len(self.totals) == 1:
            return f"Total: {quantity(sum(self.totals.values()))}."
        return f"Totals: {listed([f'{name} {quantity(total)}' for name, total in self.totals.items()])}."

    def _setting_name(self, key: str) -> str:
        """With the file's own unit, which a plan converts."""
        unit = self.units.get(key)
        if unit is None or unit.time is None:
            return setting_name(key)
        per = f"in {unit.time}s" if SETTINGS[key].form is Form.PERIODS else f"per {unit.time}"
        return f"{setting_name(key)} ({'a share ' * unit.share}{per})"

    def listing(self) -> list[dict[str, Any]]:
        """A row for each item, scenario, or period of costs."""
        if self.period_settings:
            columns = {setting_name(key).capitalize(): row for key, row in self.period_settings.items()}
            return [
                {"Period": p} | {k: row[t] for k, row in columns.items()} for t, p in enumerate(self.periods)
            ]
        if self.item_settings:
            return [
                {"Item": item}
                | {self._setting_name(key).capitalize(): _cell(value) for key, value in row.items()}
                for item, row in self.item_settings.items()
            ]
        rows: list[dict[str, Any]] = [
            {self.noun.capitalize(): name, "Total": total} for name, total in self.totals.items()
        ]
        if self.case is not None and len(self.case.scenarios):
            rows = [row | {"Probability": percent(p)} for row, p in zip(rows, self.case.weights, strict=True)]
        return rows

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


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_cell, value))
    return value if isinstance(value, str) else f"{value:.12g}"


def case_totals(case: Case) -> dict[str, float]:
    """Each scenario's demand over the whole horizon."""
    return dict(zip(case.scenarios.names or ("Firm demand",), case.demand.sum(axis=1).tolist(), strict=True))
