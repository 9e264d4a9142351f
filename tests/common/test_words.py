import numpy as np
import pytest

from slscc_core import Case
from slscc_core.common.words import listed, percent, quantity
from slscc_core.model.evaluate import evaluate
from slscc_core.model.summary import what_to_do


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (-0.0, "0"),
        (100, "100"),
        (12.345, "12.35"),
        (1234567.8, "1,234,568"),
        (-0.000123456, "-0.000123"),
    ],
)
def test_quantity(value, text):
    assert quantity(value) == text


def test_only_certainty_reads_as_100_percent():
    assert [percent(v) for v in (0.95, 0.999999, 1)] == ["95%", "99.99%", "100%"]


def test_listed():
    assert [listed("abcdef"[:n]) for n in (1, 2, 6)] == ["a", "a and b", "a, b, c and 3 more"]


@pytest.mark.parametrize(
    ("keys", "lots", "sentence"),
    [
        ({}, [0, 0, 0], "Make nothing: the stock on hand and on order is enough."),
        ({}, [5, 1, 2], "Make 5 in period 1, then set up again in periods 2 and 3: 8 units in all."),
        ({}, [0, 5, 1, 1, 1, 1], "Make 5 in period 2, then set up in every period: 9 units in all."),
        ({"lead_time": 2, "frozen_lots": [0, 4]}, [0, 4, 0], "Make 4 in period 2, and nothing after that."),
        ({}, [2, 0] * 10, "Make 2 in period 1, then set up 9 more times, next in period 3: 20 units in all."),
        (
            {"periods": ["Jan", "Feb", "Mar"], "lead_time": 2},
            [0, 0, 9],
            "Make 9 for Mar, released in Jan, and nothing after that.",
        ),
    ],
)
def test_what_to_do(keys, lots, sentence):
    case = Case([0] * len(lots), **keys)
    assert what_to_do(case, evaluate(case, np.array(lots))) == sentence
