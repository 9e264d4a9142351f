"""Level, trend, season and lingering noise: a structural time-series model, averaged over its settings.

A few dozen periods cannot tell how fast the level wanders, and that decides the spread of total demand.
So no single setting is chosen: each one on a grid is filtered and weighted by its likelihood.
Variances are in units of the noise variance, which is integrated out.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.demand.kalman import NOISE, SLOPE, StateSpace, run_filter, step_scores
from slscc_core.demand.screening import SEASONS
from slscc_core.demand.series import Frequency

WANDER = (0.0, 0.003, 0.015, 0.06, 0.25, 1.0, 5.0)
STILL = 0.01  # a level that wanders less all but stands still
TRENDS = ("none", "steady", "changing")
CORRELATIONS = (0.0, 0.3, 0.6)
SEASON_SIZES, SEASON_DRIFTS = (1.0, 0.05, 10.0), (0.0, 0.002)
DAMPING = 0.98  # of a changing trend, each period
NEGLIGIBLE = 4.6  # a setting this far below the best in log-likelihood has a hundredth of its weight
MOST_HARMONICS = 12
MOST_SWINGS = 10
# The log-likelihood by which a season must win. A few orders easily fall into a pattern by chance.
SEASON_EVIDENCE, SPARSE_SEASON_EVIDENCE = 1.0, 8.0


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
    """One series with one choice of seasons. `values` may hold NaN and must vary.

    In each period of `steps` the level starts afresh, while the season and the noise carry on.
    """

    def __init__(self, values: Floats, seasons: Sequence[float] = (), steps: Sequence[int] = ()) -> None:
        known = values[~np.isnan(values)]
        self.seasons, self.steps = tuple(seasons), tuple(sorted(steps))
        self.count = len(known)
        self.freedom = self.count - 1 - len(steps)
        # Where orders are rare, a level that may move fast would leap at each one.
        selling = np.count_nonzero(known) / len(known)
        self._wanders = [wander for wander in WANDER if selling > 0.5 or wander <= selling]
        self._origin = float(known.mean())
        stretches = [part[~np.isnan(part)] for part in np.split(values, self.steps)]
        within = np.concatenate([part - part.mean() for part in stretches if len(part)])
        self._unit = float(max(np.diff(within).std() / np.sqrt(2), known.std() / 100))
        self._variance = float(within.var()) / self._unit**2
        self._unknown = 1e4 * float(known.var()) / self._unit**2
        self._values = (values - self._origin) / self._unit
        waves = [(k, n) for n in seasons for k in range(1, min(int(n / 2), MOST_HARMONICS) + 1)]
        self._shares = np.array([0.5 / k for k, _ in waves]).repeat(2)
        self._speeds = np.array([2 * np.pi * k / n for k, n in waves])
        self._past = self._design(np.arange(len(values)))

    def filter(self, settings: Sequence[Setting]) -> list[Filtered]:
        """Run the Kalman filter over the series under each setting, estimating the noise variance."""
        run = run_filter(self._system(settings), self._past, self._values, self.steps)
        noise = np.maximum((run.errors**2 / run.variances).sum(axis=0) / self.freedom, 1e-12)
        likelihood = -0.5 * (np.log(run.variances).sum(axis=0) + self.freedom * np.log(noise * self._unit**2))
        return [
            Filtered(setting, float(likelihood[n]), float(noise[n]), run.state[:, n], run.covariance[..., n])
            for n, setting in enumerate(settings)
        ]

    @cached_property
    def first(self) -> Filtered:
        """The best of a few settings: enough to compare scales and seasons."""
        wanders = self._wanders[2::3] or self._wanders[-1:]
        seasons = list(product(SEASON_SIZES, SEASON_DRIFTS))[: None if self.seasons else 1]
        tried = [Setting(wander, "steady", 0.0, *season) for wander in wanders for season in seasons]
        return max(self.filter(tried), key=lambda run: run.likelihood)

    def step_evidence(self) -> Floats:
        """The log-likelihood that one more step would gain, at each period.

        With the step and without, the level may wander as much as suits the series best.
        """
        system = self._system([replace(self.first.setting, wander=wander) for wander in self._wanders])
        run = run_filter(system, self._past, self._values, self.steps)
        scores, informations = step_scores(system, self._past, self._values, run)
        sizes = scores / np.maximum(informations, 1e-12)
        squares, volume = (run.errors**2 / run.variances).sum(axis=0), np.log(run.variances).sum(axis=0)
        without = -0.5 * (volume + self.freedom * np.log(np.maximum(squares, 1e-12)))
        stepped = -0.5 * (volume + self.freedom * np.log(np.maximum(squares - sizes * scores, 1e-12)))
        return stepped.max(axis=1) - without.max()

    def project(
        self, wanted: Mask, trends: Sequence[str], correlations: Sequence[float], restless: float = 0.0
    ) -> Projection:
        """Project the coming periods, averaging over the settings by their likelihood.

        `wanted` has an entry for each coming period; the figures of the others mean nothing. `restless` is
        the prior log odds against a level that stands still.
        """
        season = self.first.setting.season_size, self.first.setting.season_drift
        runs = self.filter([Setting(*rest, *season) for rest in product(self._wanders, trends, correlations)])
        odds = np.array([run.likelihood - restless * (run.setting.wander < STILL) for run in runs])
        kept = np.flatnonzero(odds > odds.max() - NEGLIGIBLE)
        runs, weights = [runs[n] for n in kept], np.exp(odds[kept] - odds.max())
        weights /= weights.sum()

        noises = weights * [run.noise for run in runs]
        lasting = np.array([run.setting.correlation for run in runs])
        noise = noises @ np.cumsum(lasting[:, None] ** (2 * np.arange(len(wanted))), axis=1)
        means, covariance = self.moments(runs, noises, len(wanted))
        centre = weights @ means
        covariance += (weights * (means - centre).T) @ (means - centre)
        covariance *= np.outer(wanted, wanted)
        swings = _main_swings(covariance)
        rest = np.maximum(covariance.diagonal() - (swings**2).sum(axis=0), 0)
        return Projection(
            centre=self._origin + self._unit * centre,
            swings=self._unit * swings,
            spread=self._unit * np.sqrt(noise + rest),
            correlation=float(weights @ lasting),
            has_trend=bool(weights @ [run.setting.trend != "none" for run in runs] > 0.85),
        )

    def moments(self, runs: Sequence[Filtered], weights: Floats, horizon: int) -> tuple[Floats, Floats]:
        """Each run's mean of the coming periods, and the weighted sum of their covariances.

        The covariance leaves out the noise yet to come.
        """
        system, ahead = self._system([run.setting for run in runs]), np.arange(horizon)
        # How far today's state reaches into each period: by run, period and state.
        reach = self._design(len(self._values) + ahead) * system.decay.T[:, None] ** ahead[:, None]
        fading = system.decay[SLOPE][:, None] ** ahead
        reach[..., SLOPE] = fading.cumsum(axis=1) - fading
        doubt, shocks = np.array([run.state_covariance for run in runs]), system.shocks.T.copy()
        doubt[:, NOISE, NOISE] -= 1
        shocks[:, NOISE] = 0
        weighted = weights[:, None, None] * reach
        echo = np.tensordot(weighted * shocks[:, None], reach, ((0, 2), (0, 2)))
        to_come = np.zeros((horizon, horizon))
        for t in range(1, horizon):
            to_come[t, 1:] = to_come[t - 1, :-1] + echo[t - 1, :-1]
        means = np.einsum("nts,ns->nt", reach, np.array([run.state for run in runs]))
        return means, np.tensordot(weighted @ doubt, reach, ((0, 2), (0, 2))) + to_come

    def _design(self, periods: Ints) -> Floats:
        design, angles = np.ones((len(periods), len(self._shares) + 3)), np.outer(periods, self._speeds)
        design[:, SLOPE] = 0
        design[:, 2:NOISE:2], design[:, 3:NOISE:2] = np.cos(angles), np.sin(angles)
        return design

    def _system(self, settings: Sequence[Setting]) -> StateSpace:
        wander, correlation, size, drift = np.array(
            [(s.wander, s.correlation, s.season_size, s.season_drift) for s in settings]
        ).T
        trend, one = np.array([setting.trend for setting in settings]), np.ones(len(settings))
        slope = np.where(trend == "none", 0.0, 4 * self._variance / self.count**2)
        damping = np.where(trend == "changing", DAMPING, 1.0)
        waves = self._shares[:, None] * one
        return StateSpace(
            start=np.vstack(
                [self._unknown * one, slope, size * self._variance * waves, 1 / (1 - correlation**2)]
            ),
            shocks=np.vstack([wander, slope * (1 - damping**2), 2 * drift * waves, one]),
            decay=np.vstack([one, damping, np.ones_like(waves), correlation]),
        )


def with_seasons(
    values: Floats, frequency: Frequency | None, evidence: float, steps: Sequence[int] = ()
) -> Structure:
    """The structure with each season that the history has seen twice and that earns its place."""
    best = Structure(values, (), steps)
    span = int(np.ptp(np.flatnonzero(~np.isnan(values)))) + 1
    for length in SEASONS[frequency]:
        # Closed months are blank here, and may leave out a year's start and end.
        if span > int(length) and len(values) >= 2 * int(length):
            rival = Structure(values, (*best.seasons, length) if frequency else (length,), steps)
            if rival.first.likelihood > best.first.likelihood + evidence:
                best = rival
    return best


def _main_swings(covariance: Floats) -> Floats:
    """The leading principal components, each with a fixed sign so that a seed always means the same."""
    sizes, shapes = np.linalg.eigh(covariance)
    kept = np.flatnonzero(sizes > 1e-3 * sizes[-1] / len(sizes))[::-1][:MOST_SWINGS]
    swings = (shapes[:, kept] * np.sqrt(sizes[kept])).T
    return swings * np.where(swings[:, :1] < 0, -1, 1)
