import pytest

from slscc_core import Case, InputError
from slscc_core.charts.preview import preview_chart
from slscc_core.reading.adoption import adopted
from tests.reading.helpers import read

CURRENT = Case(
    [1, 2, 3],
    periods=["Feb", "Mar", "Apr"],
    unit_cost=[1, 2, 6],
    setup_cost=50,
    service_level=0.9,
    capacity=9,
)


def test_scenarios_keep_the_costs_that_fit():
    case, sentences = adopted(read("period,low,high,holding cost\n1,1,2,7\n2,3,4,8"), CURRENT)
    assert [case.unit_cost.tolist(), case.setup_cost.tolist(), case.holding_cost.tolist()] == [
        [3, 3],
        [50, 50],
        [7, 8],
    ]
    assert (case.service_level, case.capacity) == (0.9, None)
    assert sentences == [
        "The file gives the holding cost.",
        "Your set-up cost and service level of 90% will be kept.",
        "Your costs by period do not fit this horizon, so their average is used: unit cost 3.",
        "Not carried over: capacity.",
    ]
    assert adopted(read("low,high\n1,2\n3,4\n5,6"), CURRENT)[0].unit_cost.tolist() == [1, 2, 6]


def test_a_cost_table_is_matched_by_name_or_else_in_order():
    named = read("month,setup cost\nJan,1\nFeb,2\nMar,3\nApr,4")
    assert adopted(named, CURRENT)[0] == CURRENT.replace(setup_cost=[2, 3, 4])
    assert adopted(read("setup cost\n1\n2\n3\n4"), CURRENT)[0] == CURRENT.replace(setup_cost=[1, 2, 3])
    with pytest.raises(InputError, match="costs for 2 periods, but the plan has 3"):
        adopted(read("setup cost\n1\n2"), CURRENT)


def test_the_preview_adds_items_up_and_keeps_names_as_text():
    assert list(preview_chart(read("item,W1,W2,W3\nA,1,,3\nB,,20,30")).data[0].y) == [1, 20, 33]
    assert preview_chart(read("scenario,1,2\n<b>x,1,2\ny,3,4")).data[0].name == "&lt;b&gt;x"
