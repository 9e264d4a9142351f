"""The periods to be planned with their generator, and the case that they make."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from slscc_core import checks
from slscc_core.case import COSTS, KEYS, Case
from slscc_core.demand import forecast
from slscc_core.demand.labels import following
from slscc_core.demand.model import DemandModel
from slscc_core.errors import InputError
from slscc_core.scenarios import Scenarios, check_size
from slscc_core.series import Series
from slscc_core.watch import UNWATCHED, Watch

SERVICE_LEVEL = 0.95  # a case's own default, 100%, is a promise that no forecast can keep
SCENARIOS = 200
RULE_KEYS = ("capacity", "min_lot", "lot_multiple", "lead_time", "receipts", "holding_basis")


@dataclass(frozen=True, eq=False)
class Outlook:
    name: str
    periods: tuple[str, ...]
    model: DemandModel

    def case(self, settings: Mapping[str, Any], count: int = SCENARIOS, seed: int = 0) -> Case:
        """A case of `count` sampled scenarios. `settings` are case keys, `firm_demand` among them."""
        checks.known_keys(settings, [key for key in KEYS if key != "scenarios"])
        given = {key: value for key, value in settings.items() if value is not None}
        firm, horizon = checks.amounts(given.pop("firm_demand", ()), "firm_demand"), len(self.periods)
        if len(firm) > horizon:
            raise InputError(
                f"firm_demand: found {len(firm)} values for {horizon} periods. "
                "Give fewer, or lengthen the horizon."
            )
        check_size(count := whole(count, "scenarios", 1), horizon)
        demand = self.model.sample(count, whole(seed, "seed", 0))[:, len(firm) :]
        defaults: dict[str, Any] = {
            "name": self.name,
            "periods": self.periods,
            "service_level": SERVICE_LEVEL,
        }
        return Case(firm, Scenarios(demand) if demand.size else None, **defaults | given)


def outlook_for(
    series: Series,
    horizon: int,
    *,
    start: str | None = None,
    correlation: float | None = None,
    variability: float | None = None,
    watch: Watch = UNWATCHED,
) -> Outlook:
    """What follows a history, or part of a forecast. The options are for forecasts."""
    check_size(1, horizon := whole(horizon, "horizon", 1))
    watch.step(0, 1, "Fitting the forecast")
    if series.is_forecast:
        first = forecast.first_period(series, start)
        correlation = forecast.CORRELATION if correlation is None else correlation
        model = forecast.from_forecast(series, horizon, first, correlation, variability)
        return Outlook(series.item, series.periods[first : first + horizon], model)
    options = {"start": start, "correlation": correlation, "variability": variability}
    if given := [name for name, value in options.items() if value is not None]:
        raise InputError(f"{given[0]} is for forecasts, and this is a sales history. Leave it out.")
    from slscc_core.demand.history import from_history  # statsmodels takes a second to import

    return Outlook(series.item, following(series, horizon), from_history(series, horizon))


def carried_over(case: Case, item: str, horizon: int) -> dict[str, Any]:
    """The settings that a new case takes from the present one.

    Stock and plant rules belong to an item, and values by period to its horizon too.
    """
    same_item = case.name == item
    settings: dict[str, Any] = {
        "service_level": case.service_level if case.service_level < 1 else SERVICE_LEVEL,
        "initial_stock": case.initial_stock if same_item else 0.0,
    }
    for key in (*COSTS, *(case.rules if same_item else ())):
        value = getattr(case, key)
        if not isinstance(value, np.ndarray):
            settings[key] = value
        elif same_item and horizon == case.horizon and np.ptp(value):
            settings[key] = value.tolist()
        elif key in COSTS or not np.ptp(value):
            settings[key] = float(np.sort(value)[len(value) // 2])
    return settings


def firm_orders(text: str) -> list[float]:
    """Typed or pasted quantities. A comma between digits could mean three things, so it is refused."""
    words = [word for word in re.split(r"[\s;]+|,(?!\d)", text) if word]
    for word in words:
        if not re.fullmatch(r"\d+\.?\d*|\.\d+", word):
            raise InputError(
                f"Firm orders: found {checks.shown(word)}. Write plain numbers with spaces between, "
                "such as 1200 95.5 140."
            )
    return [float(word) for word in words]


def whole(value: Any, place: str, least: int) -> int:
    number = checks.amount(value, place)
    if number < least or number != math.floor(number):
        raise InputError(f"{place}: found {number:g}. Write a whole number, {least} or more.")
    return int(number)
