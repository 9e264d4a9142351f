import numpy as np

from slscc_core.demand.series import Series

YEAR = np.array([60, 70, 90, 110, 130, 150, 140, 120, 100, 80, 70, 60.0])
COSTS = {"setup_cost": 400, "holding_cost": 1, "unit_cost": 5}


def series(values, frequency="month", **more):
    labels = tuple(f"P{n}" for n in range(1, len(values) + 1))
    return Series("Item", labels, np.array(values, dtype=float), frequency, **more)


def noisy(mean, spread=0.05, seed=0):
    mean = np.asarray(mean, dtype=float)
    return (mean * np.exp(np.random.default_rng(seed).normal(0, spread, len(mean)))).round()


def lag_correlation(paths):
    return np.corrcoef(paths[:, 3], paths[:, 4])[0, 1]
