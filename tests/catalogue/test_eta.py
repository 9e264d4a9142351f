import pytest

from slscc_core.catalogue.eta import Eta, duration


def test_time_left_leaves_out_start_up_and_resumed_items():
    now = [100.0]
    eta = Eta(900, 1000, lambda: now[0])
    assert eta.step().text == "900 of 1,000 items, starting"
    for _ in range(10):
        now[0] += 0.5
        eta.advance()
    assert eta.step().text == "910 of 1,000 items, about 45 s left"


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0.2, "1 s"), (42, "40 s"), (200, "3 min"), (3599, "1 h 0 min"), (9000, "2 h 30 min")],
)
def test_durations(seconds, text):
    assert duration(seconds) == text
