import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from slscc_core.common.errors import InputError
from slscc_core.demand.model import DemandModel
from slscc_core.demand.supplied import from_form
from slscc_core.model.case import Case
from tests.demand.made_up import lag_correlation

LUMPY = DemandModel(np.full(6, 20.0), np.zeros(6), order_size=40, order_variability=0.5, warnings=("Thin.",))
WANDERING = DemandModel(np.full(6, 3.0), np.full(6, 2.0), 0.4, np.ones((2, 6)), power=0.5, freedom=5)


@pytest.mark.parametrize("model", [LUMPY, WANDERING, from_form(6, 0.02)])
def test_paths_are_seeded_never_negative_and_survive_json(model):
    paths = model.sample(500, 3)
    assert paths.shape == (500, 6) and paths.min() >= 0 and paths.std() > 0
    assert not np.array_equal(paths, model.sample(500, 4))
    again = DemandModel.from_dict(json.loads(json.dumps(model.to_dict())))
    assert np.array_equal(again.sample(500, 3), paths)
    assert again.warnings == model.warnings


def test_a_model_stored_in_format_1_keeps_its_meaning():
    stored = {"format": 1, "centre": [100] * 5, "spread": [12] * 5, "correlation": 0.5, "swings": [[5] * 5]}
    paths = DemandModel.from_dict(stored).sample(40_000)
    assert paths.mean(axis=0) == pytest.approx(100, abs=0.3)
    assert paths.std(axis=0) == pytest.approx(13, abs=0.2)
    assert lag_correlation(paths) == pytest.approx((0.5 * 144 + 25) / 169, abs=0.02)


@pytest.mark.parametrize(
    "stored", [None, {"format": 3}, {"format": 1}, {"format": 1, "centre": 1, "spread": 1}]
)
def test_a_newer_or_damaged_model_is_refused(stored):
    with pytest.raises(InputError, match="scenarios again"):
        DemandModel.from_dict(stored)


def test_orders_have_the_moments_of_a_compound_poisson_law():
    paths = LUMPY.sample(40_000)
    assert np.mean(paths == 0) == pytest.approx(np.exp(-0.5), abs=0.01)
    assert paths.mean() == pytest.approx(20, rel=0.02)
    assert paths.var() == pytest.approx(20 * 40 * 1.25, rel=0.04)


def test_scaling_multiplies_each_period():
    factors = [1, 1.5, 0, 1, 1, 2]
    assert np.array_equal(LUMPY.scaled(factors).sample(50), LUMPY.sample(50) * factors)
    with pytest.raises(InputError, match="Give 6"):
        LUMPY.scaled([1, 2])


def test_firm_demand_overrides_wherever_the_boundary_is():
    for firm in ([], [7, 8], [1, 2, 3, 4, 5]):
        case = WANDERING.redrawn(Case(firm, [{"demand": [0] * (6 - len(firm))}]), 40, 1)
        assert (case.demand[:, : len(firm)] == firm).all()
        assert np.array_equal(case.scenarios.demand, WANDERING.sample(40, 1)[:, len(firm) :])
    with pytest.raises(InputError, match="covers 6 periods"):
        WANDERING.paths(Case([1, 2]), 5)


def test_fitting_a_history_loads_no_heavy_library():
    code = (
        "import sys, slscc_core.planning.pipeline, slscc_core.demand.history; "
        "sys.exit(bool({'statsmodels', 'scipy.stats', 'scipy.signal'} & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("model", [LUMPY, WANDERING, from_form(6, 80, variability=0.6)])
def test_the_mean_is_that_of_very_many_paths(model):
    model = replace(model, booked=np.array([0, 30, 0, 0, 0, 100])).scaled([1, 1, 2, 0, 1, 1])
    assert model.mean == pytest.approx(model.sample(200_000, 1).mean(axis=0), rel=0.015)


@pytest.mark.parametrize("model", [LUMPY, WANDERING, from_form(6, 800)])
def test_lifting_multiplies_the_mean_and_keeps_whole_units(model):
    factors = np.array([1, 1.37, 0, 1, 0.5, 6])
    paths = model.lifted(factors).sample(60_000)
    assert paths.mean(axis=0) == pytest.approx(model.mean * factors, rel=0.04)
    assert (paths == paths.round()).all()
