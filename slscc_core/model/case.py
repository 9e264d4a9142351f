"""A planning problem: demand, costs, target, policy and plant rules."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.model.case_checks import checked_values
from slscc_core.model.case_format import case_arguments, case_object
from slscc_core.model.keys import KEYS, RULES, SETTINGS, TARGETS, overridden
from slscc_core.model.scenarios import Scenarios

PROBABILITY_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Case:
    """A planning problem for one item, checked at once and never changed.

    The arguments are the keys of a case file. "Per period" means one number, or one for each period; such
    values are kept as read-only arrays. The horizon is the firm periods plus a scenario's length.

    Args:
        firm_demand: The known demand of the first periods.
        scenarios: The possible demands of the later periods: a list of `{"name", "probability", "demand"}`,
            a DataFrame with a column for each scenario, or a 2-D array with a row for each scenario.
        probabilities: One for each scenario of a DataFrame or an array; equal unless given. A Series or a
            dict is matched to a DataFrame's columns by name.
        name: A title.
        periods: A label for each period. Without firm demand, a DataFrame's index gives them.
        unit_cost: Per period, the cost of making one unit.
        setup_cost: Per period, the cost of making anything at all.
        holding_cost: Per period, the cost of each unit in stock at its end.
        service_level: The probability of no shortage in the whole horizon, above 0 and at most 1. A case
            has one target: this, `fill_rate` or `shortage_cost`. With none given, this is 1.
        fill_rate: The expected share of the horizon's demand that is met from stock in its own period.
        shortage_cost: Per period, the cost of each unit still owed at its end.
        policy: "fixed" sets all quantities now; with "reorder" they follow the stock.
        initial_stock: On hand before the first period; if negative, the quantity owed.
        holding_basis: Whether holding cost counts in the "covered" scenarios or in "all". With another
            target than the service level, or with "reorder", it always counts in all.
        receipts: Per period, orders already placed, which are free of unit and set-up cost.
        lead_time: The periods before anything new can arrive.
        capacity: Per period, the most that can arrive.
        min_lot: A lot is 0 or at least this.
        lot_multiple: A lot is a multiple of this.
        frozen_lots: The lots of the first periods, which are kept as they are, whatever the rules.

    Raises:
        InputError: A value is refused. The message names it and the cure.

    Example:
        >>> import pandas as pd
        >>> later = pd.DataFrame({"low": [10, 10], "high": [20, 20]})
        >>> Case([10], later, probabilities=[0.8, 0.2], name="Bench", setup_cost=5, holding_cost=1)
        Case('Bench', 3 periods, 2 scenarios)
    """

    name: str | None
    periods: tuple[str, ...]
    firm_demand: Floats
    unit_cost: Floats
    setup_cost: Floats
    holding_cost: Floats
    service_level: float  # 1, and without meaning, where the target is another
    fill_rate: float | None
    shortage_cost: Floats | None
    policy: str
    initial_stock: float
    holding_basis: str
    receipts: Floats
    lead_time: int
    capacity: Floats | None
    min_lot: float | None
    lot_multiple: float | None
    frozen_lots: Floats
    scenarios: Scenarios

    def __init__(
        self,
        firm_demand: Any = (),
        scenarios: Any = None,
        *,
        probabilities: Any = None,
        name: str | None = None,
        periods: Any = None,
        unit_cost: Any = 0,
        setup_cost: Any = 0,
        holding_cost: Any = 0,
        service_level: float | None = None,
        fill_rate: float | None = None,
        shortage_cost: Any = None,
        policy: str = "fixed",
        initial_stock: float = 0,
        holding_basis: str = "covered",
        receipts: Any = 0,
        lead_time: int = 0,
        capacity: Any = None,
        min_lot: float | None = None,
        lot_multiple: float | None = None,
        frozen_lots: Any = (),
    ) -> None:
        for key, value in checked_values(dict(locals())).items():
            object.__setattr__(self, key, _read_only(value) if isinstance(value, np.ndarray) else value)

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """The case that `data`, a case file's JSON object, describes."""
        return cls(**case_arguments(data))

    def to_dict(self) -> dict[str, Any]:
        """The case file's JSON object, without the keys that are at their default."""
        return case_object(self)

    def replace(self, **changes: Any) -> Self:
        """A checked copy with `changes`, which are arguments of `Case`. A target replaces the old one."""
        checks.known_keys(changes, (*KEYS, "probabilities"))
        kept = {key: getattr(self, key) for key in KEYS if key not in TARGETS or key == self.target}
        return type(self)(**overridden(kept, changes))

    def with_demand(self, demand: Floats) -> Self:
        """A copy with another table in the place of `demand`."""
        firm, old = self.firm_periods, self.scenarios
        scenarios = Scenarios(demand[:, firm:], old.names, old.probability) if len(old) else old
        return self.replace(firm_demand=demand[0, :firm], scenarios=scenarios)

    def due(self, demand: Floats) -> Floats:
        """Demand paths with the quantity owed added to their first period."""
        return demand + self.owed * (np.arange(self.horizon) == 0) if self.owed else demand

    @property
    def owed(self) -> float:
        """What a negative initial stock leaves to make up; otherwise 0."""
        return max(0.0, -self.initial_stock)

    @property
    def horizon(self) -> int:
        """The number of periods, T."""
        return len(self.periods)

    @property
    def firm_periods(self) -> int:
        """The number of leading periods whose demand is known, p."""
        return len(self.firm_demand)

    @cached_property
    def in_use(self) -> tuple[str, ...]:
        """The settings that are not at their default, and "frozen_lots" if there are any."""
        settings = [name for name, key in SETTINGS.items() if np.any(getattr(self, name) != key.default)]
        return (*settings, *["frozen_lots"] * bool(len(self.frozen_lots)))

    @property
    def rules(self) -> tuple[str, ...]:
        """The plant rules in use."""
        return tuple(name for name in self.in_use if name in RULES)

    @property
    def target(self) -> str:
        """The key of the case's one target: "service_level", "fill_rate" or "shortage_cost"."""
        return next((key for key in TARGETS[1:] if getattr(self, key) is not None), TARGETS[0])

    @property
    def promise(self) -> float | None:
        """The service level or the fill rate that is asked for; None with a shortage cost."""
        return None if self.target == "shortage_cost" else getattr(self, self.target)

    @property
    def covers_scenarios(self) -> bool:
        """Whether this is the paper's problem: a fixed plan for a service level."""
        return self.target == "service_level" and self.policy == "fixed"

    @property
    def settings(self) -> tuple[str, ...]:
        """The settings that the case's tables show: all but the other targets and the default policy."""
        unused = {*TARGETS, "policy"} - {self.target, *self.in_use}
        return tuple(name for name in SETTINGS if name not in unused)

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
        """`demand`, summed up to each period."""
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
        net[net <= 1e-13 * (self.cumulative_demand + self.owed)] = 0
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


def _read_only(array: Floats) -> Floats:
    array.flags.writeable = False
    return array
