"""The periods to be planned with their generator, and the case that they make."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from slscc_core.common import checks
from slscc_core.common.checks import whole
from slscc_core.common.errors import InputError
from slscc_core.demand import supplied
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.history import from_history
from slscc_core.demand.labels import following
from slscc_core.demand.model import DemandModel
from slscc_core.demand.series import Series
from slscc_core.demand.source import DemandSource
from slscc_core.model.carry_over import SERVICE_LEVEL
from slscc_core.model.case import Case
from slscc_core.model.keys import KEYS, overridden
from slscc_core.model.scenarios import Scenarios, check_size
from slscc_core.runtime.progress import UNWATCHED, Watch

SCENARIOS = 200


@dataclass(frozen=True, eq=False)
class Forecast:
    """An item's demand model over named periods, from which cases are sampled."""

    name: str
    periods: tuple[str, ...]
    model: DemandModel
    source: DemandSource | None = None  # the quick form has none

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
        return Case(firm, Scenarios(demand) if demand.size else None, **overridden(defaults, given))


def forecast_for(
    series: Series,
    horizon: int,
    *,
    start: str | None = None,
    correlation: float | None = None,
    variability: float | None = None,
    edits: DemandEdits | None = None,
    watch: Watch = UNWATCHED,
) -> Forecast:
    """What follows a history, or part of a forecast. The options before `edits` are for forecasts."""
    check_size(1, horizon := whole(horizon, "horizon", 1))
    watch.step(0, 1, "Fitting the forecast")
    source = DemandSource(series, edits := edits or DemandEdits(), start, correlation, variability)
    if series.is_forecast:
        if given := [name for name in ("reverse", "leave_out", "correct") if getattr(edits, name)]:
            raise InputError(f"{given[0]} is for sales histories, and this is a forecast. Use set_demand.")
        first = supplied.first_period(series, start)
        correlation = supplied.CORRELATION if correlation is None else correlation
        model = supplied.from_forecast(series, horizon, first, correlation, variability)
    else:
        options = {"start": start, "correlation": correlation, "variability": variability}
        if given := [name for name, value in options.items() if value is not None]:
            raise InputError(f"{given[0]} is for forecasts, and this is a sales history. Leave it out.")
        model = from_history(series, horizon, edits)
    periods = planned_periods(series, horizon, start)
    return Forecast(series.item, periods, edits.applied(model, periods), source)


def planned_periods(series: Series, horizon: int, start: str | None = None) -> tuple[str, ...]:
    """The labels of the periods that a plan from this history or forecast covers."""
    if not series.is_forecast:
        return following(series, horizon)
    first = supplied.first_period(series, start)
    return series.periods[first : first + horizon]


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
