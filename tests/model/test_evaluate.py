import numpy as np

from slscc_core import Case
from slscc_core.model.evaluate import replay


def test_production_may_differ_by_path():
    case = Case([0, 0, 0], unit_cost=[1, 2, 3], setup_cost=10, holding_cost=1, initial_stock=1)
    production = np.array([[5.0, 0, 0], [2, 0, 4]])
    run = replay(case, production, np.array([[2.0, 2, 1], [3, 1, 1]]).cumsum(axis=1))
    assert run.stock.tolist() == [[4, 2, 1], [0, -1, 2]]
    assert run.cost.tolist() == [5 + 10 + 7, 14 + 20 + 2]
