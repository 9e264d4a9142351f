import pytest

from slscc_core import Case, solve

CASE = Case([10, 10, 10], unit_cost=1, setup_cost=50, holding_cost=1)


@pytest.mark.parametrize("aim", [{}, {"fill_rate": 1}, {"shortage_cost": 99}, {"min_lot": 15}])
def test_frozen_lots_are_kept_and_paid_for(aim):
    result = solve(CASE.replace(frozen_lots=[12], **aim))
    assert (result.status, result.production) == ("optimal", pytest.approx([12, 18, 0]))
    assert result.cost == pytest.approx(30 + 100 + 2 + 10)


def test_lots_frozen_too_low_are_named_as_the_cause():
    result = solve(CASE.replace(frozen_lots=[12, 0]))
    assert "freeze fewer periods" in result.shortfall.message
    assert result.recovery.production == [12, 0, 18]


def test_equal_frozen_lots_stay_a_list():
    case = CASE.replace(frozen_lots=[0, 0])
    assert Case.from_dict(case.to_dict()) == case != CASE
