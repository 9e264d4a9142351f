"""One item, from its history or forecast to a validated plan."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from slscc_core.demand.edits import EDITS, DemandEdits
from slscc_core.demand.forecast import SCENARIOS, forecast_for
from slscc_core.demand.series import Series
from slscc_core.planning.plan import Plan, plan_case
from slscc_core.runtime.progress import UNWATCHED, Watch

OPTIONS = (
    "seed",
    "scenarios",
    "calibrate",
    "start",
    "correlation",
    "variability",
    "method",
    "gap",
    "time_limit",
    *EDITS,
)


def plan_series(
    series: Series,
    horizon: int,
    settings: Mapping[str, Any],
    *,
    seed: int = 0,
    scenarios: int = SCENARIOS,
    start: str | None = None,
    correlation: float | None = None,
    variability: float | None = None,
    calibrate: bool = True,
    method: str = "auto",
    gap: float = 1e-4,
    time_limit: float | None = None,
    watch: Watch = UNWATCHED,
    **edits: Any,
) -> Plan:
    """Forecast one item and plan it. `settings` are case keys; without a target, the service level is 95%.

    `edits` are the keywords of `DemandEdits`.
    """
    forecast = forecast_for(
        series,
        horizon,
        start=start,
        correlation=correlation,
        variability=variability,
        edits=DemandEdits(**edits),
        watch=watch,
    )
    plan = plan_case(
        forecast.case(settings, scenarios, seed),
        forecast.model,
        calibrate=calibrate,
        method=method,
        gap=gap,
        time_limit=time_limit,
        seed=seed,
        watch=watch,
    )
    return replace(plan, series=series)
