import numpy as np
import pytest
from scipy.stats import binomtest

from slscc_core.common.errors import Cancelled
from slscc_core.demand.supplied import from_form
from slscc_core.model.case import Case
from slscc_core.model.evaluate import evaluate
from slscc_core.model.scenarios import Scenarios
from slscc_core.planning.cross_validation import cross_validate
from slscc_core.planning.plan import plan_case
from slscc_core.planning.service_text import service_sentences
from slscc_core.planning.validation import Basis, on_own_scenarios, wilson
from slscc_core.runtime.progress import Watch
from tests.demand.made_up import COSTS

MODEL = from_form(12, 100, variability=0.3, correlation=0)


def test_the_figures_of_a_plan_worked_by_hand():
    scenarios = Scenarios([[5, 5, 5], [14, 3, 1], [5, 5, 15]], probability=[0.7, 0.2, 0.1])
    case = Case([], scenarios, setup_cost=100, unit_cost=1, holding_cost=2, service_level=0.7)
    found = on_own_scenarios(case, evaluate(case, np.array([10.0, 0, 10])))
    assert found.service_level == 0.7 and found.interval is None
    assert found.risk.tolist() == [0.2, 0.2, 0.1]
    assert found.expected_shortage == pytest.approx(0.2 * 7 + 0.1 * 5)  # a backlog counts once
    assert found.fill_rate == pytest.approx(1 - 1.9 / 16.6)
    assert found.expected_cost == pytest.approx(0.7 * 240 + 0.2 * 224 + 0.1 * 230)
    assert found.cost_percentiles == {5: 224, 50: 240, 95: 240}
    assert found.cost_shares.sum() == pytest.approx(1)


@pytest.mark.parametrize(("hits", "count"), [(0, 10), (45, 50), (20_000, 20_000)])
def test_the_interval_is_wilsons(hits, count):
    expected = binomtest(hits, count).proportion_ci(method="wilson")
    assert wilson(hits / count, count) == pytest.approx(tuple(expected), abs=1e-4)


def test_a_few_scenarios_are_called_hand_made():
    plan = plan_case(Case([5], [{"demand": [5]}, {"demand": [9]}], **COSTS))
    assert plan.validation.basis is Basis.HAND_MADE and plan.calibration is None
    assert "hand-made" in service_sentences(plan)[0]


def test_cross_validation_finds_what_fresh_demand_would():
    crossed, fresh = [], []
    for seed in range(4):
        case = Case([], Scenarios(MODEL.sample(100, seed)), service_level=0.9, **COSTS)
        crossed.append(cross_validate(case).service_level)
        fresh.append(plan_case(case, MODEL, calibrate=False).validation.service_level)
    assert np.mean(crossed) == pytest.approx(np.mean(fresh), abs=0.035)
    assert np.mean(crossed) < 0.88
    assert plan_case(case).validation.basis is Basis.SAMPLE


def test_cross_validation_copes_with_a_case_that_is_only_just_feasible():
    demand = np.tile([[10.0, 10]], (40, 1))
    demand[:4] = 99
    case = Case([], Scenarios(demand), service_level=0.9, capacity=20, **COSTS)
    assert cross_validate(case).service_level == 0.9
    with pytest.raises(Cancelled):
        cross_validate(case, watch=Watch(cancelled=lambda: True))
