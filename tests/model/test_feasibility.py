import math
import re

import pytest
from hypothesis import given, settings

from slscc_core import Case
from slscc_core.model.feasibility import find_shortfall
from slscc_core.model.lots import largest_lots
from tests.rules_oracle import optimum, ruled_cases
from tests.small_plant import small_plant


def test_names_the_period_the_amount_and_the_level_within_reach():
    shortfall = find_shortfall(small_plant(capacity=130))
    assert (shortfall.period, shortfall.quantity, shortfall.best_service_level) == ("Feb", 40, 0.5)
    assert "it is 40 short" in shortfall.message
    assert "within reach is 50%" in shortfall.message


def test_the_stock_advised_covers_later_periods_too():
    shortfall = find_shortfall(Case([30, 50], capacity=20))
    assert (shortfall.period, shortfall.quantity, shortfall.best_service_level) == ("1", 10, 0)
    assert "start with 40 more in stock" in shortfall.message
    assert "lower the service level" not in shortfall.message


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"lead_time": 1}, "within the lead time"),
        ({"lead_time": 9, "initial_stock": 100}, "within the lead time"),
        ({"capacity": 500, "min_lot": 600}, "smallest lot allowed, 600, does not fit"),
        ({"capacity": 500, "min_lot": 450, "lot_multiple": 200}, "smallest lot allowed, 600, does not fit"),
    ],
)
def test_names_the_rule_at_fault(rules, cause):
    assert cause in find_shortfall(small_plant(**rules)).message


def test_decimal_multiples_fill_the_capacity():
    case = Case([1], capacity=0.3, lot_multiple=0.1, min_lot=0.3)
    assert largest_lots(case) == pytest.approx([0.3])


@settings(max_examples=200)
@given(ruled_cases())
def test_verdict_and_cures_agree_with_brute_force(data):
    shortfall = find_shortfall(Case.from_dict(data))
    assert math.isinf(optimum(data)) == bool(shortfall)
    if not shortfall:
        return
    stock = data["initial_stock"] + float(re.search(r"start with (\S+) more", shortfall.message)[1])
    assert math.isfinite(optimum(data | {"initial_stock": stock}))
    assert math.isinf(optimum(data | {"initial_stock": stock - 0.25}))
    best = shortfall.best_service_level
    assert math.isinf(optimum(data | {"service_level": best + 1e-6}))
    assert best == 0 or math.isfinite(optimum(data | {"service_level": best}))
