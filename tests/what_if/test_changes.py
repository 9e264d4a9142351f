import pytest

from slscc_core import Case, InputError, solve
from slscc_core.planning.working_case import WorkingCase
from slscc_core.what_if.changes import Change
from tests.small_plant import forecast_work, small_plant


def test_demand_changes_in_the_range_only():
    case = Change(demand_percent=10, first=1).applied(WorkingCase(small_plant())).case
    assert case.demand.tolist() == [[100, 165], [100, 220], [100, 352]]
    assert case.scenarios.names == ("Low", "Usual", "Promo")
    assert case.weights.tolist() == [0.5, 0.3, 0.2]


def test_a_range_may_be_given_backwards_and_all_demand_may_be_firm():
    case = Change(demand_percent=-100, first=2, last=1).applied(WorkingCase(Case([5, 6, 7, 8]))).case
    assert case.firm_demand.tolist() == [5, 0, 0, 8]


def test_the_forecast_changes_with_the_scenarios():
    before = forecast_work()
    after = Change(demand_percent=50, first=2, last=2).applied(before)
    assert after.model.sample(5) == pytest.approx(before.model.sample(5) * [1, 1, 1.5, 1])


@pytest.mark.parametrize("capacity", [None, 400])
def test_a_shutdown_moves_production_and_limits_nothing_else(capacity):
    case = Change(shutdown=(1,)).applied(WorkingCase(small_plant(capacity=capacity))).case
    assert solve(case).production == [300, 0]


def test_several_changes_at_once():
    change = Change(-5, 0, 1, "holding_cost", 50, (1,))
    assert change.applied(WorkingCase(small_plant())).case.holding_cost.tolist() == [1.5, 1.5]
    assert change.described(small_plant()) == (
        "demand down 5% from Jan to Feb, holding cost up 50% and a shutdown in Feb"
    )
    assert not Change(first=1)


@pytest.mark.parametrize("keys", [{"demand_percent": -101}, {"cost": "price"}, {"shutdown": (2,)}])
def test_bad_changes(keys):
    with pytest.raises(InputError):
        Change(**keys).applied(WorkingCase(small_plant()))
