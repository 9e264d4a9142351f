import math

import numpy as np
import pytest

from slscc_core import Case, Plant
from slscc_core.demand.model import DemandModel
from slscc_core.planning.plan import plan_case
from slscc_core.plant.parts import PlantItem, Resource, Use
from slscc_core.plant.service import PlanAlone, plan_plant

HORIZON, MEAN, SPREAD = 6, 100, 25


@pytest.fixture(scope="module")
def alone():
    model = DemandModel(np.full(HORIZON, MEAN), np.full(HORIZON, SPREAD))
    cases = [
        Case(
            [],
            model.sample(100, n),
            name=str(n),
            setup_cost=500,
            holding_cost=1,
            initial_stock=160,
            service_level=0.9,
        )
        for n in range(4)
    ]
    return [PlanAlone.from_dict(PlanAlone.of(plan_case(case, model)).to_dict()) for case in cases]


def planned(alone, capacity):
    plant = Plant([PlantItem(own.case, [Use("Saw", 1, 10)]) for own in alone], [Resource("Saw", capacity)])
    return plan_plant(plant, alone, 0.1, math.inf)


def test_moved_plans_keep_their_promise_on_demand_that_nothing_has_seen(alone):
    result = planned(alone, 560)
    assert result.status == "optimal" and any(item.has_moved for item in result.items)
    demand = np.random.default_rng(99).normal(MEAN, SPREAD, (100_000, HORIZON)).round().cumsum(axis=1)
    for item in result.items:
        delivered = (160 + np.cumsum(item.production) >= demand).all(axis=1).mean()
        assert delivered > 0.897
        assert item.validation["service_level"] == pytest.approx(delivered, abs=0.008)
        assert item.calibration["verdict"] == "confirmed"


def test_with_time_to_spare_each_item_keeps_its_own_plan(alone):
    result = planned(alone, 1e5)
    assert [item.production for item in result.items] == [own.production for own in alone]
    assert result.cost == pytest.approx(result.cost_alone)
