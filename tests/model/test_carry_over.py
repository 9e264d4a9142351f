from slscc_core import Case
from slscc_core.model.carry_over import carried_over
from slscc_core.reading.adoption import adopted
from tests.reading.helpers import read


def test_stock_and_rules_are_carried_over_only_to_the_same_item():
    case = Case([1, 2, 3], name="Bench", setup_cost=[10, 20, 90], initial_stock=4, capacity=50, lead_time=1)
    other = carried_over(case, "Shelf", 3)
    assert (other["setup_cost"], other["initial_stock"], other["service_level"]) == (40, 0, 0.95)
    assert "capacity" not in other
    same = carried_over(case, "Bench", 3)
    assert (same["setup_cost"], same["capacity"], same["lead_time"]) == ([10, 20, 90], 50, 1)


def test_costs_reach_another_horizon_as_their_average_by_either_way():
    case = Case([1, 2, 3], name="Bench", setup_cost=[100, 100, 400])
    assert carried_over(case, "Bench", 4)["setup_cost"] == 200
    assert adopted(read("low,high\n1,2\n3,4\n5,6\n7,8"), case)[0].setup_cost.tolist() == [200] * 4
