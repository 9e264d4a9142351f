import numpy as np
import pandas as pd
import pytest

from slscc_core import Case, InputError

FRAME = pd.DataFrame({"low": [1, 2, 3], "high": [4, 5, 6]})
LISTED = [
    {"name": "low", "probability": 0.75, "demand": [1, 2, 3]},
    {"name": "high", "probability": 0.25, "demand": [4, 5, 6]},
]


@pytest.mark.parametrize(
    "probabilities",
    [
        [0.75, 0.25],
        pd.Series([0.75, 0.25]),
        pd.Series({"high": 0.25, "low": 0.75}),
        {"high": 0.25, "low": 0.75},
    ],
)
@pytest.mark.parametrize("frame", [FRAME, FRAME.astype("Int64"), FRAME.astype({"low": float})])
def test_a_frame_has_a_column_for_each_scenario(frame, probabilities):
    assert Case([9], frame, probabilities=probabilities) == Case([9], LISTED)


def test_an_array_has_a_row_for_each_scenario():
    case = Case([9], np.array([[1, 2, 3], [4, 5, 6]]), probabilities=np.array([0.75, 0.25]))
    assert case.demand.tolist() == [[9, 1, 2, 3], [9, 4, 5, 6]]
    assert case.weights.tolist() == [0.75, 0.25]
    assert case.replace(probabilities=[0.5, 0.5]).weights.tolist() == [0.5, 0.5]


def test_a_frames_index_names_the_periods():
    dated = FRAME.set_axis(pd.date_range("2026-01-01", periods=3, freq="MS"))
    assert Case([], dated).periods == ("2026-01-01", "2026-02-01", "2026-03-01")
    assert Case([], FRAME).periods == ("1", "2", "3")


@pytest.mark.parametrize(
    ("scenarios", "probabilities", "message"),
    [
        (FRAME.where(FRAME != 5), None, "scenario 'high', demand, value 2: the value is missing"),
        (FRAME.assign(month=["a", "b", "c"]), None, "scenario 'month'"),
        (FRAME, [1], "1 probabilities for 2 scenarios"),
        (FRAME, {"low": 0.5, "top": 0.5}, "Name them alike"),
        (LISTED, [0.5, 0.5], "only once"),
        (None, [1], "no scenarios"),
    ],
)
def test_refusals(scenarios, probabilities, message):
    with pytest.raises(InputError, match=message):
        Case([9], scenarios, probabilities=probabilities)
