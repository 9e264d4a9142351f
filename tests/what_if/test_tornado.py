import pytest

from slscc_core import Case
from slscc_core.charts.tornado import tornado_chart
from slscc_core.common.errors import Cancelled
from slscc_core.runtime.progress import Watch
from slscc_core.what_if.tornado import leading_sentence, tornado
from tests.small_plant import small_plant


def test_swings_worked_by_hand_largest_first():
    swings = tornado(small_plant(), 665)
    assert [s.name for s in swings] == [
        "Demand",
        "Unit cost",
        "Set-up cost",
        "Demand uncertainty",
        "Holding cost",
    ]
    assert [s.up.extra_cost for s in swings] == pytest.approx([62.5, 60, 4, 2.7, 2.5])
    assert [s.down.extra_cost for s in swings] == pytest.approx([-62.5, -60, -4, -2.7, -2.5])
    assert leading_sentence(swings, 10) == "Demand matters most: 10% less saves 62.5, and 10% more adds 62.5."


def test_a_change_that_leaves_no_plan_comes_first_and_says_so():
    swings = tornado(Case([100], unit_cost=1, capacity=100), 100)
    assert [swing.name for swing in swings] == ["Demand", "Capacity", "Unit cost"]
    less, more = tornado_chart(swings, 10).data
    assert "no plan" in less.text[1]
    assert more.text[1] == "no change"


def test_cancel():
    with pytest.raises(Cancelled):
        tornado(small_plant(), 665, watch=Watch(cancelled=lambda: True))
