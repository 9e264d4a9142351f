"""The periods to be planned with their generator, and the case that they make."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from slscc_core import checks
from slscc_core.case import KEYS, Case
from slscc_core.demand import forecast
from slscc_core.demand.labels import following
from slscc_core.demand.model import DemandModel
from slscc_core.errors import InputError
from slscc_core.scenarios import Scenarios, check_size
from slscc_core.series import Series
from slscc_core.watch import UNWATCHED, Watch

SERVICE_LEVEL = 0.95  # a case's own default, 100%, is a promise that no forecast can keep
SCENARIOS = 200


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
        defaults = {"name": self.name, "periods": self.periods, "service_level": SERVICE_LEVEL}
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


def whole(value: Any, place: str, least: int) -> int:
    number = checks.amount(value, place)
    if number < least or number != math.floor(number):
        raise InputError(f"{place}: found {number:g}. Write a whole number, {least} or more.")
    return int(number)
