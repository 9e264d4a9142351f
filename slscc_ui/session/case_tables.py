"""A case as two editable tables, which may hold half-finished edits.

Periods have ids, and the scenario table has a column for every id, firm or not. So moving the
firm boundary, or deleting another period, loses no scenario's demand.
"""

import uuid
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError
from slscc_core.model.case import Case
from slscc_core.model.keys import PER_PERIOD, SETTINGS
from slscc_core.model.scenarios import ROUNDING, Scenarios

_TEXT = ("id", "period", "name")


@dataclass(frozen=True, eq=False)
class CaseTables:
    """A case's periods and scenarios as editable tables, which need not make a valid case yet."""

    periods: pd.DataFrame  # id, period, firm_demand (blank when uncertain) and the case's settings by period
    scenarios: pd.DataFrame  # name, percent and one column for each period's id

    @classmethod
    def of(cls, case: Case) -> Self:
        """The tables that show a case, with probabilities in percent."""
        ids = [f"p{t}" for t in range(case.horizon)]
        periods = pd.DataFrame(
            {
                "id": ids,
                "period": case.periods,
                "firm_demand": pd.Series(case.firm_demand).reindex(range(case.horizon)),
            }
        )
        for key in _per_period(case):
            periods[key] = np.nan if getattr(case, key) is None else getattr(case, key)
        count = len(case.scenarios)
        head = pd.DataFrame({"name": case.scenarios.names, "percent": 100 * case.scenarios.probability})
        demand = pd.DataFrame(case.demand[:count], columns=ids)
        return cls(typed(periods), typed(pd.concat([head, demand], axis=1)))

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """The tables back from what `to_dict` gave."""
        return cls(typed(pd.DataFrame(data["periods"])), typed(pd.DataFrame(data["scenarios"])))

    def to_dict(self) -> dict[str, Any]:
        """Both tables by column, as JSON values with None for a blank cell."""
        tables = {"periods": self.periods, "scenarios": self.scenarios}
        return {k: t.astype(object).where(t.notna(), None).to_dict("list") for k, t in tables.items()}

    @property
    def labels(self) -> list[str]:
        """The periods' names, with blank ones filled in."""
        return _filled(self.periods["period"], "")

    @property
    def firm_periods(self) -> int:
        """How many periods have firm demand before the first blank."""
        return int(self.periods["firm_demand"].notna().cumprod().sum())

    @property
    def uncertain_ids(self) -> list[str]:
        """The ids of the periods after the firm ones, where the scenarios apply."""
        return list(self.periods["id"][self.firm_periods :])

    def with_periods(self, periods: pd.DataFrame) -> Self:
        """These tables with another table of periods.

        A new period starts with the scenarios' demand of the one before.
        """
        periods = periods.assign(id=[uuid.uuid4().hex if pd.isna(i) else i for i in periods["id"]])
        added, source = {}, self.scenarios.iloc[:, -1]
        for period in periods["id"]:
            if period in self.scenarios:
                source = self.scenarios[period]
            else:
                added[period] = source
        return type(self)(typed(periods), pd.concat([self.scenarios, pd.DataFrame(added)], axis=1))

    def with_horizon(self, horizon: int) -> Self:
        """Cut periods off the end, or repeat the last one."""
        if not len(self.periods):
            return self
        periods = self.periods.iloc[np.minimum(np.arange(horizon), len(self.periods) - 1)].reset_index(
            drop=True
        )
        periods.loc[len(self.periods) :, ["id", "period"]] = None
        return self.with_periods(periods)

    def with_firm_periods(self, count: int) -> Self:
        """These tables with the first `count` periods firm.

        A period that turns firm takes its expected demand; one that turns uncertain, its firm demand.
        """
        periods, scenarios = self.periods.copy(), self.scenarios.copy()
        if not len(scenarios) and count < len(periods):
            only = dict(zip(periods["id"], periods["firm_demand"], strict=True))
            scenarios = typed(pd.DataFrame([{"name": "Expected", "percent": 100.0, **only}]))
        weights = scenarios["percent"].fillna(0).to_numpy() + 1e-12
        for t in range(self.firm_periods, count):
            if pd.isna(periods.loc[t, "firm_demand"]) and len(scenarios):
                demand = scenarios[periods["id"][t]].to_numpy()
                mean = np.average(demand, weights=weights)
                periods.loc[t, "firm_demand"] = np.round(mean, 0 if (demand % 1 == 0).all() else 6)
        periods.loc[count:, "firm_demand"] = np.nan
        return type(self)(periods, scenarios)

    def with_paths(self, paths: Floats) -> Self:
        """Equally likely scenarios over all periods, in place of the present ones."""
        table = pd.DataFrame(paths, columns=list(self.periods["id"]))
        table.insert(0, "percent", 100 / len(paths))
        table.insert(0, "name", self.scenarios["name"])
        return replace(self, scenarios=typed(table))

    def with_probabilities(self, equal: bool) -> Self:
        """Make the probabilities equal, or scale them to add up to 100%."""
        weights = self.scenarios["percent"].clip(lower=0).fillna(0)
        if equal or not weights.sum():
            weights = weights * 0 + 1
        return replace(self, scenarios=self.scenarios.assign(percent=100 * weights / weights.sum()))

    def following(self, old: Case, new: Case) -> Self:
        """These tables, which stood for `old`, after it became `new` by other means."""
        if not (same_scenarios(old, new) and old.periods == new.periods):
            return self.of(new)
        periods = self.periods.drop(columns=list(set(_per_period(old)) - set(_per_period(new))))
        for key in _per_period(new):
            value = getattr(new, key)
            if np.array_equal(getattr(old, key), value):
                continue
            if value is not None and np.ptp(value) > 0 and len(periods) != new.horizon:
                return self.of(new)
            periods[key] = np.nan if value is None else value if np.ptp(value) > 0 else value[0]
        return replace(self, periods=periods)

    def to_case(self, base: Case) -> Case:
        """`base` with everything that the tables hold replaced."""
        if not len(self.periods):
            raise InputError("Periods table: it is empty. Add a row, or discard the unfinished edits.")
        firm, labels = self.firm_periods, self.labels
        late = np.flatnonzero(self.periods["firm_demand"][firm:].notna())
        if len(late):
            raise InputError(
                f"Periods table, {labels[firm]}: Firm demand is blank but {labels[firm + late[0]]} has one. "
                "Firm periods come first: fill this cell, or clear the later ones."
            )
        columns = {key: self._column(key, SETTINGS[key].label, len(labels)) for key in _per_period(base)}
        return base.replace(
            periods=labels,
            firm_demand=self._column("firm_demand", "Firm demand", firm),
            scenarios=self._scenarios(base) if firm < len(labels) else None,
            **columns,
        )

    def _column(self, key: str, title: str, count: int) -> Floats | None:
        column = self.periods[key][:count]
        if key == "capacity" and column.isna().all():
            return None
        values = (column.fillna(0) if key == "receipts" else column).to_numpy(float)
        if not checks.in_range(values):
            for label, value in zip(self.labels, values.tolist(), strict=False):
                checks.amount(value, f"Periods table, {label}, {title}")
        return values

    def _scenarios(self, base: Case) -> Scenarios:
        ids, labels = self.uncertain_ids, self.labels[self.firm_periods :]
        table = self.scenarios[self.scenarios[["name", "percent", *ids]].notna().any(axis=1)]
        if not len(table):
            raise InputError(
                f"Scenarios table: it is empty, but {labels[0]} has no firm demand. "
                "Add a scenario, or give every period a firm demand."
            )
        names, demand = _filled(table["name"], "s"), table[ids].to_numpy(float)
        for j, t in np.argwhere(~((demand >= 0) & (demand <= checks.LARGEST)))[:1]:
            checks.amount(float(demand[j, t]), f"Scenarios table, {names[j]}, {labels[t]}")
        if table["percent"].isna().all():
            return Scenarios(demand, names)
        percent = table["percent"].to_numpy(float)
        if np.array_equal(percent, 100 * base.scenarios.probability):
            return Scenarios(demand, names, base.scenarios.probability)  # spared the rounding of × and ÷ 100
        for name, value in zip(names, percent.tolist(), strict=True):
            checks.amount(value, f"Scenarios table, {name}, Probability")
        if abs(percent.sum() / 100 - 1) > ROUNDING:
            raise InputError(
                f"Scenarios table: the probabilities add up to {percent.sum():.6g}%. "
                "Change them to add up to 100%, or press Scale to 100%."
            )
        return Scenarios(demand, names, percent / 100)


def _per_period(case: Case) -> list[str]:
    return [key for key in case.settings if key in PER_PERIOD]


def same_scenarios(one: Case, other: Case) -> bool:
    """Whether two cases agree in scenario names, probabilities, demand and number of firm periods."""
    return (
        one.scenarios.names == other.scenarios.names
        and np.array_equal(one.weights, other.weights)
        and np.array_equal(one.demand, other.demand)
        and one.firm_periods == other.firm_periods
    )


def typed(table: pd.DataFrame) -> pd.DataFrame:
    """The table with its text columns as text and the rest as numbers, however empty they are."""
    kinds = {column: "str" if column in _TEXT else float for column in table}
    return table.astype(kinds).reset_index(drop=True)


def _filled(column: pd.Series, prefix: str) -> list[str]:
    return [
        text if isinstance(text, str) and text.strip() else f"{prefix}{n}" for n, text in enumerate(column, 1)
    ]
