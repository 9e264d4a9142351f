import pytest

from slscc_core import Case, solve


def notes(demand, **keys):
    return " ".join(solve(Case(demand, setup_cost=5, holding_cost=1, **keys)).notes)


@pytest.mark.parametrize(("key", "name"), [("min_lot", "minimum lot"), ("lot_multiple", "lot multiple")])
def test_warns_of_stock_that_is_never_needed(key, name):
    text = notes([10, 10], **{key: 500})
    assert f"The {name} of 500 forces much more than is needed" in text
    assert "makes 500 where 20 would do, so at least 480 is left" in text


def test_warns_of_lots_far_larger_than_the_costs_would_choose():
    assert "no lot would be above 10." in notes([10] * 10, min_lot=100)


@pytest.mark.parametrize(
    "keys", [{}, {"min_lot": 11}, {"lot_multiple": 3}, {"min_lot": 500, "initial_stock": 40}]
)
def test_a_harmless_rule_brings_no_warning(keys):
    assert notes([10] * 4, **keys) == ""
