import numpy as np
import pytest

from slscc_core.common.errors import InputError
from slscc_core.demand.history import from_history
from tests.demand.made_up import YEAR, lag_correlation, noisy, series

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def fitted(values, frequency="month", horizon=12):
    model = from_history(series(values, frequency), horizon)
    return model, model.sample(4000)


def test_trend_and_season_continue():
    truth = np.tile(YEAR, 6) * (1 + 0.01 * np.arange(72))
    model, paths = fitted(noisy(truth[:60]))
    assert paths.mean(axis=0) == pytest.approx(truth[60:], rel=0.1)
    assert "level, trend and yearly season" in model.description
    assert not model.warnings
    assert (paths == paths.round()).all()


def test_noise_is_not_taken_for_a_season_or_a_trend():
    described = [fitted(noisy([100] * 48, 0.2, seed))[0].description for seed in range(8)]
    assert sum("follows the level of" in text for text in described) >= 7


def test_errors_that_last_in_the_history_last_in_the_paths():
    shocks = np.random.default_rng(1).normal(0, 10, 120)
    lasting = np.convolve(shocks, 0.8 ** np.arange(30))[:120]
    assert lag_correlation(fitted(500 + lasting)[1]) > 0.55
    assert lag_correlation(fitted(500 + shocks)[1]) < 0.3


def test_a_shorter_history_gives_a_wider_fan():
    values = noisy([100] * 120, 0.1)
    assert fitted(values[-10:])[1].sum(axis=1).std() > 1.5 * fitted(values)[1].sum(axis=1).std()


def test_total_demand_falls_below_its_90_percent_quantile_about_that_often():
    rng, below = np.random.default_rng(5), []
    for _ in range(60):
        values = 300 + rng.normal(0, 5, 42).cumsum() + rng.normal(0, 15, 42)
        below.append(values[30:].sum() <= np.quantile(fitted(values[:30], "week")[1].sum(axis=1), 0.9))
    assert 0.8 <= np.mean(below) < 1


def test_intermittent_demand_keeps_its_zeros_and_its_order_sizes():
    rng = np.random.default_rng(3)
    values = (rng.random(100) < 0.3) * rng.integers(80, 120, 100)
    model, paths = fitted(values)
    assert "intermittent" in model.description and "season" not in model.description
    assert np.mean(paths == 0) == pytest.approx(np.mean(values == 0), abs=0.12)
    assert paths[paths > 0].mean() == pytest.approx(100, rel=0.25)


def test_one_late_order_does_not_become_the_new_rate():
    assert fitted([0] * 60 + [3])[1].mean() < 0.3


def test_zeros_before_a_launch_are_not_demand():
    model, paths = fitted([0] * 30 + noisy([100] * 10).tolist())
    assert paths.mean() == pytest.approx(100, rel=0.15) and np.mean(paths == 0) < 0.001
    assert "only 10 months" in model.warnings[0]


@pytest.mark.parametrize(
    ("cycle", "frequency", "cycles"),
    [
        ([400, 400, 450, 500, 700, 0, 0], "day", 12),
        ([0, 0, 0, 0, 50, 190, 300, 170, 30, 0, 0, 0], "month", 4),
    ],
)
def test_closed_periods_stay_closed(cycle, frequency, cycles):
    _, paths = fitted(noisy(cycle * cycles + cycle[:2]), frequency, len(cycle))
    assert paths.mean(axis=0) == pytest.approx(cycle[2:] + cycle[:2], rel=0.2)


def test_a_season_is_found_without_a_calendar():
    assert "12-period cycle" in fitted(noisy(np.tile(YEAR, 4)), None)[0].description


@pytest.mark.parametrize(
    ("values", "mean", "warning"),
    [
        ([50], 50, "only 1 month"),
        ([100, 140], 120, "only 2 months"),
        ([0] * 30, 0, "no demand"),
        ([7.5] * 30, 7.5, "always 7.5"),
        ([50, 52, np.nan, 48] * 7, 50, "skips 7 blank months"),
        ([50, 52, 49, 48] * 7 + [np.nan] * 5, 50, "stop at P28, 5 months before"),
        ([50, 52, 49, 48] * 7 + [0] * 5, None, "no demand in the last 5 months"),
        ([50, 52, 900] + [49, 51] * 15, None, "900 in P3"),
        ([0] * 20 + [2, 0, 0, 0, 0, 1] + [0] * 10, None, "Only 2 months had any"),
        ([50, 52, 49, 47, 55] * 3, 50.6, "shorter than two years"),
    ],
)
def test_thin_or_odd_histories_get_a_forecast_and_a_warning(values, mean, warning):
    model, paths = fitted(values)
    assert warning in " ".join(model.warnings)
    assert mean is None or paths.mean() == pytest.approx(mean, rel=0.05)


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_the_unit_does_not_matter(unit):
    values = noisy(np.tile(YEAR, 3)) + 0.37
    assert fitted(values * unit)[1].mean(axis=0) / unit == pytest.approx(
        fitted(values)[1].mean(axis=0), rel=0.02
    )


def test_fast_growth_does_not_explode_over_a_long_horizon():
    values = noisy(10 * 1.15 ** np.arange(36))
    assert fitted(values, horizon=60)[1].max() < 200 * values.max()


def test_an_item_without_figures_is_refused_by_name():
    with pytest.raises(InputError, match="'Item' has no sales figures"):
        fitted([np.nan] * 5)
