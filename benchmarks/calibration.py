"""Delivered service with and without calibration, over 20 seeds of synthetic demand."""

import time
from collections.abc import Callable

import numpy as np

from benchmarks.recipe import recipe_case
from slscc_core.demand.forecast import Forecast
from slscc_core.demand.history import from_history
from slscc_core.demand.model import DemandModel
from slscc_core.demand.series import Series
from slscc_core.demand.supplied import from_form
from slscc_core.model.keys import COSTS
from slscc_core.planning.plan import Plan, plan_case

SEEDS = 20
JUDGE_PATHS = 100_000
JUDGE_STREAM = 99


def _fitted(values: np.ndarray, horizon: int) -> DemandModel:
    return from_history(Series("synthetic", tuple(map(str, range(len(values)))), values, "month"), horizon)


def _seasonal_history(horizon: int) -> DemandModel:
    return _fitted(from_form(60, 100, trend=0.005, season=0.3, variability=0.15).sample(1)[0], horizon)


def _intermittent_history(horizon: int) -> DemandModel:
    rng = np.random.default_rng(0)
    return _fitted(rng.poisson(0.5, 60) * rng.integers(100, 300, 60).astype(float), horizon)


DEMANDS: dict[str, Callable[[int], DemandModel]] = {
    "independent": lambda horizon: from_form(horizon, 100, variability=0.3, correlation=0),
    "correlated, seasonal": lambda horizon: from_form(horizon, 100, season=0.3, correlation=0.7),
    "fitted to a history": _seasonal_history,
    "intermittent": _intermittent_history,
}


def _plan(model: DemandModel, level: float, seed: int) -> tuple[Plan, float]:
    costs = recipe_case(model.horizon, 1, level, seed=seed)
    settings = {key: getattr(costs, key) for key in COSTS} | {"service_level": level}
    case = Forecast("synthetic", costs.periods, model).case(settings, seed=seed)
    start = time.perf_counter()
    return plan_case(case, model, seed=seed), time.perf_counter() - start


def _delivered(plan: Plan, model: DemandModel, seed: int) -> float:
    """Judged on paths of its own, by none of the code under test."""
    demand = model.sample(JUDGE_PATHS, (seed, JUDGE_STREAM)).cumsum(axis=1)
    return float((demand <= np.cumsum(plan.result.production or []) + 1e-6).all(axis=1).mean())


def _row(name: str, horizon: int, level: float) -> str:
    model, figures = DEMANDS[name](horizon), []
    for seed in range(SEEDS):
        plan, seconds = _plan(model, level, seed)
        done = plan.calibration
        assert done is not None
        figures.append((done.service_before, _delivered(plan, model, seed), done.extra_share, seconds))
    before, after, extra, times = np.array(figures).T
    return (
        f"| {name} | {horizon} | {level:.0%} | {before.mean():.1%} | {after.mean():.1%} | {after.min():.1%} "
        f"| {extra.mean():+.1%} | {np.median(times):.2f} s | {times.max():.2f} s |"
    )


def main() -> None:
    _plan(DEMANDS["independent"](12), 0.9, 0)  # compilation is not timed
    print("Target: mean within 1 point of the promise, worst never 2 below it; 24 periods under 2 s.\n")
    print("| Demand | Periods | Promised | Uncorrected | Mean | Worst | Extra cost | Median time | Longest |")
    print("|---|---|---|---|---|---|---|---|---|")
    for name, horizon in [*((name, 24) for name in DEMANDS), ("correlated, seasonal", 52)]:
        for level in (0.9, 0.95):
            print(_row(name, horizon, level), flush=True)


if __name__ == "__main__":
    main()
