"""One item, from its history or forecast to a validated plan."""

from collections.abc import Mapping
from typing import Any

from slscc_core.analysis.planning import Plan, plan_case
from slscc_core.demand.outlook import SCENARIOS, outlook_for
from slscc_core.series import Series
from slscc_core.watch import UNWATCHED, Watch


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
) -> Plan:
    """`settings` are case keys; the service level is 95% unless they give one."""
    outlook = outlook_for(
        series, horizon, start=start, correlation=correlation, variability=variability, watch=watch
    )
    return plan_case(
        outlook.case(settings, scenarios, seed),
        outlook.model,
        calibrate=calibrate,
        method=method,
        gap=gap,
        time_limit=time_limit,
        seed=seed,
        watch=watch,
    )
