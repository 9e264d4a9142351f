import dataclasses
import math

import cvxpy as cp
import numpy as np
import pytest

from slscc_core.methods.base import Monitor
from slscc_core.methods.scip import compile_model, solve_mip
from slscc_core.runtime.progress import Watch


def knapsack():
    pick = cp.Variable((2, 2), boolean=True)
    spare = cp.Variable(nonneg=True)
    cost = cp.sum(cp.multiply(np.array([[4, 1], [7, 9]]), pick)) + 100 * spare + 50
    return pick, compile_model(cp.Problem(cp.Minimize(cost), [cp.sum(pick) + spare >= 2, pick[0, 0] == 0]))


def test_bound_includes_the_constant_and_columns_keep_their_shape():
    pick, matrices = knapsack()
    seen = []
    answer = solve_mip(matrices, Monitor(gap=0), money=2, on_solution=seen.append)
    assert answer.lower_bound == pytest.approx(116)
    assert answer.values[matrices.columns(pick)].round().tolist() == [[0, 1], [1, 0]]
    assert seen[-1] == pytest.approx(answer.values)


def test_lazy_rows_still_hold():
    matrices = knapsack()[1]
    lazy = dataclasses.replace(matrices, lazy=range(len(matrices.row_upper)))
    assert solve_mip(lazy, Monitor(gap=0), params={"presolving/maxrounds": 0}).lower_bound == 58


def test_an_all_zero_row_still_counts():
    x = cp.Variable(2, boolean=True)
    answer = solve_mip(compile_model(cp.Problem(cp.Minimize(cp.sum(x)), [np.zeros(2) @ x >= 5])), Monitor())
    assert (answer.values, answer.lower_bound) == (None, math.inf)


def test_nothing_below_the_cutoff_proves_the_cutoff():
    assert solve_mip(knapsack()[1], Monitor(), cutoff=55).lower_bound == 55


def test_cancel_before_the_start_is_not_forgotten():
    monitor = Monitor(watch=Watch(cancelled=lambda: True))
    assert solve_mip(knapsack()[1], monitor).values is None
    assert monitor.stopped == "cancelled"
