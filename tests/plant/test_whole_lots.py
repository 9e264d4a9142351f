import math

import pytest

from slscc_core import Plant
from slscc_core.plant.solving import solve_plant
from tests.plant.oracle import optimum, random_plant


def bench(demand, capacity):
    uses = [{"resource": "Saw", "unit_time": 3}]
    item = {"name": "Bench", "firm_demand": demand, "holding_cost": 1, "uses": uses}
    return Plant([item], [{"name": "Saw", "capacity": capacity}])


def test_a_full_resource_ends_no_lot_within_a_unit():
    assert solve_plant(bench([10, 90], 232)).items[0].production[1] == pytest.approx(232 / 3)
    result = solve_plant(bench([10, 90], 232), 0, whole_lots=True)
    assert (result.items[0].production, result.cost, result.status) == ([23, 77], 13, "optimal")


def test_goods_that_are_not_sold_whole_keep_their_fractions():
    result = solve_plant(bench([10.5, 90], 232), whole_lots=True)
    assert result.items[0].production[1] == pytest.approx(232 / 3) and not result.notes


def test_a_plan_that_fits_only_in_fractions_says_so():
    result = solve_plant(bench([0, 3], 4.5), whole_lots=True)
    assert result.fits and result.items[0].production == pytest.approx([1.5, 1.5])
    assert "lots of Bench are fractional" in result.notes[0]


def awkward_plant(seed):
    data = random_plant(seed)
    for n, item in enumerate(data["items"]):
        item.pop("lot_multiple", None)
        item["uses"] = [use | {"unit_time": (0.7, 1.3, 0.9)[n]} for use in item["uses"]]
    return data


@pytest.mark.parametrize("seed", [1, 3, 37, 57])  # each is cheaper in fractions
def test_whole_lots_cost_what_enumeration_finds(seed):
    data = awkward_plant(seed)
    _, cost = optimum(data)
    result = solve_plant(Plant.from_dict(data), 0, math.inf, whole_lots=True)
    assert (result.production == result.production.round()).all()
    assert result.status == "optimal" and result.cost == pytest.approx(cost)
