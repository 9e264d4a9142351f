from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from slscc_core.common.errors import InputError
from slscc_core.demand.forecast import firm_orders, forecast_for
from slscc_core.demand.labels import following
from slscc_core.demand.series import Series
from slscc_core.demand.supplied import from_form
from tests.demand.made_up import lag_correlation, series

MEANS = 1000 + 10 * np.arange(20.0)
FORECAST = series(MEANS, spread=MEANS / 10, is_forecast=True)


@pytest.mark.parametrize("correlation", [-0.4, 0, 0.8])
def test_a_forecast_keeps_its_mean_its_spread_and_the_correlation_asked_for(correlation):
    paths = forecast_for(FORECAST, 8, correlation=correlation).model.sample(30_000)
    assert paths.mean(axis=0) == pytest.approx(MEANS[:8], rel=0.005)
    assert paths.std(axis=0) == pytest.approx(MEANS[:8] / 10, rel=0.02)
    assert lag_correlation(paths) == pytest.approx(correlation, abs=0.02)


def test_a_forecast_is_planned_from_after_its_fitted_past_unless_told_otherwise():
    prophet = replace(FORECAST, fitted=15)
    forecast = forecast_for(prophet, 2)
    assert forecast.periods == ("P16", "P17") and forecast.model.centre.tolist() == [1150, 1160]
    assert "from P16 on" in forecast.model.description
    assert forecast_for(prophet, 2, start="P4").periods == ("P4", "P5")


def test_a_forecast_without_a_spread_says_what_was_assumed():
    bare = replace(FORECAST, spread=None)
    assert "20% of the mean is assumed" in forecast_for(bare, 8).model.warnings[0]
    model = forecast_for(bare, 8, variability=0.05).model
    assert not model.warnings and model.spread == pytest.approx(0.05 * MEANS[:8])


@pytest.mark.parametrize(
    ("source", "horizon", "options", "message"),
    [
        (FORECAST, 12, {"start": "P15"}, "has 6 periods from P15 on"),
        (replace(FORECAST, fitted=20), 2, {}, "only fits the past"),
        (FORECAST, 2, {"start": "May"}, "Name one from P1 to P20"),
        (FORECAST, 2, {"correlation": 1.5}, "from -1 to 1"),
        (FORECAST, 2, {"correlation": float("nan")}, "from -1 to 1"),
        (FORECAST, 0, {}, "horizon"),
        (FORECAST, 10**9, {}, "limit"),
        (series([1, 2]), 2, {"start": "P1"}, "for forecasts"),
    ],
)
def test_bad_choices_name_their_cure(source, horizon, options, message):
    with pytest.raises(InputError, match=message):
        forecast_for(source, horizon, **options)


def test_the_quick_form_has_the_level_trend_season_and_variability_asked_for():
    paths = from_form(5, 200, trend=0.1, season=0.5, season_length=4, peak=2, variability=0.4).sample(40_000)
    assert paths.mean(axis=0) == pytest.approx([200, 330, 240, 130, 280], rel=0.01)
    assert paths.std(axis=0) / paths.mean(axis=0) == pytest.approx(0.4, abs=0.015)


def test_firm_orders_override_the_first_periods():
    forecast = forecast_for(FORECAST, 3)
    case = forecast.case({"firm_demand": [5, 6]})
    assert case.firm_demand.tolist() == [5, 6] and case.scenarios.demand.shape == (200, 1)
    assert case.service_level == 0.95
    assert not forecast.case({"firm_demand": [5, 6, 7]}).scenarios
    with pytest.raises(InputError, match="4 values for 3 periods"):
        forecast.case({"firm_demand": [1, 2, 3, 4]})


def test_typed_orders_are_never_guessed_at():
    assert firm_orders(" 120, 95.5\t140;0\n") == [120, 95.5, 140, 0]
    for text in ("1,200", "-5", "nan", "ten"):
        with pytest.raises(InputError, match="spaces between"):
            firm_orders(text)


@pytest.mark.parametrize(
    ("label", "day", "frequency", "expected"),
    [
        ("2025-11", date(2025, 11, 1), "month", ("2025-12", "2026-01")),
        ("2024-01-31", date(2024, 1, 31), "month", ("2024-02-29", "2024-03-31")),
        ("2024-12-23", date(2024, 12, 23), "week", ("2024-12-30", "2025-01-06")),
        ("2020-W52", date(2020, 12, 21), "week", ("2020-W53", "2021-W01")),
        ("2024-02-28", date(2024, 2, 28), "day", ("2024-02-29", "2024-03-01")),
        ("2024-Q3", date(2024, 7, 1), "quarter", ("2024-Q4", "2025-Q1")),
        ("2024", date(2024, 1, 1), "year", ("2025", "2026")),
        ("W09", None, "week", ("W10", "W11")),
        ("Nov", None, "month", ("Dec", "Jan")),
        ("Spring", None, None, ("+1", "+2")),
    ],
)
def test_period_labels_continue(label, day, frequency, expected):
    assert following(Series("Item", (label,), np.ones(1), frequency, day and (day,)), 2) == expected


def test_fortnights_continue():
    days = (date(2025, 1, 6), date(2025, 1, 20))
    assert following(Series("Item", tuple(map(str, days)), np.ones(2), None, days), 1) == ("2025-02-03",)
