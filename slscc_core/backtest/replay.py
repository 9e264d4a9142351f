"""Plan at earlier points of a history, and replay what really happened next."""

from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import Any

import numpy as np

from slscc_core.backtest.result import SAFETY_FACTORS, Backtest, Performance, Window
from slscc_core.backtest.rules import SafetyStockRule
from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted
from slscc_core.demand.series import Series
from slscc_core.model.case import Case
from slscc_core.model.evaluate import evaluate
from slscc_core.planning.pipeline import plan_series
from slscc_core.planning.validation import on_paths
from slscc_core.runtime.progress import UNWATCHED, Watch

LEAST_HISTORY = 6
MOST_ORIGINS = 24
USUAL_PLANS = 120  # over all items, when the number of origins is not given


def backtest(
    histories: Sequence[Series],
    horizon: int,
    settings: Mapping[str, Any],
    *,
    origins: int | None = None,
    watch: Watch = UNWATCHED,
    **options: Any,
) -> Backtest:
    """Plan from past origins of each history, and replay each rule's plan on the demand that followed.

    `options` are those of `plan_series`. Every plan starts from the stock in `settings`.
    """
    horizon = checks.whole(horizon, "horizon", 1)
    check_histories(histories)
    if plans_again(settings):
        raise InputError(
            "This backtest is for fixed plans with a service level. Use replanning.replay.replan."
        )
    count = usual_origins(len(histories)) if origins is None else checks.whole(origins, "origins", 1)
    starts = {series: rolling_origins(series.finished(), horizon, count) for series in histories}
    tasks = [(series, origin) for series, found in starts.items() for origin in found]
    if not tasks:
        raise InputError(
            f"The history is too short to replay {counted(horizon, 'period')}: that takes "
            f"{LEAST_HISTORY} periods to learn from and then {horizon} without a blank. Shorten the horizon."
        )
    windows, infeasible = [], []
    for done, (series, origin) in enumerate(tasks):
        watch.step(done, len(tasks), f"Plan {done + 1:,} of {len(tasks):,}")
        found = _window(series, origin, horizon, settings, options, watch.quiet())
        if isinstance(found, Window):
            windows.append(found)
        else:
            infeasible.append(f"At {series.periods[origin]} for {checks.shown(series.item)}: {found}")
    watch.step(len(tasks), len(tasks))
    too_short = tuple(series.item for series, found in starts.items() if not found)
    return Backtest(horizon, tuple(windows), too_short, tuple(infeasible))


def plans_again(settings: Mapping[str, Any]) -> bool:
    """Whether the settings call for the backtest in `replanning`, as all but the paper's problem do."""
    targeted = any(settings.get(key) is not None for key in ("fill_rate", "shortage_cost"))
    return targeted or settings.get("policy") == "reorder"


def check_histories(histories: Sequence[Series]) -> None:
    """Refuse a forecast."""
    if any(series.is_forecast for series in histories):
        raise InputError("A forecast does not say what really happened. Give a sales history to backtest.")


def usual_origins(items: int) -> int:
    """The default number of origins for each item: fewer as the items grow, but at least two."""
    return int(np.clip(USUAL_PLANS // max(items, 1), 2, MOST_ORIGINS))


def rolling_origins(series: Series, horizon: int, count: int) -> list[int]:
    """First planned periods, spread over the later half of the history and ending with the last possible."""
    known = np.concatenate([[0], np.isfinite(series.values).cumsum()])
    starts = np.arange(max(len(known) - horizon, 0))
    usable = starts[(known[starts + horizon] - known[starts] == horizon) & (known[starts] >= LEAST_HISTORY)]
    later = usable[known[usable] >= known[-1] / 2]
    usable = later if len(later) else usable[-1:]
    picks = np.linspace(len(usable) - 1, 0, min(count, len(usable))).round().astype(int)
    return sorted(usable[picks].tolist())


def _window(
    series: Series,
    origin: int,
    horizon: int,
    settings: Mapping[str, Any],
    options: Mapping[str, Any],
    watch: Watch,
) -> Window | str:
    """What each rule did, or why there was no plan."""
    plan = plan_series(series.before(origin), horizon, settings, watch=watch, **options)
    if plan.result.evaluation is None:
        return plan.result.notes[0]
    assert plan.model is not None and plan.promised is not None
    real = plan.case.replace(firm_demand=series.values[origin : origin + horizon], scenarios=None)
    rule = SafetyStockRule(real, plan.model, watch)
    z = NormalDist().inv_cdf(min(plan.promised, 0.9999))
    sweep = {factor: _performance(real, rule.production(factor)) for factor in SAFETY_FACTORS}
    return Window(
        item=series.item,
        periods=series.periods[origin : origin + horizon],
        demand=real.firm_demand,
        promised=plan.promised,
        outcomes={
            "slscc": _performance(real, plan.result.evaluation.production),
            "mean": sweep[0],
            "safety_stock": _performance(real, rule.production(z)),
        },
        sweep_met=np.array([performance.met for performance in sweep.values()]),
        sweep_cost=np.array([performance.cost for performance in sweep.values()]),
    )


def _performance(real: Case, production: Floats) -> Performance:
    plan = evaluate(real, production)
    run = on_paths(real, plan.production, real.demand)
    return Performance(not run.short.any(), float(run.late[0]), float(run.cost[0]), plan.stock[0])
