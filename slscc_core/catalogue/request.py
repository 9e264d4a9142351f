"""What to plan: the items' demand, their settings, and the options that they share."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from slscc_core.common.checks import LARGEST, amount, shown, whole
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, listed
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.forecast import planned_periods
from slscc_core.demand.series import Series
from slscc_core.model.case import Case
from slscc_core.model.keys import COSTS, SETTINGS, overridden
from slscc_core.model.scenarios import check_size
from slscc_core.reading.meaning.conversion import for_plan
from slscc_core.reading.result import Reading

TIME_LIMIT = 60.0  # seconds for each item, so that one hard item cannot hold up the catalogue

Settings = Mapping[str, Any]  # case keys


@dataclass(frozen=True, eq=False)
class Task:
    """The arguments of `plan_series` for one item."""

    series: Series
    horizon: int
    settings: Settings
    options: Mapping[str, Any]
    fault: str | None = None  # in the item table, which keeps the item from being planned
    for_plant: bool = False  # so its result also holds the calibrated case and the demand model


@dataclass(frozen=True, eq=False)
class Request:
    """What to plan: the demand of all items, the horizon and their settings.

    An item's row of `table` overrides `defaults`, and its `edits`, in the plan's own units, override the
    row; an edit of None clears the cell. `options` are keyword arguments of `plan_series`, to which
    an item's `demand_edits` are added.
    """

    demand: Reading
    horizon: int
    defaults: Settings = field(default_factory=dict)
    table: Reading | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    edits: Mapping[str, Settings] = field(default_factory=dict)
    demand_edits: Mapping[str, DemandEdits] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.demand.series:
            raise InputError(
                f"{self.demand.name}: it holds no sales history or forecast ({self.demand.summary()}). "
                "Give a file with each item's demand."
            )
        if self.table and not self.table.item_settings:
            raise InputError(
                f"{self.table.name}: it is no item table ({self.table.summary()}). Give one row for each "
                "item, with headings such as Item, Set-up cost and Holding cost."
            )
        # What is wrong for every item is said once, before any work.
        check_size(1, whole(self.horizon, "horizon", 1))
        Case([0] * self.horizon, **{key: value for key, value in self.defaults.items() if key in SETTINGS})
        check_size(whole(self.options.get("scenarios", 1), "scenarios", 1), self.horizon)
        whole(self.options.get("seed", 0), "seed", 0)
        if amount(self.options.get("gap", 0), "gap") >= 1:
            raise InputError("gap: write a fraction below 1, such as 0.01 for 1%.")
        amount(min(self.options.get("time_limit", 0), LARGEST), "time_limit")
        _ = self.plan_table

    @cached_property
    def plan_table(self) -> Reading | None:
        """The item table with its figures counted in the demand's periods, and notes that say so."""
        return self.table and for_plan(self.table, self.demand.frequency, self.defaults)

    @property
    def items(self) -> Collection[str]:
        """The names of the items in the demand file, in its order."""
        return self.demand.series.keys()

    def settings(self, item: str) -> dict[str, Any]:
        """An item's case keys: the defaults, overridden by its row of the item table."""
        table, defaults = self.plan_table, self.defaults
        row = table.item_settings[self._rows[item]] if table and item in self._rows else {}
        if places := self._places(item):
            row = {key: [v[t] for t in places] if isinstance(v, list) else v for key, v in row.items()}
        edits = self.edits.get(item, {})
        row = {key: value for key, value in row.items() if key not in edits}
        row = overridden(row, {key: value for key, value in edits.items() if value is not None})
        return {key: value for key, value in overridden(defaults, row).items() if value is not None}

    def fault(self, item: str) -> str | None:
        """What in the item table keeps an item from being planned, with the table's name."""
        if not (self.plan_table and item in self._rows):
            return None
        problem = None if item in self.edits else self.plan_table.faults.get(self._rows[item])
        try:
            Case([0] * self.horizon, **{k: v for k, v in self.settings(item).items() if k in SETTINGS})
        except InputError as error:
            problem = problem or f"the row of {shown(item)}: {error}"
        return problem and f"{self.plan_table.name}: {problem}"

    def task(self, item: str) -> Task:
        """All that a worker needs to plan one item, with the default time limit unless one is given."""
        series, options = self.demand.series[item], {"time_limit": TIME_LIMIT, **self.options}
        if edits := self.demand_edits.get(item):
            past = () if series.is_forecast else series.finished().periods
            options |= edits.within(past, self.periods(item)).to_dict()
        return Task(series, self.horizon, self.settings(item), options, self.fault(item))

    def without_row(self) -> list[str]:
        """The items that the table leaves out."""
        return [item for item in self.items if item not in self._rows] if self.table else []

    def without_demand(self) -> list[str]:
        """The table's items that the demand file lacks."""
        used = set(self._rows.values())
        return [name for name in self.table.item_settings if name not in used] if self.table else []

    def notes(self) -> list[str]:
        """Sentences on converted units, on where the two files do not fit, and on items without costs."""
        free = [item for item in self.items if not any(map(self.settings(item).get, COSTS))]
        by_order = [
            item for item in self._rows if self.table and self.table.periods and not self._places(item)
        ]
        found = {
            "The item table does not name the periods planned, so its own are taken in order": by_order,
            "No row in the item table, so the defaults apply": self.without_row(),
            "In the item table but not in the demand file, so not planned": self.without_demand(),
            "No cost is given, so any plan that meets the target is as good as another": free,
        }
        converted = self.plan_table.notes[len(self.table.notes) :] if self.table and self.plan_table else ()
        return [*converted, *(f"{what}: {_named(names)}." for what, names in found.items() if names)]

    def reading_notes(self) -> list[str]:
        """What the reader said about the two files."""
        return [f"{read.name}: {note}" for read in (self.demand, self.table) if read for note in read.notes]

    def periods(self, item: str) -> tuple[str, ...]:
        """The labels of the periods for which an item is planned."""
        series, start = self.demand.series[item], self.options.get("start")
        return planned_periods(series, self.horizon, start if start in series.periods else None)

    def _places(self, item: str) -> list[int] | None:
        """Where the item's planned periods are in a table by period, if it names them all."""
        if not (self.table and self.table.periods):
            return None
        planned = self.periods(item)
        place = {period: t for t, period in enumerate(self.table.periods)}
        return [place[period] for period in planned] if place.keys() >= set(planned) else None

    @cached_property
    def _rows(self) -> dict[str, str]:
        return matched(self.items, self.table.item_settings if self.table else ())


def matched(items: Collection[str], names: Collection[str]) -> dict[str, str]:
    """Each item's name among `names`: the same, or but for case and spaces where that leaves no doubt."""
    pairs = {item: item for item in items if item in names}
    spare_items = _by_plain_name([item for item in items if item not in pairs])
    spare_names = _by_plain_name([name for name in names if name not in pairs])
    return pairs | {item: spare_names[plain] for plain, item in spare_items.items() if plain in spare_names}


def _by_plain_name(names: list[str]) -> dict[str, str]:
    plain = [" ".join(name.casefold().split()) for name in names]
    counts = Counter(plain)
    return {text: name for text, name in zip(plain, names, strict=True) if counts[text] == 1}


def _named(items: list[str]) -> str:
    names = listed([shown(item) for item in items], 6)
    return names if len(items) <= 6 else f"{counted(len(items), 'item')} ({names})"
