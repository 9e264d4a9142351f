"""A planning problem: demand, costs, service level and plant rules."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Self

import numpy as np

from slscc_core import checks
from slscc_core.arrays import Floats
from slscc_core.errors import InputError
from slscc_core.scenarios import Scenarios, check_size, plain

FORMAT = 1
COSTS = ("unit_cost", "setup_cost", "holding_cost")
HOLDING_BASES = ("covered", "all")
PROBABILITY_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Case:
    """The keys of a case file, checked. Per-period values are stored as read-only arrays of length T."""

    name: str | None
    periods: tuple[str, ...]
    firm_demand: Floats
    unit_cost: Floats
    setup_cost: Floats
    holding_cost: Floats
    service_level: float
    initial_stock: float
    holding_basis: str
    receipts: Floats
    lead_time: int
    capacity: Floats | None
    min_lot: float | None
    lot_multiple: float | None
    scenarios: Scenarios

    def __init__(
        self,
        firm_demand: Any = (),
        scenarios: Any = None,
        *,
        name: str | None = None,
        periods: Any = None,
        unit_cost: Any = 0,
        setup_cost: Any = 0,
        holding_cost: Any = 0,
        service_level: float = 1,
        initial_stock: float = 0,
        holding_basis: str = "covered",
        receipts: Any = 0,
        lead_time: int = 0,
        capacity: Any = None,
        min_lot: float | None = None,
        lot_multiple: float | None = None,
    ) -> None:
        firm = checks.amounts(firm_demand, "firm_demand")
        if not isinstance(scenarios, Scenarios):
            scenarios = Scenarios.from_list(() if scenarios is None else scenarios)
        horizon = len(firm) + scenarios.demand.shape[1]
        if horizon == 0:
            raise InputError("firm_demand and scenarios are both empty. Give demand for at least one period.")
        check_size(len(scenarios), horizon)
        if not isinstance(holding_basis, str) or holding_basis not in HOLDING_BASES:
            raise InputError(f"holding_basis: found {checks.shown(holding_basis)}. Write 'covered' or 'all'.")
        values = {
            "name": None if name is None else checks.label(name, "name"),
            "periods": _labels(periods, horizon),
            "firm_demand": firm,
            "scenarios": scenarios,
            "unit_cost": _per_period(unit_cost, "unit_cost", horizon),
            "setup_cost": _per_period(setup_cost, "setup_cost", horizon),
            "holding_cost": _per_period(holding_cost, "holding_cost", horizon),
            "service_level": _service_level(service_level),
            "initial_stock": checks.amount(initial_stock, "initial_stock"),
            "holding_basis": holding_basis,
            "receipts": _per_period(receipts, "receipts", horizon),
            "lead_time": _lead_time(lead_time),
            "capacity": None if capacity is None else _per_period(capacity, "capacity", horizon),
            "min_lot": _lot_rule(min_lot, "min_lot"),
            "lot_multiple": _lot_rule(lot_multiple, "lot_multiple"),
        }
        for key, value in values.items():
            object.__setattr__(self, key, _read_only(value) if isinstance(value, np.ndarray) else value)

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """From a case file's JSON object."""
        if not isinstance(data, Mapping):
            raise InputError('a case is one JSON object. Start it with {"format": 1, "firm_demand": [...')
        version = data.get("format")
        if isinstance(version, int | float) and version > FORMAT:
            raise InputError(
                f"format {checks.shown(version)} is newer than format {FORMAT}, which this version reads. "
                "Upgrade SLSCC to open it."
            )
        checks.known_keys(data, ("format", *KEYS))
        if version != FORMAT or isinstance(version, bool):
            raise InputError(f'format: found {checks.shown(version)}. Write "format": {FORMAT}.')
        if data.get("firm_demand") is None:
            raise InputError('firm_demand is missing. Write "firm_demand": [] if no period is firm.')
        return cls(**{key: data[key] for key in KEYS if data.get(key) is not None})

    def to_dict(self) -> dict[str, Any]:
        """The case file's JSON object, without the keys that are at their default."""
        data: dict[str, Any] = {"format": FORMAT}
        if self.name is not None:
            data["name"] = self.name
        if self.periods != _labels(None, self.horizon):
            data["periods"] = list(self.periods)
        data["firm_demand"] = plain(self.firm_demand)
        for key in (*COSTS, "service_level", *(["initial_stock"] if self.initial_stock else []), *self.rules):
            value = getattr(self, key)
            if isinstance(value, np.ndarray | float):
                numbers = plain(np.atleast_1d(value))
                value = numbers[0] if len(set(numbers)) == 1 else numbers
            data[key] = value
        if len(self.scenarios):
            data["scenarios"] = self.scenarios.to_list()
        return data

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some keys changed."""
        return type(self)(**{key: getattr(self, key) for key in KEYS} | changes)

    @property
    def horizon(self) -> int:
        return len(self.periods)

    @property
    def firm_periods(self) -> int:
        return len(self.firm_demand)

    @property
    def rules(self) -> tuple[str, ...]:
        """The keys in use that go beyond the paper's model."""
        used = {
            "holding_basis": self.holding_basis != "covered",
            "receipts": self.receipts.any(),
            "lead_time": self.lead_time > 0,
            "capacity": self.capacity is not None,
            "min_lot": self.min_lot is not None,
            "lot_multiple": self.lot_multiple is not None,
        }
        return tuple(key for key, in_use in used.items() if in_use)

    @property
    def risk_budget(self) -> float:
        """The most probability that may be given up: ε, with room for rounding, but never everything."""
        return 1 - self.service_level + min(PROBABILITY_TOLERANCE, self.service_level / 2)

    @property
    def weights(self) -> Floats:
        """Probability of each row of `demand`."""
        return self.scenarios.probability if len(self.scenarios) else np.ones(1)

    @cached_property
    def demand(self) -> Floats:
        """Demand by scenario and period, firm periods included. An all-firm case has one row."""
        firm = np.tile(self.firm_demand, (len(self.weights), 1))
        return _read_only(np.hstack([firm, self.scenarios.demand]) if len(self.scenarios) else firm)

    @cached_property
    def cumulative_demand(self) -> Floats:
        return _read_only(self.demand.cumsum(axis=1))

    @cached_property
    def free_supply(self) -> Floats:
        """Cumulative initial stock and receipts."""
        return _read_only(self.initial_stock + self.receipts.cumsum())

    @cached_property
    def requirement(self) -> Floats:
        """The least cumulative production that keeps each scenario from running short."""
        net = self.cumulative_demand - self.free_supply
        # Rounding in the sums must not call for a set-up.
        net[net <= 1e-13 * self.cumulative_demand] = 0
        return _read_only(np.maximum.accumulate(net, axis=1))

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal cases."""
        digest = hashlib.sha256()
        values = [getattr(self, key) for key in KEYS if key != "scenarios"]
        for value in (*values, self.scenarios.names, self.scenarios.probability, self.scenarios.demand):
            digest.update(value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode())
            digest.update(b"|")
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __getstate__(self) -> dict[str, Any]:
        # Cached arrays would quadruple what is sent to a worker.
        return {key: getattr(self, key) for key in KEYS}

    def __repr__(self) -> str:
        return f"Case({self.name!r}, {self.horizon} periods, {len(self.scenarios)} scenarios)"


KEYS = tuple(field.name for field in fields(Case))


def _read_only(array: Floats) -> Floats:
    array.flags.writeable = False
    return array


def _labels(periods: Any, horizon: int) -> tuple[str, ...]:
    if periods is None:
        return tuple(str(t) for t in range(1, horizon + 1))
    if not checks.is_list(periods) or len(periods) != horizon:
        found = f"{len(periods)} labels" if checks.is_list(periods) else checks.shown(periods)
        raise InputError(f"periods: found {found}. Write a list of {horizon} labels, one for each period.")
    return tuple(checks.label(text, f"periods, label {n}") for n, text in enumerate(periods, 1))


def _per_period(value: Any, key: str, horizon: int) -> Floats:
    if not checks.is_list(value):
        return np.full(horizon, checks.amount(value, key))
    if len(value) != horizon:
        raise InputError(
            f"{key}: found {len(value)} values for {horizon} periods. Write one number, or {horizon}."
        )
    return checks.amounts(value, key)


def _service_level(value: Any) -> float:
    level = checks.amount(value, "service_level")
    if not 0 < level <= 1:
        raise InputError(
            f"service_level: found {level:g}. Write a fraction above 0 and at most 1, such as 0.95 for 95%."
        )
    return level


def _lead_time(value: Any) -> int:
    periods = checks.amount(value, "lead_time")
    if not periods.is_integer():
        raise InputError(f"lead_time: found {periods:g}. Write a whole number of periods.")
    return int(periods)


def _lot_rule(value: Any, key: str) -> float | None:
    return None if value is None else checks.amount(value, key) or None
