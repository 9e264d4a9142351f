"""Level, trend, season and lingering noise: statsmodels' structural model, averaged over its settings.

A few dozen periods cannot tell how fast the level wanders, and that decides the spread of total demand.
So no single setting is chosen: each one on a grid is filtered and weighted by its likelihood.
Variances are in units of the noise variance, which is integrated out.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
from statsmodels.tsa.statespace.structural import UnobservedComponents

from slscc_core.common.arrays import Floats, Mask

WANDER = (0.0, 0.003, 0.015, 0.06, 0.25, 1.0, 5.0)
TRENDS = ("none", "steady", "changing")
CORRELATIONS = (0.0, 0.3, 0.6)
DAMPING = 0.98  # of a changing trend, each period
NEGLIGIBLE = 4.6  # a setting this far below the best in log-likelihood has a hundredth of its weight
MOST_HARMONICS = 12
MOST_SWINGS = 10


@dataclass(frozen=True)
class Setting:
    """One choice of how the level, trend, season and noise of the model behave."""

    wander: float  # of the level
    trend: str = "steady"
    correlation: float = 0.0
    season_size: float = 1.0  # as a share of the series' variance
    season_drift: float = 0.0


@dataclass(frozen=True, eq=False)
class Filtered:
    """What the Kalman filter found for one setting: its log-likelihood, noise and next state."""

    setting: Setting
    likelihood: float
    noise: float
    state: Floats
    state_covariance: Floats


@dataclass(frozen=True, eq=False)
class Projection:
    """The coming periods, on the scale that was fitted."""

    centre: Floats
    swings: Floats
    spread: Floats
    correlation: float
    has_trend: bool


class Structure:
    """One series with one choice of seasons. `values` may hold NaN and must vary."""

    def __init__(self, values: Floats, seasons: Sequence[float] = ()) -> None:
        known = values[~np.isnan(values)]
        self.seasons = tuple(seasons)
        self.count = len(known)
        # Where orders are rare, a level that may move fast would leap at each one.
        selling = np.count_nonzero(known) / len(known)
        self._wanders = [wander for wander in WANDER if selling > 0.5 or wander <= selling]
        self._origin = float(known.mean())
        self._unit = float(max(np.diff(known).std() / np.sqrt(2), known.std() / 100))
        self._variance = float(known.var()) / self._unit**2
        harmonics = [min(int(length / 2), MOST_HARMONICS) for length in seasons]
        self._shares = np.array([0.5 / k for count in harmonics for k in range(1, count + 1)]).repeat(2)
        waves = [{"period": n, "harmonics": k} for n, k in zip(seasons, harmonics, strict=True)]
        self._system = UnobservedComponents(
            (values - self._origin) / self._unit,
            level=True,
            stochastic_level=True,
            trend=True,
            stochastic_trend=True,
            freq_seasonal=waves or None,
            autoregressive=1,
        ).ssm

    def filter(self, setting: Setting) -> Filtered:
        """Run the Kalman filter over the series under one setting, estimating the noise variance."""
        self._apply(setting)
        run = self._system.filter()
        seen = ~np.isnan(self._system.endog[0])
        variances = run.forecasts_error_cov[0, 0, seen]
        freedom = self.count - 1
        noise = max(float((run.forecasts_error[0, seen] ** 2 / variances).sum()) / freedom, 1e-12)
        likelihood = -0.5 * (np.log(variances).sum() + freedom * np.log(noise * self._unit**2))
        state, covariance = run.predicted_state[:, -1].copy(), run.predicted_state_cov[:, :, -1].copy()
        return Filtered(setting, float(likelihood), noise, state, covariance)

    @cached_property
    def first(self) -> Filtered:
        """The best of a few settings: enough to compare scales and seasons."""
        tried = self._wanders[2::3] or self._wanders[-1:]
        best = max((self.filter(Setting(wander)) for wander in tried), key=_likelihood)
        if self.seasons:
            sizes = [self.filter(replace(best.setting, season_size=size)) for size in (0.05, 10.0)]
            best = max(best, *sizes, key=_likelihood)
            best = max(best, self.filter(replace(best.setting, season_drift=0.002)), key=_likelihood)
        return best

    def project(self, wanted: Mask, trends: Sequence[str], correlations: Sequence[float]) -> Projection:
        """Project the coming periods, averaging over the settings by their likelihood.

        `wanted` has an entry for each coming period; the figures of the others mean nothing.
        """
        horizon, runs = len(wanted), self._grid(trends, correlations)
        best = max(map(_likelihood, runs))
        runs = [run for run in runs if run.likelihood > best - NEGLIGIBLE]
        weights = np.exp([run.likelihood - best for run in runs])
        weights /= weights.sum()

        means, covariance, noise = np.zeros((len(runs), horizon)), np.zeros((horizon, horizon)), 0.0
        for n, (run, weight) in enumerate(zip(runs, weights, strict=True)):
            means[n], shared = self.moments(run, horizon)
            covariance += weight * run.noise * shared
            noise += weight * run.noise * np.cumsum(run.setting.correlation ** (2 * np.arange(horizon)))
        centre = weights @ means
        covariance += (weights * (means - centre).T) @ (means - centre)
        covariance *= np.outer(wanted, wanted)
        swings = _main_swings(covariance)
        rest = np.maximum(covariance.diagonal() - (swings**2).sum(axis=0), 0)
        return Projection(
            centre=self._origin + self._unit * centre,
            swings=self._unit * swings,
            spread=self._unit * np.sqrt(noise + rest),
            correlation=float(weights @ [run.setting.correlation for run in runs]),
            has_trend=bool(weights @ [run.setting.trend != "none" for run in runs] > 0.85),
        )

    def _grid(self, trends: Sequence[str], correlations: Sequence[float]) -> list[Filtered]:
        """Walk both ways from the first look's wander, until the likelihood is negligible and falling."""
        runs, best, start = [], self.first.likelihood, WANDER.index(self.first.setting.wander)
        for trend, correlation in product(trends, correlations):
            setting = replace(self.first.setting, trend=trend, correlation=correlation)
            runs.append(middle := self.filter(setting))
            for walk in (self._wanders[start + 1 :], self._wanders[:start][::-1]):
                last = middle
                for wander in walk:
                    runs.append(run := self.filter(replace(setting, wander=wander)))
                    best = max(best, run.likelihood)
                    if run.likelihood < min(last.likelihood, best - NEGLIGIBLE):
                        break
                    last = run
        return runs

    def _apply(self, setting: Setting) -> None:
        """The states are the level, the slope, the season's waves and the noise."""
        slope = 0.0 if setting.trend == "none" else 4 * self._variance / self.count**2
        damping = DAMPING if setting.trend == "changing" else 1.0
        season = setting.season_size * self._variance * self._shares
        start = [1e4 * self._variance, slope, *season, 1 / (1 - setting.correlation**2)]
        shocks = [setting.wander, slope * (1 - damping**2), *(2 * setting.season_drift * self._shares), 1]
        self._system["transition", 1, 1] = damping
        self._system["transition", -1, -1] = setting.correlation
        self._system["state_cov"] = np.diag(shocks)
        self._system.initialize_known(np.zeros(len(start)), np.diag(start))

    def moments(self, run: Filtered, horizon: int) -> tuple[Floats, Floats]:
        """The mean of the coming periods, and their covariance without the noise yet to come."""
        self._apply(run.setting)
        transition, shocks = self._system["transition"], self._system["state_cov"].diagonal().copy()
        shocks[-1] = 0
        reach = np.tile(self._system["design"], (horizon, 1))  # of today's state into each period
        for t in range(1, horizon):
            reach[t] = reach[t - 1] @ transition
        echo = (reach * shocks) @ reach.T
        to_come = np.zeros((horizon, horizon))
        for t in range(1, horizon):
            to_come[t, 1:] = to_come[t - 1, :-1] + echo[t - 1, :-1]
        doubt = run.state_covariance.copy()
        doubt[-1, -1] -= 1
        return reach @ run.state, reach @ doubt @ reach.T + to_come


def _likelihood(run: Filtered) -> float:
    return run.likelihood


def _main_swings(covariance: Floats) -> Floats:
    """The leading principal components, each with a fixed sign so that a seed always means the same."""
    sizes, shapes = np.linalg.eigh(covariance)
    kept = np.flatnonzero(sizes > 1e-3 * sizes[-1] / len(sizes))[::-1][:MOST_SWINGS]
    swings = (shapes[:, kept] * np.sqrt(sizes[kept])).T
    return swings * np.where(swings[:, :1] < 0, -1, 1)
