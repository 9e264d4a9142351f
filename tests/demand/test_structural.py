"""The filter against statsmodels' own, and the smoother against generalised least squares."""

import numpy as np
import pytest
from statsmodels.tsa.statespace.structural import UnobservedComponents

from slscc_core.demand.kalman import StateSpace, run_filter, step_scores
from slscc_core.demand.structural import Setting, Structure
from tests.demand.made_up import YEAR, noisy

VALUES = noisy(np.tile(YEAR, 4) + np.arange(48))
VALUES[[5, 30, 31]] = np.nan


def statsmodels_run(structure, setting, horizon):
    """The same model in statsmodels' terms, where the waves turn in the transition."""
    ours = structure._system([setting])
    theirs = UnobservedComponents(
        np.append(structure._values, [np.nan] * horizon),
        level=True,
        stochastic_level=True,
        trend=True,
        stochastic_trend=True,
        freq_seasonal=[{"period": 12, "harmonics": 6}],
        autoregressive=1,
    ).ssm
    theirs["transition", 1, 1], theirs["transition", -1, -1] = ours.decay[[1, -1], 0]
    theirs["state_cov"] = np.diag(ours.shocks[:, 0])
    theirs.initialize_known(np.zeros(len(ours.start)), np.diag(ours.start[:, 0]))
    run = theirs.filter()
    return run.forecasts[0], run.forecasts_error_cov[0, 0]


def test_every_setting_of_a_grid_agrees_with_statsmodels():
    settings = [Setting(0, "none"), Setting(0.25, "steady", 0.3, 10), Setting(5, "changing", 0.6, 1, 0.002)]
    structure, seen = Structure(VALUES, [12]), np.flatnonzero(~np.isnan(VALUES))
    for setting, run in zip(settings, structure.filter(settings), strict=True):
        mean, variance = statsmodels_run(structure, setting, 14)
        squares = ((structure._values[seen] - mean[seen]) ** 2 / variance[seen]).sum()
        assert run.noise == pytest.approx(squares / 44)
        volume = np.log(variance[seen]).sum()
        assert run.likelihood == pytest.approx(-0.5 * (volume + 44 * np.log(run.noise * structure._unit**2)))
        means, shared = structure.moments([run], np.ones(1), 14)
        assert means[0] == pytest.approx(mean[48:], abs=1e-6)
        noise = np.cumsum(setting.correlation ** (2 * np.arange(14)))
        assert shared.diagonal() + noise == pytest.approx(variance[48:])


def test_a_wandering_level_is_shared_by_all_later_periods():
    structure = Structure(VALUES)
    _, shared = structure.moments(structure.filter([Setting(0.25, "none")]), np.ones(1), 5)
    assert shared == pytest.approx(shared[0, 0] + 0.25 * np.minimum.outer(range(5), range(5)))


def test_the_smoother_scores_a_step_as_least_squares_does():
    system = StateSpace(*np.array([[50, 0.1, 2], [0.2, 0.01, 1], [1, 0.9, 0.5]])[..., None])
    design = np.tile([1.0, 0, 1], (48, 1))
    run = run_filter(system, design, VALUES)
    scores, informations = step_scores(system, design, VALUES, run)
    for t in (3, 20, 30, 47):
        step = run_filter(system, design, 0 * VALUES + (np.arange(48) >= t))
        assert scores[t] == pytest.approx((step.errors * run.errors / run.variances).sum())
        assert informations[t] == pytest.approx((step.errors**2 / run.variances).sum())
